package bundler

import (
	"time"

	"devserver/internal/load"
)

// Invalidate builds modules again although no file of theirs has changed.
func (g *Graph) Invalidate(ids []string, began time.Time) {
	g.mu.Lock()
	defer g.mu.Unlock()
	dirty := nodeSet{}
	for _, id := range ids {
		if n := g.byID[id]; n != nil && n.module != nil {
			dirty.add(n)
		}
	}
	g.refresh(dirty, began)
}

// InvalidatePage has plugins transform a page afresh.
func (g *Graph) InvalidatePage(file string) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.loader.ForgetPage(file)
	dirty := nodeSet{}
	dirty.add(g.byFile[file]...)
	g.refresh(dirty, time.Now())
}

// ModuleAtURL is Loader.ModuleAtURL.
func (g *Graph) ModuleAtURL(url string) (load.Key, bool) { return g.loader.ModuleAtURL(url) }

// Text loads a module without adding it to the graph, if server.fs allows.
func (g *Graph) Text(key load.Key) (string, error) {
	source, err := g.loadAllowed(key)
	return source.Script.Text + source.CSS, err
}
