//go:build linux || darwin

package outdir

import (
	"context"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"devserver/internal/build"
	"devserver/internal/config"
)

type tree map[string]string

func (files tree) result() *build.Result {
	result := &build.Result{}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		kind := build.Script
		if filepath.Ext(name) == ".html" {
			kind = build.HTML
		}
		result.Files = append(result.Files, &build.File{Path: name, Kind: kind, Data: []byte(files[name])})
	}
	return result
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func project(t *testing.T, files tree) string {
	t.Helper()
	root, err := filepath.EvalSymlinks(t.TempDir())
	must(t, err)
	must(t, stage(t.Context(), root, files.result().Files))
	return root
}

func open(t *testing.T, root string, empties bool) *Folder {
	t.Helper()
	f, err := Open(&config.Config{Root: root, Build: config.BuildOptions{OutDir: filepath.Join(root, "dist"), EmptyOutDir: &empties}})
	must(t, err)
	return f
}

func wantTree(t *testing.T, dir string, want tree) {
	t.Helper()
	got := tree{}
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() {
			data, _ := os.ReadFile(filepath.Join(dir, name))
			got[name] = string(data)
		}
		return err
	}))
	if !maps.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// eachWay tests a write as it usually goes, and as it goes at a mount point.
func eachWay(t *testing.T, test func(*testing.T, func(*Folder, context.Context, *build.Result) error)) {
	t.Run("swap", func(t *testing.T) { test(t, (*Folder).Write) })
	t.Run("merge", func(t *testing.T) { test(t, (*Folder).merge) })
}

func TestWriteReplacesAllInTheSameFolder(t *testing.T) {
	eachWay(t, func(t *testing.T, write func(*Folder, context.Context, *build.Result) error) {
		root := project(t, tree{
			"dist/index.html": "old", "dist/assets/old.js": "", "dist/was-file": "", "dist/was-folder/a": "", "kept/a": "kept",
			"dist/" + stagingName + "/new/left-by-a-kill": "",
		})
		must(t, os.Symlink("../kept", filepath.Join(root, "dist/link")))
		f := open(t, root, true)
		before, _ := os.Stat(f.Path)

		must(t, write(f, t.Context(), tree{"index.html": "new", "assets/new.js": "", "was-file/a": "", "was-folder": "", "link/a": ""}.result()))

		wantTree(t, root, tree{"dist/index.html": "new", "dist/assets/new.js": "", "dist/was-file/a": "", "dist/was-folder": "", "dist/link/a": "", "kept/a": "kept"})
		if after, _ := os.Stat(f.Path); !os.SameFile(before, after) {
			t.Error("the folder is another one")
		}
	})
}

func TestFailedOrInterruptedWriteChangesNothing(t *testing.T) {
	eachWay(t, func(t *testing.T, write func(*Folder, context.Context, *build.Result) error) {
		old := tree{"dist/index.html": "old", "dist/a.js": "old"}
		root := project(t, old)
		fine, failing := tree{"index.html": "new"}.result(), tree{"index.html": "new"}.result()
		failing.Files = append(failing.Files, &build.File{Path: "gone", Kind: build.Public, Source: filepath.Join(root, "gone")})
		interrupted, cancel := context.WithCancel(t.Context())
		cancel()

		if write(open(t, root, true), t.Context(), failing) == nil || write(open(t, root, true), interrupted, fine) == nil {
			t.Error("no error")
		}
		wantTree(t, root, old)
	})
}

func TestMergeThatFailsMidwayGoesBack(t *testing.T) {
	old := tree{"dist/a.js": "old", "dist/index.html/in-the-way": ""}
	root := project(t, old)
	if open(t, root, false).Write(t.Context(), tree{"a.js": "new", "more/b.js": "", "index.html": ""}.result()) == nil {
		t.Error("no error")
	}
	wantTree(t, root, old)
}

func TestRepositoryInTheOutputStays(t *testing.T) {
	root := project(t, tree{"dist/.git/HEAD": "main", "dist/old.js": ""})
	must(t, open(t, root, true).Write(t.Context(), tree{"new.js": ""}.result()))
	wantTree(t, root, tree{"dist/.git/HEAD": "main", "dist/new.js": ""})
}

func TestLinkedOutputStaysALink(t *testing.T) {
	root := project(t, nil)
	must(t, os.Symlink("not/yet", filepath.Join(root, "dist")))
	for _, name := range []string{"a.js", "b.js"} {
		must(t, open(t, root, true).Write(t.Context(), tree{name: ""}.result()))
		wantTree(t, root, tree{"not/yet/" + name: ""})
	}
}

// What a reader finds at any moment is what a kill at that moment would leave.
func TestPageNeverNamesAMissingFile(t *testing.T) {
	for _, first := range []tree{{}, {"dist/.git/HEAD": ""}} {
		first["dist/index.html"], first["dist/start.js"] = "start.js", ""
		f := open(t, project(t, first), true)
		var builds sync.WaitGroup
		for i := range 20 {
			builds.Go(func() {
				name := fmt.Sprintf("z/%d.js", i)
				if err := f.Write(t.Context(), tree{"index.html": name, name: ""}.result()); err != nil {
					t.Error(err)
				}
			})
		}
		done := make(chan struct{})
		go func() { builds.Wait(); close(done) }()
		page := func() string { data, _ := os.ReadFile(filepath.Join(f.Path, "index.html")); return string(data) }
		// A look that a swap overtakes may miss a file, so a fault is one that the next looks confirm.
		isBroken := func() bool {
			name := page()
			return (name == "" || !exists(filepath.Join(f.Path, name))) && page() == name
		}
		for running := true; running; {
			select {
			case <-done:
				running = false
			default:
			}
			looks := 0
			for looks < 3 && isBroken() {
				looks++
			}
			if looks == 3 {
				t.Errorf("the page names %q, which is missing", page())
				<-done
			}
		}
	}
}

func TestAFolderThatCannotBeWrittenGivesItsCauseOnce(t *testing.T) {
	root := project(t, tree{})
	f := open(t, root, true)
	must(t, os.WriteFile(f.Path, nil, 0o666)) // unlike a mode, this stops the superuser too

	err := f.merge(t.Context(), tree{"index.html": "new"}.result())

	if err == nil || strings.Count(err.Error(), "not a directory") != 1 {
		t.Errorf("got %q, want the cause once", err)
	}
}
