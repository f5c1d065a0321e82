package main

import (
	"path"
	"slices"
	"strings"
	"testing"
)

func TestAppImportsAndRendersEveryComponent(t *testing.T) {
	a := reactApp(200)
	reached := map[string]int{}
	var visit func(file string)
	visit = func(file string) {
		text, ok := a.files[file]
		if !ok {
			t.Fatalf("%s is imported and missing", file)
		}
		reached[path.Ext(file)]++
		for _, rest := range strings.Split(text, "'./")[1:] {
			name, _, _ := strings.Cut(rest, "'")
			if path.Ext(name) == "" {
				if !strings.Contains(text, "<"+path.Base(name)+" ") {
					t.Errorf("%s does not render %s", file, name)
				}
				name += ".tsx"
			}
			visit(path.Join(path.Dir(file), name))
		}
	}
	visit(a.root.file)
	if reached[".tsx"] != 200 || reached[".css"] != 20 {
		t.Errorf("reached %v, want 200 components and 20 stylesheets", reached)
	}
	for _, edited := range []target{a.leaf, a.root} {
		if text := string(a.edited(edited, "New")); !strings.Contains(text, `id="`+edited.id+`"`) || !strings.Contains(text, ">New<") {
			t.Errorf("the edit does not show in %s:\n%s", edited.file, text)
		}
	}
}

func TestReportHasMediansRatiosAndFailures(t *testing.T) {
	r := report{Apps: []comparison{{Rows: []row{
		{subject, map[metric]cell{coldStart: {Samples: []float64{900, 100, 200}}, warmStart: {Samples: []float64{10, 20}}, buildSize: {Samples: []float64{61.27}}}},
		{"slow", map[metric]cell{coldStart: {Samples: []float64{800}}, warmStart: {Samples: []float64{60}}}},
		{"quick", map[metric]cell{coldStart: {Samples: []float64{400}}, warmStart: {Samples: []float64{1}, Failure: "timed out"}}},
	}}}}
	got := strings.Join(strings.Fields(r.markdown()), " ")
	for _, want := range []string{
		"| devserver | 200 ms | 15.0 ms | - | - | - | - | - | 61.3 kB |",
		"| quick | 400 ms | failed |",
		"| quick | 0.50 | failed |",
		"| best peer | 0.50 | 0.25 |",
		"Failed: quick, warm start: timed out",
	} {
		if !strings.Contains(got, want) {
			t.Errorf("no %q in:\n%s", want, r.markdown())
		}
	}
	if r.failed(subject) || !r.failed("quick") {
		t.Error("only quick has failed")
	}
}

func TestProcessTreeHasAllDescendants(t *testing.T) {
	got := processTree("  1 0 5\n  7 20 300\n 10 1 100\n 11 1 9\n 20 10 200\n", 10)
	if want := []process{{10, 1, 100}, {20, 10, 200}, {7, 20, 300}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestBadOptionsAreNamed(t *testing.T) {
	for _, arg := range []string{"-sizes=10,x", "-sizes=1", "-tools=bun,nope", "-rounds=0"} {
		name, _, _ := strings.Cut(arg, "=")
		if _, err := parseOptions([]string{arg}); err == nil || !strings.Contains(err.Error(), name) {
			t.Errorf("%s gives %v", arg, err)
		}
	}
}
