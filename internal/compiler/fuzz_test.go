package compiler

import (
	"strings"
	"testing"

	"github.com/evanw/esbuild/pkg/api"
)

// FuzzCompile covers the passes over esbuild's tree: none panics, and a record is JavaScript.
func FuzzCompile(f *testing.F) {
	f.Add("import A, * as b from 'a'; export * from 'c'; export default function B() { const [c] = useState<1>(); return <A {...b}>{c}</A> }")
	f.Add("export class A extends React.Component { static a = 1; #b = () => this; render() { return super.a } }; export const { c, d: [e] } = memo(() => <a/>)")
	f.Add("module.exports = require('a')`b`; import('./' + a); new URL('a', import.meta.url); import.meta.hot?.accept(['a'], f); import.meta.glob('*', { eager: true })")
	c, err := New(nil)
	if err != nil {
		f.Fatal(err)
	}
	f.Fuzz(func(t *testing.T, text string) {
		in := Input{File: "a.tsx", Text: text, Syntax: TSX, Refresh: true}
		record, err := c.Compile(in)
		if err != nil {
			if strings.Contains(err.Error(), "The compiler failed") {
				t.Fatal(err)
			}
			return
		}
		isValid := func(code string, loader api.Loader) bool {
			return api.Transform(code, api.TransformOptions{Loader: loader}).Errors == nil
		}
		// esbuild lets some invalid code through, and prints it as it is.
		if !isValid(record.Code, api.LoaderJS) {
			plain := api.Transform(text+"\nexport {}", api.TransformOptions{Loader: api.LoaderTSX})
			if plain.Errors == nil && isValid(string(plain.Code), api.LoaderJS) {
				t.Fatalf("the record does not parse:\n%s", record.Code)
			}
		}
	})
}
