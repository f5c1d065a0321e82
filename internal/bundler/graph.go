// Package bundler keeps the module graph, and cuts it into chunks for the browser.
//
// Invariants:
//   - The graph has one owner at a time, who applies a whole batch of changes.
//     Building modules is parallel and does not touch the graph.
//   - Modules and chunks are immutable, so a request can write them out after
//     the graph has moved on.
//   - The graph holds only what a root can reach, so each of its diagnostics
//     matters. A broken module keeps the edges that it had.
//   - An edit costs in proportion to what it touches, never to the graph.
package bundler

import (
	"slices"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"devserver/internal/compiler"
	"devserver/internal/config"
	"devserver/internal/disk"
	"devserver/internal/load"
	"devserver/internal/resolve"
)

// node is a module's lasting place in the graph.
type node struct {
	id  string
	key load.Key
	// module is nil until the node is first needed: a dynamic import gives a
	// node, but no reason to build it.
	module    *Module
	deps      []*node
	importers []*node
	cut       []*Chunk // of the last bundle that was cut afresh for it
	isRoot    bool     // a page, or a module that the browser asked for by URL
	queued    bool
}

type nodeSet map[*node]struct{}

func (s nodeSet) add(nodes ...*node) {
	for _, n := range nodes {
		s[n] = struct{}{}
	}
}

// Graph is the modules of one project. Its methods are safe for concurrent use.
type Graph struct {
	config   *config.Config
	disk     *disk.Cache
	resolver *resolve.Resolver
	loader   *load.Loader
	compiler *compiler.Compiler
	records  *records
	barrels  *barrels
	chunks   *chunkStore
	builds   atomic.Int64

	mu       sync.Mutex
	onChange func(View, Change)
	saving   saving
	byKey    map[load.Key]*node
	byID     map[string]*node
	byFile   map[string][]*node // by every file that went into them
	assets   map[string]string  // from the path that is served to the file
	// unsettled holds the nodes with a diagnostic or an unresolved import: those
	// that a change to any other file might mend.
	unsettled  nodeSet
	searching  nodeSet          // the nodes that depend on folder patterns
	workers    map[*node]worker // by the node that exports the worker's URL
	linkFaults map[*node]linkFault
	bundles    map[string]Bundle // by what was asked for, until the graph changes
}

// Change is the outcome of a batch.
type Change struct {
	// Modules holds the ID of each module that is new or has a new version.
	Modules []string
	// Edited holds those that were there before, and have a new version or other errors.
	Edited []string
	// Began is when the first sign of the batch came.
	Began time.Time
}

// New returns an empty graph. It calls watch with each folder that matters to it.
func New(cfg *config.Config, watch func(folder string)) (*Graph, error) {
	comp, err := compiler.New(cfg.Define)
	if err != nil {
		return nil, err
	}
	cache := disk.NewCache(cfg.Root, watch)
	resolver := resolve.New(cfg, cache)
	served := *cfg
	served.Base = cfg.Server.Origin + cfg.Base // for the URLs that modules hand out
	loader := load.New(&served, cache, resolver)
	records := newRecords(comp, cfg.Cache, cfg.Define)
	return &Graph{
		config: cfg, disk: cache, resolver: resolver, loader: loader, compiler: comp, records: records,
		barrels:    &barrels{resolver: resolver, loader: loader, records: records},
		chunks:     newChunkStore(),
		onChange:   func(View, Change) {},
		byKey:      map[load.Key]*node{},
		byID:       map[string]*node{},
		byFile:     map[string][]*node{},
		assets:     map[string]string{},
		unsettled:  nodeSet{},
		workers:    map[*node]worker{},
		searching:  nodeSet{},
		linkFaults: map[*node]linkFault{},
		bundles:    map[string]Bundle{},
	}, nil
}

// OnChange sets the function that sees each batch, while it still owns the graph.
func (g *Graph) OnChange(listener func(View, Change)) {
	g.With(func(View) { g.onChange = listener })
}

// OnWarning sets the function that gets each warning. Call it before building anything.
func (g *Graph) OnWarning(warn func(message string)) {
	g.resolver.OnWarning(warn)
	g.loader.Warn = warn
}

// With runs use as the graph's owner.
func (g *Graph) With(use func(View)) {
	g.mu.Lock()
	defer g.mu.Unlock()
	use(View{g})
}

// Close saves what the next start can use.
func (g *Graph) Close() { g.records.save() }

// Builds counts the modules built so far. It does not wait for a crawl.
func (g *Graph) Builds() int64 { return g.builds.Load() }

// URL is where the file with that Path is served.
func (g *Graph) URL(path string) string { return g.loader.URL(path) }

func (g *Graph) isMissing(n *node) bool {
	if n.key.File == "" {
		return false
	}
	kind, _ := g.disk.Find(n.key.File)
	return kind != disk.File
}

func (g *Graph) pathOf(key load.Key) string {
	if key.File == "" {
		return key.Query
	}
	return g.loader.Path(key.File) + key.Query
}

// nodeFor returns the node of a key, which it adds if it is new.
func (g *Graph) nodeFor(key load.Key) *node {
	if n := g.byKey[key]; n != nil {
		return n
	}
	path := g.pathOf(key)
	n := &node{id: path, key: key}
	for i := 2; g.byID[n.id] != nil; i++ {
		n.id = path + "#" + strconv.Itoa(i)
	}
	g.byKey[key], g.byID[n.id] = n, n
	return n
}

// setModule puts a new version in a node, or none, and keeps the indexes true.
func (g *Graph) setModule(n *node, m *Module) {
	if old := n.module; old != nil {
		for _, file := range filesOf(old) {
			if g.byFile[file] = without(g.byFile[file], n); len(g.byFile[file]) == 0 {
				delete(g.byFile, file)
			}
		}
	}
	n.module = m
	delete(g.unsettled, n)
	delete(g.searching, n)
	if m == nil {
		return
	}
	for _, file := range filesOf(m) {
		g.byFile[file] = append(g.byFile[file], n)
	}
	g.followWorker(n)
	if len(m.Source.Searches) > 0 {
		g.searching.add(n)
	}
	for _, file := range m.Source.Assets {
		g.assets[g.loader.Path(file)] = file
	}
	if len(m.diagnostics) > 0 || slices.Contains(m.Deps, "") {
		g.unsettled.add(n)
	}
}

func filesOf(m *Module) []string {
	if m.Key.File == "" {
		return m.Source.Files
	}
	return append([]string{m.Key.File}, m.Source.Files...)
}

// setDeps replaces a node's edges, and returns the nodes that it let go of.
func (g *Graph) setDeps(n *node, deps []*node) (released []*node) {
	if slices.Equal(n.deps, deps) {
		return nil
	}
	if len(n.deps) == 0 {
		for _, dep := range deps {
			dep.importers = append(dep.importers, n)
		}
		n.deps = deps
		return nil
	}
	before := nodeSet{}
	before.add(n.deps...)
	for _, dep := range deps {
		if _, had := before[dep]; !had {
			dep.importers = append(dep.importers, n)
		}
		delete(before, dep)
	}
	for dep := range before {
		dep.importers = without(dep.importers, n)
		released = append(released, dep)
	}
	n.deps = deps
	return released
}

// sweep removes each of the nodes that no root reaches, and all that only they kept.
func (g *Graph) sweep(nodes []*node) {
	for len(nodes) > 0 {
		n := nodes[len(nodes)-1]
		nodes = nodes[:len(nodes)-1]
		if g.byID[n.id] != n || reachesRoot(n, nodeSet{}) {
			continue
		}
		nodes = append(nodes, g.setDeps(n, nil)...)
		g.setModule(n, nil)
		delete(g.linkFaults, n)
		delete(g.byKey, n.key)
		delete(g.byID, n.id)
	}
}

func reachesRoot(n *node, seen nodeSet) bool {
	if _, ok := seen[n]; ok {
		return false
	}
	seen.add(n)
	return n.isRoot || slices.ContainsFunc(n.importers, func(importer *node) bool { return reachesRoot(importer, seen) })
}

func without(nodes []*node, n *node) []*node {
	return slices.DeleteFunc(nodes, func(other *node) bool { return other == n })
}
