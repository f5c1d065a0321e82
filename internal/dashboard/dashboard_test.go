package dashboard

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"devserver/internal/history"
)

func TestPageHasTheSameShapes(t *testing.T) {
	data, err := sources.ReadFile("page/data.ts")
	if err != nil {
		t.Fatal(err)
	}
	for _, value := range []any{
		history.Snapshot{}, history.Entry{}, history.Step{}, history.Link{}, history.Fault{},
		Slowest{}, Timed{}, Cost{}, Matches{}, Detail{},
	} {
		shape := reflect.TypeOf(value)
		var got, want []string
		for field := range shape.Fields() {
			if field.IsExported() {
				want = append(want, strings.Replace(field.Tag.Get("json"), ",omitempty", "?", 1))
			}
		}
		_, body, _ := strings.Cut(string(data), "export interface "+shape.Name()+" {")
		body, _, _ = strings.Cut(body, "}")
		for line := range strings.Lines(strings.TrimSpace(body)) {
			name, _, _ := strings.Cut(strings.TrimSpace(line), ":")
			got = append(got, name)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: data.ts has %v, and Go has %v", shape.Name(), got, want)
		}
	}
}

func TestSearchPutsTheLikeliestFirst(t *testing.T) {
	all := []history.Link{
		{Name: "node_modules/ui/button.js"}, {Name: "src/button/index.ts"}, {Name: "src/IconButton.tsx"}, {Name: "src/ui/Button.tsx"},
	}
	for i := range 10_000 {
		all = append(all, history.Link{Name: fmt.Sprintf("src/c%d.tsx", i)})
	}
	for query, want := range map[string]string{
		"button":     "src/ui/Button.tsx src/IconButton.tsx src/button/index.ts node_modules/ui/button.js",
		" UI  butt ": "src/ui/Button.tsx node_modules/ui/button.js",
		".*":         "",
	} {
		var names []string
		for _, link := range search(all, query).Modules {
			names = append(names, link.Name)
		}
		if got := strings.Join(names, " "); got != want {
			t.Errorf("%q: got %q, want %q", query, got, want)
		}
	}
	if got := search(all, "src/c"); len(got.Modules) != maxMatches || got.Count != 10_000 || got.Total != 10_004 {
		t.Errorf("got %d of %d of %d", len(got.Modules), got.Count, got.Total)
	}
}
