package watch

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"devserver/internal/disk"
)

// Tree watches whole folders, and tells a new file from a changed one. Plugins
// expect that; the graph needs only the folders that it has read.
type Tree struct {
	watcher *Watcher
	skipped string

	mu    sync.Mutex
	roots []string
	known map[string]bool // true for a folder
}

// Event is a change in a tree. Its Kind is add, change, unlink, addDir or unlinkDir.
type Event struct{ Path, Kind string }

// NewTree returns an empty tree, which will leave out one folder, and packages and Git's files.
func NewTree(watcher *Watcher, skipped string) *Tree {
	return &Tree{watcher: watcher, skipped: skipped, known: map[string]bool{}}
}

// Add watches files or folders, which need not exist yet. A glob stands for the folder that it starts in.
func (t *Tree) Add(paths ...string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, path := range paths {
		if i := strings.IndexAny(path, "*{"); i >= 0 {
			path = filepath.Dir(path[:i] + "_")
		}
		if path = filepath.Clean(path); t.covers(path) {
			continue
		}
		t.roots = append(t.roots, path)
		if info, err := os.Stat(path); err != nil || !info.IsDir() {
			t.watcher.Add(filepath.Dir(path))
		}
		t.walk(path)
	}
}

func (t *Tree) covers(path string) bool {
	return slices.ContainsFunc(t.roots, func(root string) bool {
		if path == root {
			return true
		}
		if !disk.Within(root, path) || t.skipped != "" && disk.Within(t.skipped, path) && !disk.Within(t.skipped, root) {
			return false
		}
		names := strings.Split(path[len(root):], string(filepath.Separator))
		return !slices.Contains(names, "node_modules") && !slices.Contains(names, ".git")
	})
}

// walk takes in what is new at or below a path.
func (t *Tree) walk(top string) (events []Event) {
	_ = filepath.WalkDir(top, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !t.covers(path) {
			if entry != nil && entry.IsDir() {
				return fs.SkipDir
			}
			return nil // what cannot be read has no events
		}
		kind := "add"
		if entry.IsDir() {
			t.watcher.Add(path)
			kind = "addDir"
		}
		if _, isKnown := t.known[path]; !isKnown {
			t.known[path], events = entry.IsDir(), append(events, Event{path, kind})
		}
		return nil
	})
	return events
}

// Events says what has happened in the tree, given the paths of a batch.
func (t *Tree) Events(paths []string) (events []Event) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, path := range paths {
		if !t.covers(path) {
			continue
		}
		wasFolder, isKnown := t.known[path]
		if wasFolder {
			for _, below := range slices.Sorted(maps.Keys(t.known)) {
				if below != path && disk.Within(path, below) {
					events = append(events, t.dropIfGone(below)...)
				}
			}
		}
		isAdded := slices.Contains(events, Event{path, "add"}) // with its folder
		if gone := t.dropIfGone(path); gone != nil {
			events = append(events, gone...)
		} else if !isKnown || wasFolder {
			events = append(events, t.walk(path)...)
		} else if !isAdded {
			events = append(events, Event{path, "change"})
		}
	}
	return events
}

func (t *Tree) dropIfGone(path string) []Event {
	wasFolder, isKnown := t.known[path]
	if _, err := os.Lstat(path); err == nil || !isKnown {
		return nil
	}
	delete(t.known, path)
	if wasFolder {
		return []Event{{path, "unlinkDir"}}
	}
	return []Event{{path, "unlink"}}
}
