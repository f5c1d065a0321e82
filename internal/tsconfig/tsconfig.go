// Package tsconfig finds the tsconfig.json that covers a file, and reads the
// options in it that change what code means.
//
// Invariants:
//   - Each config is read once and each folder searched once, so a file costs a
//     map lookup and a few prefix tests.
//   - Every file that a result came from is watched, and Uses names it.
//   - A Config is immutable once a Finder returns it.
package tsconfig

import (
	"path/filepath"
	"slices"
	"sync"

	"devserver/internal/disk"
)

// Search says where configs are looked for.
type Search struct {
	// Root is the folder that diagnostics name files from.
	Root string
	// Names are the file names that each folder is searched for.
	Names []string
	// Projects, if there are any, are the only configs, and no folder is searched.
	Projects []string
	// InPackage finds the config that "extends" names by a bare specifier.
	InPackage func(specifier, dir string) (file string, ok bool)
}

// Finder finds configs. It is safe for concurrent use.
type Finder struct {
	search Search
	disk   *disk.Cache

	folders sync.Map // folder -> func() *project, the nearest one or nil
	used    sync.Map // every file that was read; it outlives Forget, as results do in modules
}

// project is the configs of one folder, followed by all that they refer to.
type project struct {
	dir     string
	configs []*Config
	err     error
}

// NewFinder returns a finder that looks through cache.
func NewFinder(search Search, cache *disk.Cache) *Finder {
	return &Finder{search: search, disk: cache}
}

// Forget drops what has been read.
func (f *Finder) Forget() { f.folders.Clear() }

// Uses reports whether a change to the file can change a result.
func (f *Finder) Uses(file string) bool {
	_, used := f.used.Load(file)
	return used || slices.Contains(f.search.Names, filepath.Base(file)) && !disk.InPackage(file)
}

// ForFile returns the nearest config that includes the file, or else the nearest
// of all. It is nil if there is none. The error is a diagnostic.List.
func (f *Finder) ForFile(file string) (*Config, error) {
	path := filepath.ToSlash(file)
	return f.find(filepath.Dir(file), func(c *Config) bool { return c.covers(path) })
}

// ForFolder is ForFile for the sources in a folder.
func (f *Finder) ForFolder(dir string) (*Config, error) {
	path := filepath.ToSlash(dir)
	return f.find(dir, func(c *Config) bool { return c.coversFolder(path) })
}

func (f *Finder) find(dir string, covers func(*Config) bool) (*Config, error) {
	if disk.InPackage(dir + string(filepath.Separator)) {
		return nil, nil
	}
	nearest := f.nearest(dir)
	if nearest == nil {
		return nil, nil
	}
	if nearest.err != nil {
		return nil, nearest.err
	}
	// A broken config further up may belong to another project, so it only ends the search.
	for p := nearest; p != nil && p.err == nil; p = f.above(p.dir) {
		if i := slices.IndexFunc(p.configs, covers); i >= 0 {
			return p.configs[i], nil
		}
	}
	return nearest.configs[0], nil
}

func (f *Finder) above(dir string) *project {
	if parent := filepath.Dir(dir); parent != dir && len(f.search.Projects) == 0 {
		return f.nearest(parent)
	}
	return nil
}

func (f *Finder) nearest(dir string) *project {
	if len(f.search.Projects) > 0 {
		dir = f.search.Root
	}
	get, ok := f.folders.Load(dir)
	if !ok {
		get, _ = f.folders.LoadOrStore(dir, sync.OnceValue(func() *project { return f.projectAt(dir) }))
	}
	return get.(func() *project)()
}

func (f *Finder) projectAt(dir string) *project {
	files := f.search.Projects
	for _, name := range f.search.Names {
		file := filepath.Join(dir, name)
		if kind, _ := f.disk.Probe(file); kind == disk.File && len(f.search.Projects) == 0 {
			files = append(files, file)
		}
	}
	if len(files) == 0 {
		return f.above(dir)
	}
	p := &project{dir: dir}
	for _, file := range files {
		if p.err = f.add(p, file); p.err != nil {
			break
		}
	}
	return p
}

// add puts a config in a project, and then those that it refers to.
func (f *Finder) add(p *project, file string) error {
	if slices.ContainsFunc(p.configs, func(c *Config) bool { return c.File == file }) {
		return nil
	}
	c := &Config{File: file}
	references, err := f.read(c, file, nil)
	if err != nil {
		return err
	}
	c.finish()
	p.configs = append(p.configs, c)
	for _, reference := range references {
		if err := f.add(p, reference); err != nil {
			return err
		}
	}
	return nil
}
