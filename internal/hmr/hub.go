// Package hmr keeps each connected tab up to date: it finds the boundaries of
// a change in the part of the graph that the tab runs, and sends the update.
//
// Invariants:
//   - What a tab runs is what the tab reported, or was sent. Any version that
//     differs from the graph's is pending until an update or a reload settles
//     it, so no edit is lost to a race or a dropped socket.
//   - Nothing faulty is sent and nothing reloads into an error: such a change
//     waits, and the tab keeps its state.
//   - The hub's state belongs to the graph's owner. Sending never blocks it.
package hmr

import (
	"encoding/json"
	"reflect"
	"slices"
	"sync/atomic"
	"time"

	"devserver/internal/bundler"
	"devserver/internal/diagnostic"
	"devserver/internal/history"
	"devserver/internal/terminal"
)

// Hub is the tabs of one graph.
type Hub struct {
	graph   *bundler.Graph
	log     *terminal.Log
	history *history.History
	// dashboard holds the URL of the page that shows the history.
	dashboard atomic.Value

	tabs                           map[*tab]struct{}
	diagnostics, configDiagnostics diagnostic.List
	// printed holds the lines of the current batch, which many tabs may share.
	printed map[string]bool
	doubt   doubt

	observer          *Observer
	pluginDiagnostics diagnostic.List
	greeted           int // tabs so far
	// held collects the changed modules while plugins steer an update.
	held map[string]bool
}

// NewHub returns a hub that follows the graph.
func NewHub(graph *bundler.Graph, log *terminal.Log, past *history.History) *Hub {
	h := &Hub{graph: graph, log: log, history: past, tabs: map[*tab]struct{}{}, printed: map[string]bool{}}
	graph.OnChange(h.changed)
	return h
}

// pass tells the tabs of a change.
func (h *Hub) pass(view bundler.View, change bundler.Change) {
	if len(change.Modules) > 0 {
		clear(h.printed)
	}
	for t := range h.tabs {
		for _, id := range change.Modules {
			if t.running[id] != nil {
				t.markPending(id)
			}
		}
		updates := t.updates
		h.catchUp(t, view, change.Began)
		h.recordUnsent(t, view, change, t.updates > updates)
	}
	list := view.Diagnostics()
	if h.keepsBack(view, list) || reflect.DeepEqual(list, h.diagnostics) {
		return
	}
	h.log.Diagnostics(list, h.diagnostics)
	h.diagnostics = list
	for t := range h.tabs {
		t.send(h.shown())
	}
}

// receive handles one message from a tab. It ignores one that it cannot read.
func (h *Hub) receive(t *tab, kind string, data []byte) {
	began := time.Now()
	switch kind {
	case "hello":
		handle(h, data, func(view bundler.View, hello Hello) {
			t.page, t.blocked = hello.ID, hello.Blocked
			t.runs(view, hello.ID, hello.Version)
			h.tabs[t] = struct{}{}
			t.send(h.shown())
			h.greeted++
			t.number = h.greeted
			h.tell(t, Custom{Event: "vite:client:connect"})
		})
	case "custom":
		handle(h, data, func(_ bundler.View, event Custom) { h.tell(t, event) })
	case "report":
		handle(h, data, func(view bundler.View, report Report) {
			t.note(view, report)
			h.catchUp(t, view, began)
		})
	case "invalidate":
		handle(h, data, func(view bundler.View, request Invalidate) {
			if len(request.Refusals) == 0 {
				return
			}
			request.edit = t.editOf(request.Refusals[0].ID, began)
			t.refused = append(t.refused, request)
			t.toldToReload = false
			h.recordRefusals(t, view, request)
			if h.catchUp(t, view, began); len(t.refused) > 0 && !t.toldToReload {
				h.recordHeld(t, view, request.edit)
			}
		})
	case "reloading":
		handle(h, data, func(view bundler.View, news Reloading) { h.recordOwnReload(t, view, news) })
	}
}

func handle[M any](h *Hub, data []byte, use func(bundler.View, M)) {
	var message M
	if json.Unmarshal(data, &message) == nil {
		h.graph.With(func(view bundler.View) { use(view, message) })
	}
}

func (h *Hub) print(line terminal.Update) {
	if key := line.Key(); !h.printed[key] {
		h.printed[key] = true
		h.log.Update(line)
	}
}

// ShowConfigDiagnostics puts errors of the config before those of the graph. They hold back no update.
func (h *Hub) ShowConfigDiagnostics(list diagnostic.List) {
	h.graph.With(func(bundler.View) {
		h.configDiagnostics = list
		for t := range h.tabs {
			t.send(h.shown())
		}
	})
}

func (h *Hub) shown() Diagnostics {
	return Diagnostics{slices.Concat(h.configDiagnostics, h.pluginDiagnostics, h.diagnostics)}
}

func (h *Hub) changed(view bundler.View, change bundler.Change) {
	if h.observer != nil {
		h.observer.Changed(view, change)
	}
	defer h.recordEdit(view, change)
	if h.held == nil {
		h.pass(view, change)
		return
	}
	for _, id := range change.Modules {
		h.held[id] = true
	}
}
