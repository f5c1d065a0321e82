package hmr

import (
	"slices"

	"devserver/internal/bundler"
	"devserver/internal/diagnostic"
)

// ShowConfigProblems puts errors of the config before those of the graph. They hold back no update.
func (h *Hub) ShowConfigProblems(list diagnostic.List) {
	h.graph.With(func(bundler.View) {
		h.configProblems = list
		for t := range h.tabs {
			t.send(h.shown())
		}
	})
}

func (h *Hub) shown() Diagnostics {
	return Diagnostics{slices.Concat(h.configProblems, h.pluginProblems, h.diagnostics)}
}
