package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// cachedSheet has a sheet that goes through the helper, and so through the cache.
var cachedSheet = plainProject.with(files{
	"src/main.js":     "import './look.less'",
	"src/look.less":   "@import './level.less'; #out { z-index: @level }",
	"src/level.less":  "@level: 1;",
	"public/note.txt": "one",
})

// disguise changes a file, and leaves its size and mtime as they were.
func (a *app) disguise(name, from, to string) {
	a.t.Helper()
	info, err := os.Stat(a.path(name))
	a.must(err)
	a.edit(name, from, to)
	a.must(os.Chtimes(a.path(name), info.ModTime(), info.ModTime()))
}

func TestRobustAfterAKill(t *testing.T) {
	app := newApp(t, cachedSheet).install("styles", "less").start()
	tab := app.open("/")
	tab.wantStyle("#out", "z-index", "1")
	tag := app.get("/note.txt").header.Get("ETag")
	entries, _ := filepath.Glob(app.path("node_modules/.devserver/*"))
	if len(entries) == 0 {
		t.Fatal("nothing is cached")
	}

	app.kill()
	app.disguise("src/level.less", "1", "2")
	app.disguise("public/note.txt", "one", "two")
	tab.visit(app.start().url)
	tab.wantStyle("#out", "z-index", "2")
	if got := app.get("/note.txt", "If-None-Match", tag); got.body != "two" {
		t.Errorf("the public file is stale: %d %q", got.status, got.body)
	}

	app.kill()
	for _, entry := range entries { // damage that leaves the JSON valid
		name, _ := filepath.Rel(app.dir, entry)
		app.edit(name, "z-index: 2", "z-index: 9")
	}
	tab.visit(app.start().url)
	tab.wantStyle("#out", "z-index", "2")
}

func TestRobustWithACacheThatCannotBeWritten(t *testing.T) {
	// A file in the folder's place stops root too, as permissions do not.
	app := newApp(t, cachedSheet.with(files{"node_modules/.devserver": ""})).install("styles", "less").start()
	tab := app.open("/")
	tab.wantStyle("#out", "z-index", "1")
	app.edit("src/level.less", "1", "2")
	tab.wantStyle("#out", "z-index", "2")
	tab.wantNoErrors()
}

func TestRobustTwoServersOnOneProject(t *testing.T) {
	first := newApp(t, cachedSheet).install("styles", "less").start()
	second := (&app{t: t, dir: first.dir}).start()
	one, two := first.open("/"), second.open("/")
	one.wantStyle("#out", "z-index", "1")
	two.wantStyle("#out", "z-index", "1")

	first.edit("src/level.less", "1", "2")
	one.wantStyle("#out", "z-index", "2")
	first.edit("src/level.less", "2", "3")
	first.kill() // in the middle of that edit
	two.wantStyle("#out", "z-index", "3")
	two.wantNoReload()
}

func TestRobustRecordsOnDiskAreNeverStale(t *testing.T) {
	app := newApp(t, plainProject.with(files{
		"node_modules/.keep": "",
		"vite.config.js":     `export default { define: { WORD: '"one"' } }`,
		"tsconfig.json":      `{"compilerOptions": {"useDefineForClassFields": true}}`,
		"src/main.js":        `import { text } from './large.ts'; show(text)`,
		"src/large.ts": `class A { field?: number }; export const text = [WORD, 'field' in new A(), 'old'].join()
			export const filler = '` + strings.Repeat("x", 100<<10) + `'`,
	})).start()
	tab := app.open("/")
	pack := app.path("node_modules/.devserver/records")
	// Each change comes after a kill that left a pack with the record from before it.
	after := func(change func(), want string) {
		t.Helper()
		eventually(t, "a new pack", func() (any, bool) {
			written, _ := filepath.Glob(pack + "*")
			return written, len(written) == 1 && written[0] == pack
		})
		app.kill()
		app.write("node_modules/.devserver/records.new", "half written")
		change()
		tab.visit(app.start().url)
		tab.wantOut(want)
	}
	tab.wantOut("one,true,old")

	after(func() { app.edit("node_modules/.devserver/records", `"old"`, `"bad"`) }, "one,true,old")
	for _, c := range []struct{ file, from, to, want string }{
		{"src/large.ts", "old", "new", "one,true,new"},
		{"vite.config.js", "one", "two", "two,true,new"},
		{"tsconfig.json", "true", "false", "two,false,new"},
	} {
		after(func() { app.disguise(c.file, c.from, c.to) }, c.want)
	}
}
