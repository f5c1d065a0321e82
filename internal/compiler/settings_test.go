package compiler

import (
	"strings"
	"testing"

	"github.com/evanw/esbuild/pkg/api"
)

func TestEsbuildGetsTheSameSettings(t *testing.T) {
	text, options := Input{
		File: "a.tsx", Syntax: TSX, Text: `import { unused } from 'kept'; class A { @note field = <b /> }`,
		JSX: JSX{Classic: true, Factory: "h", Inject: `import { h } from 'tiny'`},
		TS:  TypeScript{LegacyDecorators: true, AssignFields: true, KeepImports: true, KeepNames: true},
	}.ForEsbuild()
	result := api.Transform(text, options)
	for _, want := range []string{`{ unused } from "kept"`, `from "tiny"`, "this.field = ", `h("b"`, "__decorateClass"} {
		if !strings.Contains(string(result.Code), want) {
			t.Errorf("no %s in %s %v", want, result.Code, result.Errors)
		}
	}
}

func TestDefineMustBeAnExpression(t *testing.T) {
	if _, err := New(map[string]string{"VERSION": "1.2.3"}); err == nil || !strings.Contains(err.Error(), "VERSION") {
		t.Errorf("got %v, want an error that names VERSION", err)
	}
}
