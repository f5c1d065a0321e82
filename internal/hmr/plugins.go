package hmr

import (
	"maps"
	"slices"
	"time"

	"devserver/internal/bundler"
	"devserver/internal/diagnostic"
	"devserver/internal/history"
	"devserver/internal/terminal"
)

// Observer hears what plugins may want to. Its functions must not block.
type Observer struct {
	Changed func(bundler.View, bundler.Change)
	// Event gets each custom event of a tab, and its coming and going.
	Event func(tab int, event Custom)
}

// Observe sets the observer. Call it before serving.
func (h *Hub) Observe(observer Observer) { h.observer = &observer }

func (h *Hub) tell(t *tab, event Custom) {
	if h.observer != nil && t.page != "" {
		h.observer.Event(t.number, event)
	}
}

// eachTab visits one tab, or all of them if number is 0.
func (h *Hub) eachTab(number int, visit func(*tab, bundler.View)) {
	h.graph.With(func(view bundler.View) {
		for t := range h.tabs {
			if number == 0 || number == t.number {
				visit(t, view)
			}
		}
	})
}

// Send sends a custom event to one tab, or to all if tab is 0.
func (h *Hub) Send(number int, event Custom) {
	h.eachTab(number, func(t *tab, _ bundler.View) { t.send(event) })
}

// Reload is Send for a plugin's order to reload.
func (h *Hub) Reload(number int) {
	h.graph.With(func(bundler.View) { clear(h.printed) })
	began := time.Now()
	h.eachTab(number, func(t *tab, view bundler.View) {
		d := delivery{Hub: h, tab: t, view: view, began: began, edit: began}
		d.reload(terminal.Update{Reason: "a plugin asked for it"}, []string{t.page})
	})
}

// ShowPluginDiagnostics shows errors that are not the graph's, in place of those before. They hold back no update.
func (h *Hub) ShowPluginDiagnostics(list diagnostic.List) {
	h.graph.With(func(bundler.View) {
		if len(list)+len(h.pluginDiagnostics) == 0 {
			return
		}
		h.log.Diagnostics(list, h.pluginDiagnostics)
		h.pluginDiagnostics = list
		for t := range h.tabs {
			t.send(h.shown())
		}
	})
}

// Steer makes one update of all that change does to the graph. Tabs are not told
// of the muted modules, and run the rerun ones again. Calls must not overlap.
func (h *Hub) Steer(muted, rerun []string, began time.Time, change func()) {
	h.graph.With(func(bundler.View) { h.held = map[string]bool{} })
	change()
	h.graph.With(func(view bundler.View) {
		if slices.ContainsFunc(muted, func(id string) bool { return h.held[id] && !slices.Contains(rerun, id) }) {
			h.history.Add(began, 0, history.Step{Kind: history.Skipped, Reason: "a plugin took over the update"})
		}
		for _, id := range muted {
			delete(h.held, id)
		}
		ids := slices.AppendSeq(slices.Clone(rerun), maps.Keys(h.held))
		h.held = nil
		for t := range h.tabs {
			for _, id := range rerun {
				if running := t.running[id]; running != nil {
					outdated := *running
					outdated.Version = ""
					t.running[id] = &outdated
				}
			}
		}
		h.pass(view, bundler.Change{Modules: ids, Began: began})
	})
}
