package disk

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"devserver/internal/disk/disktest"
)

func wantFound(t *testing.T, cache *Cache, root, path string, kind Kind, real string) {
	t.Helper()
	if real != "" {
		real = filepath.Join(root, real)
	}
	if gotKind, gotReal := cache.Find(filepath.Join(root, path)); gotKind != kind || gotReal != real {
		t.Errorf("%s is %v at %q, want %v at %q", path, gotKind, gotReal, kind, real)
	}
}

func TestFind(t *testing.T) {
	root := disktest.Tree(t, disktest.Files{"src/a.js": "", "dir": "-> src", "file": "-> dir/a.js", "broken": "-> none", "loop": "-> loop"})
	cache := NewCache(root, nil)
	wantFound(t, cache, root, "src", Folder, "src")
	for _, path := range []string{"src/a.js", "dir/a.js", "file"} {
		wantFound(t, cache, root, path, File, "src/a.js")
	}
	for _, path := range []string{"src/A.js", "src/a.js/b", "none/a.js", "broken", "loop"} {
		wantFound(t, cache, root, path, Missing, "")
	}
}

func TestRefresh(t *testing.T) {
	root := disktest.Tree(t, disktest.Files{"v1/a.js": "", "v2/a.js": "", "current": "-> v1"})
	cache := NewCache(root, nil)
	refresh := func(path string, want Change) {
		t.Helper()
		if got := cache.Refresh(filepath.Join(root, path)); got != want {
			t.Errorf("%s: %+v, want %+v", path, got, want)
		}
	}
	wantFound(t, cache, root, "current/b.js", Missing, "")

	disktest.Write(t, root, disktest.Files{"v1/b.js": ""})
	refresh("v1/b.js", Change{After: File})
	wantFound(t, cache, root, "current/b.js", File, "v1/b.js")

	disktest.Write(t, root, disktest.Files{"current": "-> v2"})
	refresh("current", Change{Before: Folder, After: Folder, Subtree: true, Relinked: true})
	wantFound(t, cache, root, "current/a.js", File, "v2/a.js")

	if err := os.RemoveAll(filepath.Join(root, "v1")); err != nil {
		t.Fatal(err)
	}
	refresh("v1", Change{Before: Folder, Subtree: true})
	wantFound(t, cache, root, "v1/a.js", Missing, "")
}

func TestOnlyFindWatchesOutsideTheProject(t *testing.T) {
	top := disktest.Tree(t, disktest.Files{"app/a.js": "", "ui/b.js": ""})
	var watched []string
	cache := NewCache(filepath.Join(top, "app"), func(folder string) { watched = append(watched, Shown(top, folder)) })
	cache.Probe(filepath.Join(top, "package.json"))
	cache.Probe(filepath.Join(top, "app/package.json"))
	cache.Find(filepath.Join(top, "ui/missing.js"))
	if want := []string{"app", "ui"}; !slices.Equal(watched, want) {
		t.Errorf("watched %q, want %q", watched, want)
	}
}

func TestWithin(t *testing.T) {
	for path, want := range map[string]bool{"/app": true, "/app/a": true, "/app-2/a": false, "/": false} {
		if got := Within(filepath.FromSlash("/app"), filepath.FromSlash(path)); got != want {
			t.Errorf("%s: %v", path, got)
		}
	}
}
