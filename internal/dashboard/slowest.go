package dashboard

import (
	"cmp"
	"errors"
	"net/http"
	"path/filepath"
	"slices"
	"time"

	"devserver/internal/bundler"
	"devserver/internal/load"
)

const maxSlowest = 30

// Slowest is where building took its time, in milliseconds.
type Slowest struct {
	Modules []Timed `json:"modules,omitempty"`
	// Count is how many modules are built.
	Count   int    `json:"count"`
	Plugins []Cost `json:"plugins,omitempty"`
	// Problem says why the time in plugins is missing.
	Problem string `json:"problem"`
}

// Timed is a module's last build.
type Timed struct {
	ID   string  `json:"id"`
	Name string  `json:"name"`
	Took float64 `json:"took"`
	// Plugin is the one that spent most on it, and PluginTook is how much.
	Plugin     string  `json:"plugin"`
	PluginTook float64 `json:"pluginTook"`
}

// Cost is the total of a plugin, or of a compiler that runs in Node.
type Cost struct {
	Name  string  `json:"name"`
	Took  float64 `json:"took"`
	Calls int     `json:"calls"`
}

// nodeCosts is what the helper has measured. helper/costs.ts has the same shape.
type nodeCosts struct {
	Plugins []Cost
	// Modules holds, by the ID that plugins know, the time of each in the module's last build.
	Modules map[string]map[string]float64
}

func (d *Dashboard) serveSlowest(w http.ResponseWriter, _ *http.Request) {
	var built []*bundler.Module
	d.graph.With(func(view bundler.View) {
		for id := range view.IDs() {
			if m := view.Module(id); m != nil {
				built = append(built, m)
			}
		}
	})
	costs, err := d.nodeCosts()
	slowest := Slowest{Modules: d.retimer.slowest(built, costs, maxSlowest), Count: len(built), Plugins: costs.Plugins}
	if err != nil {
		slowest.Problem = "The time in Node is left out: " + err.Error()
	}
	slices.SortFunc(slowest.Plugins, func(a, b Cost) int { return cmp.Compare(b.Took, a.Took) })
	writeJSON(w, slowest)
}

// nodeCosts never starts Node, and does not wait long, since a hook may be keeping it busy.
func (d *Dashboard) nodeCosts() (nodeCosts, error) {
	var costs nodeCosts
	done := make(chan error, 1)
	go func() { done <- d.config.Helper.AskIfRunning("costs", &costs) }()
	select {
	case err := <-done:
		return costs, err
	case <-time.After(3 * time.Second):
		return nodeCosts{}, errors.New("it is busy")
	}
}

// timeOf joins the time that a module took in Go to the time that it took in Node.
func timeOf(m *bundler.Module, inGo time.Duration, costs nodeCosts) Timed {
	timed := Timed{ID: m.ID, Name: bundler.Label(m.Path)}
	inNode, wasInNode := costs.Modules[m.Key.PluginID()]
	if !wasInNode && load.IsStyle(m.Key.File) { // style tools know a sheet without its query
		inNode, wasInNode = costs.Modules[filepath.ToSlash(m.Key.File)]
	}
	if m.Cost.OmitsLoading || !wasInNode { // else it holds the time in Node, the wait for it, and little more
		timed.Took = inGo.Seconds() * 1000
	}
	for name, took := range inNode {
		if timed.Took += took; took > timed.PluginTook {
			timed.Plugin, timed.PluginTook = name, took
		}
	}
	return timed
}
