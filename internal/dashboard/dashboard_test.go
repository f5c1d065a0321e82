package dashboard

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"devserver/internal/bundler"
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
		_, body, _ := strings.Cut(string(data), "interface "+shape.Name()+" {")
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

func TestAWaitForACoreDoesNotMakeAModuleSlow(t *testing.T) {
	var modules []*bundler.Module
	alone := map[string]time.Duration{}
	for id, ms := range map[string][2]time.Duration{"/waited": {900, 1}, "/large": {300, 200}, "/medium": {50, 60}, "/small": {5, 5}} {
		modules = append(modules, &bundler.Module{ID: id, Cost: bundler.Cost{Took: ms[0] * time.Millisecond}})
		alone[id] = ms[1] * time.Millisecond
	}
	var compiled []string
	r := retimer{alone: map[string]retimed{}, compile: func(m *bundler.Module) (time.Duration, bool) {
		compiled = append(compiled, m.ID)
		return alone[m.ID], true
	}}
	for range 2 {
		if got, want := r.slowest(modules, nodeCosts{}, 2), []Timed{{ID: "/large", Took: 200}, {ID: "/medium", Took: 50}}; !slices.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
	if want := []string{"/waited", "/large", "/medium"}; !slices.Equal(compiled, want) {
		t.Errorf("compiled %v, want %v", compiled, want)
	}
}
