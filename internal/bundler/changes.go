package bundler

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"devserver/internal/disk"
	"devserver/internal/load"
)

// Apply brings the graph up to date after events on paths, the first of which came at began.
// filled is those of the paths, sorted, that had content when the batch settled.
func (g *Graph) Apply(paths []string, began time.Time, filled ...string) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.saving = saving{filled: filled}
	defer func() { g.saving = saving{} }()
	dirty := nodeSet{}
	reshaped, everything := false, false
	for _, path := range paths {
		change := g.disk.Refresh(path)
		if change.After == disk.Missing && g.saving.wasFilled(path) {
			g.saving.isTorn = true
		}
		if g.resolver.Configures(path) || change.Relinked && !isHidden(path) || change.Subtree && isPackageFolder(path) {
			everything = true
		}
		if change.Before == disk.Missing && change.After != disk.Missing && g.resolver.Outranks(path) {
			everything = true
		}
		if disk.InPackage(path) {
			g.barrels.forget()
		}
		reshaped = reshaped || change.Subtree || change.Before != change.After
		g.markUsers(path, change, dirty)
	}
	if everything {
		g.refreshAll(began)
		return
	}
	if reshaped {
		g.resolver.Forget()
	}
	if reshaped || len(dirty) > 0 {
		for n := range g.unsettled {
			if reshaped || len(n.module.diagnostics) > 0 {
				dirty.add(n)
			}
		}
	}
	g.refresh(dirty, began)
}

// Rescan reads everything again, for when events were lost.
func (g *Graph) Rescan(began time.Time) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.disk.Forget()
	for file := range g.byFile {
		g.loader.Edited(file)
	}
	g.refreshAll(began)
}

func (g *Graph) refreshAll(began time.Time) {
	g.resolver.Forget()
	g.barrels.forget()
	all := nodeSet{}
	for _, n := range g.byID {
		if n.module != nil {
			all.add(n)
		}
	}
	g.refresh(all, began)
}

func (g *Graph) refresh(dirty nodeSet, began time.Time) {
	var released []*node
	for n := range dirty {
		if g.isMissing(n) && !g.followRename(n) && n.isRoot {
			n.isRoot, released = false, append(released, n)
		}
	}
	if len(dirty) > 0 {
		g.noteWorkers(dirty)
		g.rebuild(slices.Collect(maps.Keys(dirty)), released, began)
		g.retireWorkers(began)
	}
}

// markUsers adds the nodes that a change to path may alter.
func (g *Graph) markUsers(path string, change disk.Change, dirty nodeSet) {
	// An importer is built again when its specifier may now name another file.
	markImporters := func(file string) {
		for _, n := range g.byFile[file] {
			dirty.add(n)
			dirty.add(n.importers...)
		}
		if n := g.byKey[load.Key{File: file}]; n != nil {
			dirty.add(n.importers...)
		}
	}
	if users := g.byFile[path]; len(users) > 0 {
		g.loader.Edited(path)
		dirty.add(users...)
	}
	for n := range g.searching {
		if slices.ContainsFunc(n.module.Source.Searches, func(s load.Search) bool { return s.IsAffected(path, change) }) {
			dirty.add(n)
		}
	}
	switch {
	case change.Subtree:
		for key := range g.byKey {
			if disk.Within(path, key.File) {
				markImporters(key.File)
			}
		}
		for file, users := range g.byFile {
			if disk.Within(path, file) {
				g.loader.Edited(file)
				dirty.add(users...)
			}
		}
	case change.After == disk.Missing:
		markImporters(path)
	case change.Before == disk.Missing: // "./a" may now mean this file rather than a.js or a/index.js
		stem := strings.TrimSuffix(path, filepath.Ext(path))
		for _, ext := range g.config.Resolve.Extensions {
			markImporters(stem + ext)
			markImporters(filepath.Join(stem, "index"+ext))
		}
	}
}

// followRename moves a script whose file is gone to a file that differs only
// in extension. It stays the same module, so its state and importers are untouched.
func (g *Graph) followRename(n *node) bool {
	if !load.IsScript(n.key.File) {
		return false
	}
	stem := strings.TrimSuffix(n.key.File, filepath.Ext(n.key.File))
	for _, ext := range g.config.Resolve.Extensions {
		key := load.Key{File: stem + ext, Query: n.key.Query}
		if kind, _ := g.disk.Find(key.File); kind == disk.File && load.IsScript(key.File) && g.byKey[key] == nil {
			delete(g.byKey, n.key)
			n.key, g.byKey[key] = key, n
			return true
		}
	}
	return false
}

// isHidden covers the lock links that editors make beside a file.
func isHidden(path string) bool { return strings.HasPrefix(filepath.Base(path), ".") }

// isPackageFolder reports whether path is node_modules, or a scope or package in it.
func isPackageFolder(path string) bool {
	parent := filepath.Base(filepath.Dir(path))
	return filepath.Base(path) == "node_modules" ||
		!isHidden(path) && (parent == "node_modules" || strings.HasPrefix(parent, "@") && disk.InPackage(path))
}
