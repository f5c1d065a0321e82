package bundler

import (
	"slices"
	"strings"
	"time"

	"devserver/internal/load"
)

// A worker takes no updates. When any module that it may run changes, the
// module that exports its URL gets a new version, which reloads the page.

// worker holds the version of each module that a running worker may have.
type worker map[*node]string

// Worker returns the bundle of a worker's script. path is that of the module
// that exports its URL, with the query.
func (g *Graph) Worker(path string) (Bundle, bool) {
	g.mu.Lock()
	defer g.mu.Unlock()
	for n, versions := range g.workers {
		if n.module != nil && n.module.Path == path && len(n.deps) > 0 {
			bundle := g.bundle(n.deps[0], nil)
			if bundle.Blocked {
				versions[n.deps[0]] = "" // it does not start, so any fix is news to it
			}
			return bundle, true
		}
	}
	return Bundle{}, false
}

// runBy returns the built modules of a worker and of those that it starts.
func (g *Graph) runBy(address *node) (nodes []*node) {
	seen := nodeSet{address: {}}
	for queue := []*node{address}; len(queue) > 0; queue = queue[1:] {
		for _, dep := range queue[0].deps {
			if _, ok := seen[dep]; ok || dep.module == nil {
				continue
			}
			seen.add(dep)
			if queue = append(queue, dep); g.workers[dep] == nil {
				nodes = append(nodes, dep)
			}
		}
	}
	return nodes
}

// noteWorkers records what the workers run, ahead of a batch.
func (g *Graph) noteWorkers(dirty nodeSet) {
	for address, versions := range g.workers {
		// A script that no worker has asked for may be running in some other way.
		if _, isEdited := dirty[address]; isEdited && address.key.Query == load.WorkerQuery+load.AnyWorker && len(g.runBy(address)) == 0 {
			g.loader.RetireWorker(address.key)
		}
		for _, n := range g.runBy(address) {
			if _, known := versions[n]; !known {
				versions[n] = n.module.Version
			}
		}
	}
}

// retireWorkers replaces each worker that a batch left out of date, unless its new code has errors.
func (g *Graph) retireWorkers(began time.Time) {
	var retired []*node
	for address, versions := range g.workers {
		switch {
		case address.module == nil: // no longer followed, though it may still run
			delete(g.workers, address)
			g.loader.RetireWorker(address.key)
		case versions.isStale() && !g.hasFault(g.runBy(address)):
			clear(versions)
			g.loader.RetireWorker(address.key)
			retired = append(retired, address)
		}
	}
	g.rebuild(retired, nil, began)
}

func (w worker) isStale() bool {
	for n, version := range w {
		if n.module == nil || n.module.Version != version {
			return true
		}
	}
	return false
}

func (g *Graph) hasFault(nodes []*node) bool {
	faulty := View{g}.Faulty()
	return slices.ContainsFunc(nodes, func(n *node) bool { return faulty[n.id] })
}

// followWorker starts to follow a node, if it exports a worker's URL.
func (g *Graph) followWorker(n *node) {
	if strings.HasPrefix(n.key.Query, load.WorkerQuery) && g.workers[n] == nil {
		g.workers[n] = worker{}
	}
}
