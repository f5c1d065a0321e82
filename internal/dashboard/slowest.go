package dashboard

import (
	"cmp"
	"context"
	"net/http"
	"slices"
	"time"

	"devserver/internal/bundler"
	"devserver/internal/plugin"
)

const maxSlowest = 30

// Slowest is where building took its time, in milliseconds.
type Slowest struct {
	Modules []Timed `json:"modules,omitempty"`
	// Count is how many modules are built.
	Count   int           `json:"count"`
	Plugins []plugin.Cost `json:"plugins,omitempty"`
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

func (d *Dashboard) serveSlowest(w http.ResponseWriter, r *http.Request) {
	var built []*bundler.Module
	d.graph.With(func(view bundler.View) {
		for id := range view.IDs() {
			if m := view.Module(id); m != nil {
				built = append(built, m)
			}
		}
	})
	hooks, err := d.hookCosts(r.Context())
	slowest := Slowest{Count: len(built), Plugins: hooks.Plugins}
	if err != nil {
		slowest.Problem = "The plugins gave no answer, so their time is left out: " + err.Error()
	}
	for _, m := range built {
		slowest.Modules = append(slowest.Modules, timeOf(m, hooks))
	}
	slices.SortFunc(slowest.Modules, func(a, b Timed) int { return cmp.Or(cmp.Compare(b.Took, a.Took), cmp.Compare(a.ID, b.ID)) })
	slices.SortFunc(slowest.Plugins, func(a, b plugin.Cost) int { return cmp.Compare(b.Took, a.Took) })
	slowest.Modules = slowest.Modules[:min(len(built), maxSlowest)]
	writeJSON(w, slowest)
}

// hookCosts does not wait long, since a hook may be keeping the helper busy.
func (d *Dashboard) hookCosts(ctx context.Context) (plugin.Costs, error) {
	ctx, cancel := context.WithTimeout(ctx, 3*time.Second)
	defer cancel()
	return d.config.Plugins.Costs(ctx)
}

func timeOf(m *bundler.Module, hooks plugin.Costs) Timed {
	timed := Timed{ID: m.ID, Name: bundler.Label(m.Path), Took: m.Cost.Took.Seconds() * 1000}
	for name, took := range hooks.Modules[m.Key.PluginID()] {
		if m.Cost.OmitsHooks {
			timed.Took += took
		}
		if took > timed.PluginTook {
			timed.Plugin, timed.PluginTook = name, took
		}
	}
	return timed
}
