package hmr

import (
	"slices"
	"time"

	"devserver/internal/bundler"
	"devserver/internal/compiler"
	"devserver/internal/load"
)

// tab is the server's picture of one page in a browser.
type tab struct {
	send func(message any)
	// number names it to plugins.
	number int

	page    string // its module's ID
	blocked bool
	// running holds the version of each module that the tab runs.
	running map[string]*bundler.Module
	pinned  map[string]bool
	accepts map[string]Accepts

	pending      map[string]bool // running modules that may be out of date
	refused      []Invalidate    // not yet answered
	toldToReload bool
	updates      int
	// edits holds, for each module that an update ran again, when that edit began.
	edits map[string]time.Time
}

func newTab(send func(message any)) *tab {
	return &tab{
		send: send, running: map[string]*bundler.Module{}, edits: map[string]time.Time{},
		pinned: map[string]bool{}, accepts: map[string]Accepts{}, pending: map[string]bool{},
	}
}

func (t *tab) markPending(id string) {
	t.pending[id], t.toldToReload = true, false // the user may have declined to leave the page
}

func (t *tab) runs(view bundler.View, id, version string) {
	if m := view.Module(id); m != nil && m.Version == version {
		t.running[m.ID] = m
		return
	}
	t.running[id] = &bundler.Module{ID: id, Version: version, Record: &compiler.Record{}}
	t.markPending(id)
}

func (t *tab) note(view bundler.View, report Report) {
	for _, id := range report.Pruned {
		delete(t.running, id)
		delete(t.pending, id)
		delete(t.accepts, id)
		delete(t.edits, id)
	}
	for i := 0; i+1 < len(report.Running); i += 2 {
		t.runs(view, report.Running[i], report.Running[i+1])
	}
	for _, id := range report.Pinned {
		t.pinned[id] = true
	}
	for id, accepts := range report.Accepts {
		t.accepts[id] = accepts
	}
}

// graph is the module graph as the tab runs it, with some boundaries overruled.
func (t *tab) graph(view bundler.View, refusals []Refusal) Graph {
	return Graph{
		Importers: func(id string) []Importer { return t.importers(view, id) },
		Accepts: func(id string) Accepts {
			accepts := t.acceptsOf(view, id)
			for _, refusal := range refusals {
				if refusal.ID == id {
					accepts = Accepts{Deps: accepts.Deps, Components: refusal.Exports != nil, Unswapped: refusal.Exports}
				}
			}
			return accepts
		},
	}
}

func (t *tab) importers(view bundler.View, id string) []Importer {
	var importers []Importer
	var exports []string // of a module with components; no other shields its importers from calls
	if view.Module(id).Record.Components {
		exports = view.ExportNames(id)
	}
	for _, m := range view.Importers(id) {
		if t.running[m.ID] == nil {
			continue
		}
		importer := Importer{ID: m.ID, IsPage: m.Source.Kind == load.Page, Declines: slices.Contains(t.accepts[m.ID].Declines, id)}
		for i, dep := range m.Deps {
			if dep != id {
				continue
			}
			importer.All = importer.All || m.Record.Imports[i].All
			for _, name := range m.Record.Imports[i].Names {
				importer.Names = append(importer.Names, name.Text)
			}
		}
		importer.Calls = len(exports) > 0 && t.calls(view, m, id, exports, map[passage]bool{})
		importers = append(importers, importer)
	}
	if t.pinned[id] || t.solidRefresh(view, id).reloads {
		importers = append(importers, Importer{ID: t.page, IsPage: true, All: true})
	}
	return importers
}

// passage is a name under which a module passes on another's export.
type passage struct{ id, name string }

// calls reports whether m calls one of those exports of id, or passes it on to a module that does.
func (t *tab) calls(view bundler.View, m *bundler.Module, id string, names []string, seen map[passage]bool) bool {
	isNamed := func(name string) bool { return slices.Contains(names, name) }
	var passed []string
	pass := func(name string) {
		if !seen[passage{m.ID, name}] {
			seen[passage{m.ID, name}], passed = true, append(passed, name)
		}
	}
	for i, dep := range m.Deps {
		if dep != id {
			continue
		}
		if called := m.Record.Imports[i].Called; slices.ContainsFunc(called, isNamed) || slices.Contains(called, compiler.WholeModule) {
			return true
		}
		for _, r := range m.Record.Reexports {
			if r.Import == i && (r.From == compiler.WholeModule || isNamed(r.From)) {
				pass(r.Name)
			}
		}
		if slices.Contains(m.Record.Stars, i) {
			for _, name := range names {
				pass(name)
			}
		}
	}
	return len(passed) > 0 && slices.ContainsFunc(view.Importers(m.ID), func(next *bundler.Module) bool {
		return t.running[next.ID] != nil && t.calls(view, next, m.ID, passed, seen)
	})
}

// acceptsOf takes accept calls from the version that the tab runs, since its
// callbacks are the ones that get the update.
func (t *tab) acceptsOf(view bundler.View, id string) Accepts {
	current := view.Module(id)
	if current.Source.Kind == load.Style || current.Source.Kind == load.Sheet {
		return Accepts{Self: true}
	}
	accepts, reported := t.accepts[id]
	if old := t.running[id]; !reported {
		accepts = Accepts{Self: old.Record.Accepts.Self, Exports: old.Record.Accepts.Exports}
		for i, imp := range old.Record.Imports {
			if imp.Kind == compiler.Accepted {
				accepts.Deps = append(accepts.Deps, old.Deps[i])
			}
		}
	}
	if accepts.Exports != nil && !accepts.Self {
		accepts.Self = !slices.ContainsFunc(view.ExportNames(id), func(name string) bool { return !slices.Contains(accepts.Exports, name) })
	}
	accepts.Components = current.Record.Components
	return t.solidRefresh(view, id).limit(accepts, func() []Importer { return t.importers(view, id) })
}
