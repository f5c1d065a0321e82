package compiler

import (
	"errors"
	"reflect"
	"strings"
	"testing"

	"devserver/internal/diagnostic"
)

func developmentCompiler(t *testing.T) *Compiler {
	t.Helper()
	c, err := New(map[string]string{"process.env.NODE_ENV": `"development"`})
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func recordOf(t *testing.T, in Input) *Record {
	t.Helper()
	record, err := developmentCompiler(t).Compile(in)
	if err != nil {
		t.Fatal(err)
	}
	return record
}

func TestRecordListsExports(t *testing.T) {
	r := recordOf(t, Input{Text: `import { x } from 'a'; export * from 'b'; export * as ns from 'a'
export let z, [y] = []; export { z as again, x }; export default await 1`})
	got := []any{r.Exports, r.Reexports, r.Stars, r.Async}
	want := []any{[]string{"default", "y", "z"}, []Reexport{{"ns", 0, WholeModule}, {"again", Self, "z"}, {"x", 0, "x"}}, []int{1}, true}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestRecordListsLiveImports(t *testing.T) {
	r := recordOf(t, Input{Syntax: TS, Text: `import('lazy'); import type T from 'type'; import { U } from 'unused'; import 'static'
if (process.env.NODE_ENV === 'production') require('dead'); else require('required')`})
	got := map[string]ImportKind{}
	for _, imp := range r.Imports {
		got[imp.Specifier] = imp.Kind
	}
	if want := (map[string]ImportKind{"static": Static, "lazy": Dynamic, "required": Require}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestFormatOfAFile(t *testing.T) {
	for in, want := range map[Input]Format{
		{Text: "f()"}:                                  ESM,
		{Text: "f()", InPackage: true}:                 CommonJS,
		{Text: "f()", InPackage: true, IsModule: true}: ESM,
		{Text: "exports.a = 1"}:                        CommonJS,
		{Text: "export default typeof module"}:         ESM,
		{Text: "{}", Syntax: JSON}:                     Value,
	} {
		if got := recordOf(t, in).Format; got != want {
			t.Errorf("%+v has format %d, want %d", in, got, want)
		}
	}
}

func TestSyntaxErrorHasItsPlace(t *testing.T) {
	for _, in := range []Input{{File: "a.js", Text: "\n'é' + ;"}, {File: "a.json", Text: "\n[\"é\", ;", Syntax: JSON}} {
		_, err := developmentCompiler(t).Compile(in)
		var list diagnostic.List
		if !errors.As(err, &list) || list[0].File != in.File || list[0].Line != 2 || list[0].Column != 7 {
			t.Errorf("%s: got %v", in.File, err)
		}
	}
}

func TestSourceMapFitsTheRecord(t *testing.T) {
	in := Input{File: "a.ts", Syntax: TS, Text: "import { f } from 'f'\ntype T = 1\nexport const a: T = f(marker)"}
	m, err := developmentCompiler(t).SourceMap(in)
	if err != nil {
		t.Fatal(err)
	}
	before, _, _ := strings.Cut(recordOf(t, in).Code, "marker")
	s, _ := m.Find(int32(strings.Count(before, "\n")), int32(len(before)-strings.LastIndex(before, "\n")-1))
	if s.SourceLine != 2 || s.SourceColumn != 22 {
		t.Errorf("got %+v", s)
	}
}
