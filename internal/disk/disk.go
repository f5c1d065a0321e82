// Package disk remembers what is in folders, so that resolving an import
// costs no system call. It also decodes the text of files, and tells which
// paths are private.
//
// Invariants:
//   - A folder is handed to the watcher before it is read, so no change falls
//     between the two.
//   - Only real folders are read; a path through a symlink shares the listing
//     of its target.
//   - Names in a listed folder match in exact letter case on every system.
package disk

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
)

// Kind is what a path leads to, after symlinks.
type Kind uint8

// The kinds of path.
const (
	Missing Kind = iota
	File
	Folder
)

// linkModes mark a symlink, or a junction on Windows.
const linkModes = fs.ModeSymlink | fs.ModeIrregular

type entry struct {
	kind Kind
	link string // the real path, when the entry is a symlink
}

type folder struct {
	real    string
	entries map[string]entry
	listed  bool // false while entries holds only the names asked for
}

// Cache answers questions about paths, which must be absolute and clean. It is
// safe for concurrent use.
type Cache struct {
	root  string
	watch func(folder string)

	mu      sync.Mutex
	folders map[string]*folder // by every path that led to them
}

// NewCache returns an empty cache for the project in root, a real path. It
// calls watch, if not nil, with each folder whose listing it keeps.
func NewCache(root string, watch func(folder string)) *Cache {
	if watch == nil {
		watch = func(string) {}
	}
	return &Cache{root: root, watch: watch, folders: map[string]*folder{}}
}

// Find returns the kind and the real path of path, and keeps its folder watched.
func (c *Cache) Find(path string) (Kind, string) { return c.find(path, true) }

// Probe is Find for well-known names that are looked for in every ancestor,
// such as package.json. It neither lists nor watches a folder above the
// project, which may be as busy as the home or temporary folder.
func (c *Cache) Probe(path string) (Kind, string) { return c.find(path, false) }

func (c *Cache) find(path string, list bool) (Kind, string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.lookup(path, list)
}

func (c *Cache) lookup(path string, list bool) (Kind, string) {
	dir, name := split(path)
	if name == "" {
		return Folder, path
	}
	parent := c.folder(dir, list)
	if parent == nil {
		return Missing, ""
	}
	e, known := parent.entries[name]
	if !known && !parent.listed {
		e = stat(filepath.Join(parent.real, name))
		parent.entries[strings.Clone(name)] = e
		if e.kind == File && !InPackage(parent.real) && !Within(parent.real, c.root) {
			c.list(parent) // a linked package, whose manifest may be edited
		}
	}
	switch {
	case e.kind == Missing:
		return Missing, ""
	case e.link != "" && e.kind == File && list:
		c.folder(filepath.Dir(e.link), true)
		return File, e.link
	case e.link != "":
		return e.kind, e.link
	case parent.real == dir:
		return e.kind, path
	}
	return e.kind, filepath.Join(parent.real, name)
}

func (c *Cache) folder(dir string, list bool) *folder {
	f := c.folders[dir]
	if f == nil {
		kind, real := c.lookup(dir, false)
		if kind != Folder {
			return nil
		}
		if f = c.folders[real]; f == nil {
			f = &folder{real: strings.Clone(real), entries: map[string]entry{}}
			c.folders[f.real] = f
			list = list || Within(c.root, real)
		}
		c.folders[strings.Clone(dir)] = f
	}
	if list && !f.listed {
		c.list(f)
	}
	return f
}

func (c *Cache) list(f *folder) {
	c.watch(f.real)
	dir, err := os.Open(f.real)
	if err != nil {
		return // it may still be passed through, name by name
	}
	defer dir.Close()
	items, err := dir.ReadDir(-1)
	if err != nil {
		return
	}
	f.entries, f.listed = make(map[string]entry, len(items)), true
	for _, item := range items {
		if item.Type()&linkModes != 0 {
			f.entries[item.Name()] = stat(filepath.Join(f.real, item.Name()))
		} else {
			f.entries[item.Name()] = entry{kind: kindOf(item.Type())}
		}
	}
}

// Entries returns the kind of each name in a folder, and keeps it watched.
func (c *Cache) Entries(dir string) map[string]Kind {
	c.mu.Lock()
	defer c.mu.Unlock()
	kinds := map[string]Kind{}
	if f := c.folder(dir, true); f != nil {
		for name, e := range f.entries {
			if e.kind != Missing {
				kinds[name] = e.kind
			}
		}
	}
	return kinds
}

// Change is what Refresh found at a path.
type Change struct {
	Before, After Kind
	// Subtree is set when the path is or was a folder or a symlink, so that
	// everything under it or behind it may differ.
	Subtree bool
	// Relinked is set when a symlink appeared, vanished or changed its target.
	Relinked bool
}

// Refresh looks at a real path again after a file event.
func (c *Cache) Refresh(path string) Change {
	c.mu.Lock()
	defer c.mu.Unlock()
	dir, name := split(path)
	var before entry
	after := stat(path)
	if parent := c.folders[dir]; parent != nil {
		before = parent.entries[name]
		if before.kind == Missing && after.kind != Missing && parent.listed {
			c.list(parent) // where letter case is ignored, only a listing has the true name
		} else if after.kind == Missing {
			delete(parent.entries, name)
		} else {
			parent.entries[name] = after
		}
	}
	subtree := before.kind == Folder || after.kind == Folder || before.link != after.link
	if subtree {
		for key, f := range c.folders {
			if Within(path, key) || Within(path, f.real) {
				delete(c.folders, key)
			}
		}
	}
	if before.kind == Folder && after.kind == Missing {
		c.awaitReturn(dir)
	}
	return Change{Before: before.kind, After: after.kind, Subtree: subtree, Relinked: before.link != after.link}
}

// awaitReturn watches the nearest folder at or above dir. A linked package's
// build removes its output folder, whose parent may have had no reason to be watched.
func (c *Cache) awaitReturn(dir string) {
	for above := range Ancestors(dir) {
		if stat(above).kind == Folder {
			c.folder(above, true)
			return
		}
	}
}

// Forget drops everything, for when events were lost.
func (c *Cache) Forget() {
	c.mu.Lock()
	defer c.mu.Unlock()
	clear(c.folders)
}

func stat(path string) entry {
	info, err := os.Lstat(path)
	if err != nil {
		return entry{}
	}
	if info.Mode()&linkModes == 0 {
		return entry{kind: kindOf(info.Mode())}
	}
	real, err := filepath.EvalSymlinks(path)
	if err != nil {
		return entry{}
	}
	if info, err = os.Stat(real); err != nil {
		return entry{}
	}
	return entry{kind: kindOf(info.Mode()), link: real}
}

// kindOf counts pipes, sockets and devices as missing: reading one could block.
func kindOf(mode fs.FileMode) Kind {
	switch {
	case mode.IsDir():
		return Folder
	case mode.IsRegular():
		return File
	}
	return Missing
}

func split(path string) (dir, name string) {
	dir, name = filepath.Split(path)
	if len(dir) > len(filepath.VolumeName(dir))+1 {
		dir = dir[:len(dir)-1]
	}
	return dir, name
}
