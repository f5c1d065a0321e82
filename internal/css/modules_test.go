package css

import (
	"fmt"
	"testing"
)

func TestScope(t *testing.T) {
	for _, c := range []struct{ text, want, exports string }{
		{`.a, #b > i.c:not(.d) { color: #fff }`, `._a, #_b > i._c:not(._d) { color: #fff }`, "[{a [{_a }]} {b [{_b }]} {c [{_c }]} {d [{_d }]}]"},
		{`:global(.a) .b, :global .c :local(.d) .e, .f {}`, `.a ._b,  .c ._d .e, ._f {}`, "[{b [{_b }]} {d [{_d }]} {f [{_f }]}]"},
		{`:global { .a {} }`, ` { .a {} }`, "[]"},
		{`.a { top: .5px; &:hover .b { top: 0 } @media (x) { .c {} } }`, `._a { top: .5px; &:hover ._b { top: 0 } @media (x) { ._c {} } }`, "[{a [{_a }]} {b [{_b }]} {c [{_c }]}]"},
		{`a[href=".b"] {} @layer x.y {}`, `a[href=".b"] {} @layer x.y {}`, "[]"},
		{`a { animation: spin 1s steps(2, end) infinite } @keyframes spin { 0.5% {} }`, `a { animation: _spin 1s steps(2, end) infinite } @keyframes _spin { 0.5% {} }`, "[{spin [{_spin }]}]"},
		{`@keyframes :global(x) {} a { animation-name: global(x) }`, `@keyframes x {} a { animation-name: x }`, "[]"},
		{`.a\:b {}`, `._a\:b {}`, "[{a:b [{_a:b }]}]"},
		{`.a{composes: b; composes: g from global; composes: x from "f"}.b{}`, `._a{}._b{}`, "[{a [{_a } {g } {x f} {_b }]} {b [{_b }]}]"},
		{`@value w: (width < 1px);@media w {}:export { k: 1 2 }`, `@media (width < 1px) {}`, "[{w [{(width < 1px) }]} {k [{1 2 }]}]"},
	} {
		module, err := Scope(c.text, Scoping{Name: func(local string) string { return "_" + local }})
		if exports := fmt.Sprint(module.Exports); err != nil || module.Text != c.want || exports != c.exports {
			t.Errorf("%s\n got %s %s %v\nwant %s %s", c.text, module.Text, exports, err, c.want, c.exports)
		}
	}
}

func TestScopeRefusesBadComposition(t *testing.T) {
	for _, text := range []string{`.a .b { composes: a }`, `a { composes: b } .b {}`, `.a { composes: missing }`} {
		if _, err := Scope(text, Scoping{Name: func(local string) string { return local }}); err == nil {
			t.Errorf("%s gave no error", text)
		}
	}
}

func TestScopeImportsValues(t *testing.T) {
	scoping := Scoping{
		Name:   func(local string) string { return "_" + local },
		Values: func(from string) (map[string]string, error) { return map[string]string{"name": from}, nil },
	}
	module, err := Scope(`:import("f") { a: name; b: name }.a .c { top: b }`, scoping)
	if want := `.f ._c { top: f }`; err != nil || module.Text != want {
		t.Errorf("got %s %v, want %s", module.Text, err, want)
	}
	if _, err := Scope(`:import("f") { a: missing }`, scoping); err == nil {
		t.Error("a missing name gave no error")
	}
}
