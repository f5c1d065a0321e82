package hmr

import (
	"fmt"
	"strings"
	"testing"
)

// graphOf reads edges written as "importer>module" or "importer>module:name".
// The importer "page" is the page, and the name "*" stands for all.
func graphOf(edges string, accepts map[string]Accepts) Graph {
	importers := map[string][]Importer{}
	for edge := range strings.FieldsSeq(edges) {
		from, rest, _ := strings.Cut(edge, ">")
		to, name, _ := strings.Cut(rest, ":")
		importers[to] = append(importers[to], Importer{ID: from, IsPage: from == "page", Names: strings.Fields(name), All: name == "*"})
	}
	return Graph{
		Importers: func(id string) []Importer { return importers[id] },
		Accepts:   func(id string) Accepts { return accepts[id] },
	}
}

func describe(plan Plan) string {
	if plan.Unaccepted != nil {
		return fmt.Sprint("reload ", plan.Unaccepted)
	}
	return fmt.Sprint("run ", plan.Stale, " tell ", plan.Boundaries)
}

func TestSearch(t *testing.T) {
	self, components := Accepts{Self: true}, Accepts{Components: true}
	for name, test := range map[string]struct {
		edges   string
		accepts map[string]Accepts
		want    string
	}{
		"accepts itself":     {"page>a a>x", map[string]Accepts{"x": self}, "run [x] tell [{x x}]"},
		"importer accepts":   {"page>a a>x", map[string]Accepts{"a": {Deps: []string{"x"}}}, "run [x] tell [{a x}]"},
		"diamond":            {"page>a a>b a>c b>x c>x", map[string]Accepts{"a": self}, "run [x b c a] tell [{a a}]"},
		"one way unaccepted": {"page>a a>b b>x a>x", map[string]Accepts{"b": self}, "reload [x a page]"},
		"cycle":              {"page>a a>x x>b b>x", map[string]Accepts{"a": self}, "run [x a b] tell [{a a}]"},
		"accepted export":    {"page>a a>x:one", map[string]Accepts{"x": {Exports: []string{"one"}}}, "run [x] tell [{x x}]"},
		"other export":       {"page>a a>x:two", map[string]Accepts{"x": {Exports: []string{"one"}}}, "reload [x a page]"},
		"components":         {"page>a a>x:*", map[string]Accepts{"x": components}, "run [x] tell [{x x}]"},
		"entry":              {"page>x", map[string]Accepts{"x": components}, "reload [x page]"},
	} {
		if got := describe(Search(graphOf(test.edges, test.accepts), []string{"x"})); got != test.want {
			t.Errorf("%s: got %q, want %q", name, got, test.want)
		}
	}
}

func TestResumeRunsOnlyImportersOfUnswappedExports(t *testing.T) {
	graph := graphOf("page>main main>x:App user>x:config fresh>x:config main>user main>fresh", map[string]Accepts{
		"x": {Components: true, Unswapped: []string{"config"}}, "user": {Self: true},
	})
	if got, want := describe(Resume(graph, []string{"x"}, []string{"x", "fresh"})), "run [user] tell [{user user}]"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
