package main

import (
	"encoding/xml"
	"errors"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestAppImportsAndRendersEveryComponent(t *testing.T) {
	for _, a := range []app{reactApp(200), solidApp(200)} {
		t.Run(a.name, func(t *testing.T) { checkTree(t, a) })
	}
}

func checkTree(t *testing.T, a app) {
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
		{baseline, map[metric]cell{coldStart: {Samples: []float64{100}}}},
	}}}}
	got := strings.Join(strings.Fields(r.markdown()), " ")
	for _, want := range []string{
		"| devserver | 200 ms | 15.0 ms | - | - | - | - | - | 61.3 kB |",
		"| quick | 400 ms | failed |",
		"| quick | 0.50 | failed |",
		"| baseline | 2.00 |",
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
	for _, arg := range []string{"-sizes=10,x", "-sizes=1", "-tools=bun,nope", "-rounds=0", "-timeout=0", "-cases=vue", "-steps=start,", "-baseline=missing", "-project=.", "-ready=h1"} {
		name, _, _ := strings.Cut(arg, "=")
		if _, err := parseOptions([]string{arg}); err == nil || !strings.Contains(err.Error(), name) {
			t.Errorf("%s gives %v", arg, err)
		}
	}
}

func TestStepsChooseMetrics(t *testing.T) {
	for _, test := range []struct {
		steps string
		app   app
		want  []metric
	}{
		{"build", reactApp(2), []metric{buildTime, buildSize}},
		{"edit", reactApp(2), []metric{coldStart, leafEdit, rootEdit}},
		{"start,edit,reload,build", app{dir: "existing"}, []metric{coldStart, leafEdit, memory, reload, warmStart}},
	} {
		o, err := parseOptions([]string{"-steps", test.steps})
		if got := slices.Sorted(maps.Keys(o.metricsOf(test.app, tools[0]))); err != nil || !slices.Equal(got, test.want) {
			t.Errorf("-steps %s gives %v, %v; want %v", test.steps, got, err, test.want)
		}
	}
}

func TestExistingProjectLosesOnlyItsCaches(t *testing.T) {
	dir, source := t.TempDir(), "<h1>Shop</h1><p>Shop now</p>"
	installed := app{files: map[string]string{"Home.tsx": source, "node_modules/vite/package.json": "{}"}}
	if err := installed.write(dir, ""); err != nil {
		t.Fatal(err)
	}
	if _, err := (project{dir, "h1", "Home.tsx", "Shop"}).app(repository{}); err == nil || !strings.Contains(err.Error(), "2 times") {
		t.Errorf("an ambiguous text gives %v", err)
	}
	a, err := project{dir, "h1", "Home.tsx", "Shop now"}.app(repository{})
	if err != nil {
		t.Fatal(err)
	}
	edited := a.edited(a.leaf, "Edit 1")
	if string(edited) != "<h1>Shop</h1><p>Edit 1: Shop now</p>" {
		t.Errorf("the edit gives %s", edited)
	}
	if err := errors.Join(
		os.WriteFile(filepath.Join(dir, "Home.tsx"), edited, 0o644),
		os.MkdirAll(filepath.Join(dir, "node_modules/.vite/deps"), 0o755),
		os.MkdirAll(filepath.Join(dir, "node_modules/.devserver"), 0o755),
		(&trial{app: a, dir: dir}).close(),
		emptyCaches(dir),
	); err != nil {
		t.Fatal(err)
	}
	text, _ := os.ReadFile(filepath.Join(dir, "Home.tsx"))
	left, _ := os.ReadDir(filepath.Join(dir, "node_modules"))
	if string(text) != source || len(left) != 1 || left[0].Name() != "vite" {
		t.Errorf("left %q and %v", text, left)
	}
}

func TestSavedSamplesAreChartedToScale(t *testing.T) {
	var paths []string
	for i, c := range []comparison{
		{"A & B", 1, []row{{subject, map[metric]cell{reload: {Samples: []float64{600}}}}, {"vite", map[metric]cell{reload: {Samples: []float64{2400}}}}}},
		{"C", 1, []row{{"vite", map[metric]cell{reload: {Samples: []float64{1}, Failure: "timed out"}}}}},
	} {
		paths = append(paths, filepath.Join(t.TempDir(), "samples.json"))
		if err := (report{"linux", map[string]string{"vite": []string{"8", "6"}[i]}, []comparison{c}}).save(paths[i]); err != nil {
			t.Fatal(err)
		}
	}
	r, err := readReports(paths)
	if err != nil || r.Machine != "linux" || r.Versions["vite"] != "8 / 6" {
		t.Fatalf("read %v, %v", r, err)
	}
	var chart struct {
		Texts []string `xml:"text"`
		Bars  []struct {
			Width float64 `xml:"width,attr"`
		} `xml:"rect"`
	}
	if err := xml.Unmarshal([]byte(r.chart()), &chart); err != nil {
		t.Fatal(err)
	}
	if len(chart.Bars) != 2 || chart.Bars[1].Width != 4*chart.Bars[0].Width {
		t.Errorf("the bars are %v", chart.Bars)
	}
	if got := strings.Join(chart.Texts, "|"); !strings.HasPrefix(got, "A & B|devserver|vite|Reload|600 ms|2.4 s|C|vite|Reload|failed|") {
		t.Errorf("the labels are %s", got)
	}
}
