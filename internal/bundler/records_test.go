package bundler

import (
	"reflect"
	"strings"
	"testing"

	"devserver/internal/cache"
	"devserver/internal/compiler"
)

func TestStoredRecordsServeOnlyTheSameInput(t *testing.T) {
	store, define := cache.Cache{Dir: t.TempDir()}, map[string]string{"A": "1"}
	start := func(define map[string]string) *records {
		comp, err := compiler.New(define)
		if err != nil {
			t.Fatal(err)
		}
		return newRecords(comp, store, define)
	}
	compile := func(r *records, in compiler.Input) (record *compiler.Record, wasStored bool) {
		before := r.unsaved
		record, err := r.compile(in)
		if err != nil {
			t.Fatal(err)
		}
		return record, r.unsaved == before
	}
	in := compiler.Input{File: "a.tsx", Syntax: compiler.TSX, Refresh: true, Text: `import { b } from './b'; export * from './c'; export { d } from './d'
		import.meta.hot.acceptExports([]); export const App = () => <p title="` + strings.Repeat("x", worthSaving) + `">{b(A)}</p>`}
	first := start(define)
	want, _ := compile(first, in)
	first.save()

	edited, renamed, plain := in, in, in
	edited.Text, renamed.File, plain.Refresh = strings.Replace(in.Text, "xx", "xy", 1), "b.tsx", false
	for name, other := range map[string]compiler.Input{"text": edited, "name": renamed, "setting": plain} {
		r := start(define)
		if _, wasStored := compile(r, other); wasStored {
			t.Errorf("a record was used for another %s", name)
		}
		r.save()
	}
	if _, wasStored := compile(start(map[string]string{"A": "2"}), in); wasStored {
		t.Error("a record was used with other defines")
	}
	if got, wasStored := compile(start(define), in); !wasStored || !reflect.DeepEqual(got, want) {
		t.Errorf("after runs that did not use it, it was stored: %t, and equal: %t", wasStored, reflect.DeepEqual(got, want))
	}
}
