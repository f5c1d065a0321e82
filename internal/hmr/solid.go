package hmr

import (
	"slices"
	"strings"

	"devserver/internal/bundler"
	"devserver/internal/compiler"
)

// solidRefresh is what Solid's compiler made of a module, as its imports show.
type solidRefresh struct {
	// swaps is set when it has components that the refresh runtime replaces in place.
	swaps bool
	// reloads is set by "@refresh reload".
	reloads bool
	// leaks is set when it renders an app that nothing takes down before it runs again.
	leaks bool
	// usesDOM is set when it imports Solid's renderer.
	usesDOM bool
}

// solidRefresh describes the version that the tab runs. One that was replaced before the tab
// reported it has no source, so the current version speaks for it, except that it may have leaked.
func (t *tab) solidRefresh(view bundler.View, id string) solidRefresh {
	m := t.running[id]
	if m == nil || m.Source != nil {
		return solidRefreshOf(m)
	}
	refresh := solidRefreshOf(view.Module(id))
	refresh.leaks = refresh.swaps || refresh.usesDOM
	return refresh
}

func solidRefreshOf(m *bundler.Module) (refresh solidRefresh) {
	if m == nil || m.Source == nil || len(m.Source.Rewrites) == 0 {
		return refresh
	}
	mounts := false
	for _, imp := range m.Record.Imports {
		has := func(names ...string) bool {
			return slices.ContainsFunc(imp.Names, func(name compiler.Name) bool { return slices.Contains(names, name.Text) })
		}
		switch imp.Specifier {
		case "solid-refresh", "solid-js/refresh":
			refresh.swaps, refresh.reloads = refresh.swaps || has("$$refresh"), refresh.reloads || has("$$decline")
		case "solid-js/web", "@solidjs/web":
			mounts, refresh.usesDOM = mounts || has("render", "hydrate"), true
		}
	}
	// Solid 2 writes out in place what Solid 1 imports.
	text := m.Source.Script.Text
	refresh.reloads = refresh.reloads || strings.Contains(text, "@refresh reload") && strings.Contains(text, "import.meta.hot.invalidate()")
	// The compiler adds the clean-up only to a call that is a statement of its own.
	refresh.leaks = mounts && !strings.Contains(text, "import.meta.hot.dispose(")
	return refresh
}

// limit narrows the blanket accept call that Solid's compiler adds to what its runtime can really do.
func (r solidRefresh) limit(accepts Accepts, importers func() []Importer) Accepts {
	switch {
	case r.reloads, r.leaks && slices.ContainsFunc(importers(), Importer.onlyRuns):
		return Accepts{Deps: accepts.Deps}
	case r.swaps && slices.ContainsFunc(importers(), func(importer Importer) bool { return importer.Calls }):
		accepts.Self, accepts.Components = false, true
	}
	return accepts
}

// onlyRuns tells an entry from a module that renders on request, such as a dialog.
func (i Importer) onlyRuns() bool { return i.IsPage || !i.All && len(i.Names) == 0 }
