package bundler

import (
	"slices"
	"strings"
	"time"

	"devserver/internal/load"
)

// Bundle is what a tab must load to run a page or a dynamic import.
type Bundle struct {
	Root   *Module
	Chunks []*Chunk
	// Versions holds the version of each of Root.Deps, as of this bundle.
	Versions []string
	// Blocked is set, and there are no chunks, while any of it has a diagnostic.
	Blocked bool
}

// Open returns the bundle of a file that the browser asked for by URL, such as
// a page. The file stays in the graph for as long as it exists. have lists the
// modules whose bundles the tab has already loaded.
func (g *Graph) Open(key load.Key, have []string) Bundle {
	g.mu.Lock()
	defer g.mu.Unlock()
	n := g.nodeFor(key)
	n.isRoot = true
	return g.bundle(n, have)
}

// Lazy returns the bundle of a module that the graph knows, as the target of a
// dynamic import, and builds it if this is the first time that it is needed.
func (g *Graph) Lazy(id string, have []string) (Bundle, bool) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if n := g.byID[id]; n != nil {
		return g.bundle(n, have), true
	}
	return Bundle{}, false
}

func (g *Graph) bundle(root *node, have []string) Bundle {
	if root.module == nil {
		g.rebuild([]*node{root}, nil, time.Now())
	}
	request := root.id + "\x00" + strings.Join(have, "\x00")
	bundle, ok := g.bundles[request]
	if !ok {
		view := View{g}
		bundle = Bundle{Root: root.module, Blocked: view.IsBlocked(root.id)}
		bundle.Versions = make([]string, len(root.module.Deps))
		for i, id := range root.module.Deps {
			if dep := view.Module(id); dep != nil {
				bundle.Versions[i] = dep.Version
			}
		}
		if !bundle.Blocked {
			seen := map[string]bool{}
			view.closure(have, seen)
			bundle.Chunks = g.chunksOf(root, slices.DeleteFunc(view.closure([]string{root.id}, seen), func(m *Module) bool {
				return m.Source.Kind == load.Page || m.Source.Kind == load.Sheet
			}))
		}
		g.bundles[request] = bundle
	}
	g.chunks.keep(bundle.Chunks)
	return bundle
}

// IsBlocked reports whether a module, or any that it needs, has a diagnostic.
func (v View) IsBlocked(id string) bool {
	var faulty []*node
	for n := range v.g.unsettled {
		if len(n.module.diagnostics) > 0 {
			faulty = append(faulty, n)
		}
	}
	for n := range v.g.linkFaults {
		faulty = append(faulty, n)
	}
	if len(faulty) == 0 {
		return false
	}
	needed := map[string]bool{}
	v.closure([]string{id}, needed)
	return slices.ContainsFunc(faulty, func(n *node) bool { return needed[n.id] })
}

// closure returns the modules with those IDs and all that they need, less
// those already seen.
func (v View) closure(ids []string, seen map[string]bool) []*Module {
	var modules []*Module
	visit := func(id string) {
		if !seen[id] {
			seen[id] = true
			if m := v.Module(id); m != nil {
				modules = append(modules, m)
			}
		}
	}
	for _, id := range ids {
		visit(id)
	}
	for i := 0; i < len(modules); i++ {
		for id := range modules[i].Needs() {
			visit(id)
		}
	}
	return modules
}
