package bundler

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"devserver/internal/config"
	"devserver/internal/disk/disktest"
	"devserver/internal/load"
)

// tree is a project on disk whose entry is main.js, and its graph.
type tree struct {
	t     *testing.T
	root  string
	graph *Graph
}

func newTree(t *testing.T, files disktest.Files) *tree {
	t.Helper()
	p := &tree{t: t, root: disktest.Tree(t, files)}
	p.restart()
	return p
}

func (p *tree) must(err error) {
	p.t.Helper()
	if err != nil {
		p.t.Fatal(err)
	}
}

func (p *tree) restart() {
	cfg, err := config.Load(p.t.Context(), config.Flags{Dir: p.root})
	p.must(err)
	p.t.Cleanup(cfg.Close)
	p.graph, err = New(cfg, func(string) {})
	p.must(err)
}

func (p *tree) write(name, text string) {
	disktest.Write(p.t, p.root, disktest.Files{name: text})
	p.graph.Apply([]string{filepath.Join(p.root, name)}, time.Now())
}

func (p *tree) bundle() Bundle {
	return p.graph.Open(load.Key{File: filepath.Join(p.root, "main.js")}, nil)
}

func (p *tree) chunkNames() (names []string) {
	for _, chunk := range p.bundle().Chunks {
		names = append(names, chunk.Name)
	}
	return names
}

// wantBuilt checks which files the graph has built, apart from views of barrels.
func (p *tree) wantBuilt(want ...string) {
	p.t.Helper()
	p.bundle()
	var got []string
	for _, n := range p.graph.byID {
		if n.module != nil && n.key.Query == "" {
			got = append(got, n.module.Name())
		}
	}
	if slices.Sort(got); !slices.Equal(got, want) {
		p.t.Errorf("built %v, want %v", got, want)
	}
}

// largeTree fills several chunks.
func largeTree(t *testing.T) *tree {
	t.Helper()
	files := disktest.Files{}
	for i := range 12 * reachFor(0) {
		files[fmt.Sprintf("m%d.js", i)] = "export default 1"
		files["main.js"] += fmt.Sprintf("import './m%d.js'\n", i)
	}
	return newTree(t, files)
}

func TestRestartAfterAnEditChangesOneChunk(t *testing.T) {
	p := largeTree(t)
	before := p.chunkNames()

	p.write("m7.js", "export default 2")
	p.restart()

	after := p.chunkNames()
	fresh := slices.DeleteFunc(slices.Clone(after), func(name string) bool { return slices.Contains(before, name) })
	if len(before) < 2 || len(after) != len(before) || len(fresh) != 1 {
		t.Errorf("an edit turned %v into %v", before, after)
	}
}

func TestEditsFollowTheChunksAsAPatch(t *testing.T) {
	p := largeTree(t)
	before := p.chunkNames()
	mapsOfEdited := func() (count int) {
		for _, chunk := range p.bundle().Chunks {
			count += strings.Count(string(p.graph.SourceMap(chunk).JSON()), `"/m7.js"`)
		}
		return count
	}

	p.write("m7.js", "export default 2")
	chunks := p.bundle().Chunks
	last := chunks[len(chunks)-1].modules
	if !slices.Equal(p.chunkNames()[:len(chunks)-1], before) || len(last) != 1 || last[0].ID != "/m7.js" || mapsOfEdited() != 1 {
		t.Errorf("an edit turned %v into %v, with %d maps of the file", before, p.chunkNames(), mapsOfEdited())
	}

	p.write("m7.js", "export default 1")
	if !slices.Equal(p.chunkNames(), before) || mapsOfEdited() != 1 {
		t.Errorf("undoing it gave %v, with %d maps of the file", p.chunkNames(), mapsOfEdited())
	}
}

func TestChunksAreCutAgainWhereAPatchWillNotDo(t *testing.T) {
	for name, edit := range map[string]struct{ file, text string }{
		"an import is gone": {"main.js", "import './m7.js'"},
		"much has changed":  {"m7.js", "export default '" + strings.Repeat("a", largestPatch) + "'"},
	} {
		p := largeTree(t)
		p.bundle()
		p.write(edit.file, edit.text)

		after := p.chunkNames()

		if p.restart(); !slices.Equal(p.chunkNames(), after) {
			t.Errorf("%s: got %v, and %v after a restart", name, after, p.chunkNames())
		}
	}
}

func TestGraphDropsWhatNothingReaches(t *testing.T) {
	p := newTree(t, disktest.Files{
		"main.js": "import './a.js'; import('./lazy.js')", "a.js": "import './b.js'", "b.js": "import './a.js'; import './broken.js'",
		"broken.js": "(", "lazy.js": "",
	})
	p.wantBuilt("a.js", "b.js", "broken.js", "main.js")
	if !p.bundle().Blocked {
		t.Error("a syntax error does not block the bundle")
	}

	p.write("main.js", "")

	p.wantBuilt("main.js")
	if list := (View{p.graph}).Diagnostics(); len(list) > 0 {
		t.Errorf("left behind: %v", list)
	}
}

func TestLinksAreCheckedThroughStars(t *testing.T) {
	p := newTree(t, disktest.Files{
		"main.js": "import { x } from './all.js'", "all.js": "export * from './a.js'; export * from './b.js'",
		"a.js": "export let x", "b.js": "export {}",
	})
	p.bundle()
	for _, step := range []struct{ file, text, want string }{
		{"b.js", "export let x", "more than one"},
		{"b.js", "export { x } from './a.js'", ""},
		{"b.js", "export {}", ""},
		{"a.js", "export let y", "all.js has no such export"},
	} {
		p.write(step.file, step.text)
		list := View{p.graph}.Diagnostics()
		if (len(list) == 0) != (step.want == "") || len(list) > 0 && !strings.Contains(list[0].Message, step.want) {
			t.Errorf("after %+v: got %v", step, list)
		}
	}
}

func TestBarrelsAreNarrowed(t *testing.T) {
	for manifest, want := range map[string][]string{
		`{"sideEffects": false}`: {"main.js", "node_modules/p/a.js"},
		`{}`:                     {"main.js", "node_modules/p/a.js", "node_modules/p/b.js", "node_modules/p/index.js"},
	} {
		newTree(t, disktest.Files{
			"main.js":                     "import { a, alias } from 'p'",
			"node_modules/p/package.json": manifest,
			"node_modules/p/index.js":     "export * from './b.js'; export * from './a.js'; export { a as alias } from './a.js'",
			"node_modules/p/a.js":         "export let a",
			"node_modules/p/b.js":         "export let b",
		}).wantBuilt(want...)
	}
}
