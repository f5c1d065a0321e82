package bundler

import (
	"runtime"
	"slices"
	"time"

	"devserver/internal/compiler"
	"devserver/internal/diagnostic"
	"devserver/internal/heap"
	"devserver/internal/load"
)

// crawl is one batch of builds: some nodes, and all that they turn out to need.
type crawl struct {
	*Graph
	queue    []*node
	built    []*node
	changed  []string
	edited   []string
	reshaped []*node // those whose exports changed
	released []*node
}

type job struct {
	node     *node
	key      load.Key
	previous *Module
	result   draft
}

// largeBatch is more files than a person saves at once.
const largeBatch = 100

// rebuild builds nodes, leaves the graph consistent, and tells the listener.
func (g *Graph) rebuild(nodes, released []*node, began time.Time) {
	if len(nodes)+len(released) == 0 {
		return
	}
	if len(nodes) > largeBatch || len(nodes) > 0 && nodes[0].module == nil { // a page or a dynamic import, for the first time
		defer heap.Burst()()
	}
	defer g.records.saveSoon(time.Now())
	c := crawl{Graph: g, released: released}
	for _, n := range nodes {
		c.enqueue(n)
	}
	c.run()
	for _, n := range c.built {
		n.queued = false
	}
	g.sweep(c.released)
	g.checkLinks(c.built, c.reshaped)
	clear(g.bundles)
	g.onChange(View{g}, Change{Modules: c.changed, Edited: c.edited, Began: began})
}

func (c *crawl) enqueue(n *node) {
	if !n.queued {
		n.queued = true
		c.queue = append(c.queue, n)
	}
}

func (c *crawl) take() *job {
	n := c.queue[0]
	c.queue = c.queue[1:]
	return &job{node: n, key: n.key, previous: n.module}
}

func (c *crawl) run() {
	for len(c.queue) == 1 { // the usual edit needs no other goroutine
		j := c.take()
		c.commit(j.node, c.build(j.key, j.previous))
	}
	if len(c.queue) == 0 {
		return
	}
	const backlog = 256 // keeps the workers busy while this goroutine waits for a core
	jobs, results := make(chan *job, backlog), make(chan *job, backlog)
	defer close(jobs)
	workers := runtime.GOMAXPROCS(0) * 2
	if c.config.Solid != nil || c.config.Plugins != nil {
		workers = max(workers, 32) // most of them wait for Node, whose queue must not run dry
	}
	for range workers {
		go func() {
			for j := range jobs {
				j.result = c.build(j.key, j.previous)
				results <- j
			}
		}()
	}
	for running := 0; running+len(c.queue) > 0; running-- {
		for ; len(c.queue) > 0 && running < backlog; running++ {
			jobs <- c.take()
		}
		j := <-results
		c.commit(j.node, j.result)
	}
}

func (c *crawl) commit(n *node, d draft) {
	m, previous := d.module, n.module
	m.ID, m.Path, m.Deps = n.id, c.pathOf(n.key), make([]string, len(d.keys))
	if m.Path == m.ID {
		m.Path = m.ID // one string, not two
	}
	deps := make([]*node, 0, len(d.keys))
	for i, key := range d.keys {
		kind := m.Record.Imports[i].Kind
		switch {
		case key == load.Key{}:
		case kind == compiler.Accepted: // no edge: it only names one of the other imports
			if dep := c.byKey[key]; dep != nil {
				m.Deps[i] = dep.id
			}
		default:
			dep := c.nodeFor(key)
			m.Deps[i], deps = dep.id, append(deps, dep)
			if dep.module == nil && isEager(kind) {
				c.enqueue(dep)
			}
		}
	}
	if len(m.diagnostics) > 0 {
		deps = append(deps, n.deps...)
	} else {
		m.Version = version(m, d.digest)
	}
	c.released = append(c.released, c.setDeps(n, unique(deps))...)
	c.setModule(n, m)

	c.built = append(c.built, n)
	c.builds.Add(1)
	if previous == nil || previous.Version != m.Version {
		c.changed = append(c.changed, n.id)
	}
	if previous != nil && (previous.Version != m.Version || !slices.EqualFunc(previous.diagnostics, m.diagnostics, diagnostic.Same)) {
		c.edited = append(c.edited, n.id)
	}
	if previous != nil && !sameExports(previous, m) {
		c.reshaped = append(c.reshaped, n)
	}
}

func unique(nodes []*node) []*node {
	const short = 16 // below this, searching beats a map
	kept := nodes[:0]
	var seen nodeSet
	if len(nodes) > short {
		seen = make(nodeSet, len(nodes))
	}
	for _, n := range nodes {
		if _, ok := seen[n]; ok || seen == nil && slices.Contains(kept, n) {
			continue
		}
		if kept = append(kept, n); seen != nil {
			seen.add(n)
		}
	}
	return kept
}
