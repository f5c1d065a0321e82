package hmr

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"devserver/internal/bundler"
	"devserver/internal/history"
	"devserver/internal/load"
)

// What the hub does is written to the history after it is sent, and costs no more than the paths that it names.

// PointTo sets the URL that the terminal gives for the story of a reload.
func (h *Hub) PointTo(url string) { h.dashboard.Store(url) }

func linkTo(view bundler.View, id string) history.Link {
	name := id
	if m := view.Module(id); m != nil {
		name = m.Path
	}
	return history.Link{ID: id, Name: bundler.Label(name)}
}

func (h *Hub) recordEdit(view bundler.View, change bundler.Change) {
	var files []history.Link
	for _, id := range change.Edited[:min(len(change.Edited), history.MaxListed)] {
		files = append(files, linkTo(view, id))
	}
	if len(files) > 0 {
		h.history.Edited(change.Began, files, len(change.Edited))
	}
}

// recordUnsent says why a tab that runs changed modules got nothing for them.
func (h *Hub) recordUnsent(t *tab, view bundler.View, change bundler.Change, wasUpdated bool) {
	isPending := func(id string) bool { return t.pending[id] }
	switch {
	case t.toldToReload:
	case slices.ContainsFunc(change.Modules, isPending), slices.ContainsFunc(change.Edited, isPending), t.blocked && len(change.Edited) > 0:
		h.recordHeld(t, view, change.Began)
	case !wasUpdated && slices.ContainsFunc(change.Modules, func(id string) bool { return t.running[id] != nil }):
		h.history.Add(change.Began, t.number, history.Step{Kind: history.Skipped, Reason: "the tab already runs this version"})
	}
}

func (h *Hub) recordHeld(t *tab, view bundler.View, began time.Time) {
	h.history.Add(began, t.number, history.Step{Kind: history.Held, Errors: history.Faults(view.Diagnostics())})
}

// editOf returns when the edit began that last ran a module again in the tab, or else now.
func (t *tab) editOf(id string, now time.Time) time.Time {
	const recent = 10 * time.Second // longer than a tab waits for a stuck update
	if began, ok := t.edits[id]; ok && now.Sub(began) < recent {
		return began
	}
	return now
}

func (h *Hub) recordRefusals(t *tab, view bundler.View, request Invalidate) {
	step := history.Step{Kind: history.Refused}
	for _, refusal := range request.Refusals {
		link := linkTo(view, refusal.ID)
		link.Note = cmp.Or(refusal.Message, "it called import.meta.hot.invalidate()")
		if refusal.Exports != nil {
			step.Reason = "only components are swapped, so other exports are better off in a file of their own"
		}
		step.Paths = append(step.Paths, []history.Link{link})
	}
	h.history.Add(request.edit, t.number, step)
}

func (h *Hub) recordOwnReload(t *tab, view bundler.View, news Reloading) {
	step := history.Step{Kind: history.Reloaded, Reason: news.Reason}
	if news.File != "" {
		step.Paths = [][]history.Link{{linkTo(view, news.File)}}
	}
	h.history.Add(t.editOf(news.File, time.Now()), t.number, step)
}

func (d *delivery) recordUpdate(plan Plan) {
	for _, id := range plan.Stale {
		d.tab.edits[id] = d.edit
	}
	step := history.Step{Kind: history.Updated, PathCount: len(plan.Boundaries), Reran: len(plan.Stale)}
	for _, boundary := range plan.Boundaries[:min(len(plan.Boundaries), history.MaxListed)] {
		chain := plan.pathTo(boundary)
		path := d.explain(chain)
		path[len(path)-1].Note = d.howItTakes(boundary)
		step.Paths = append(step.Paths, path)
	}
	d.history.Add(d.edit, d.tab.number, step)
}

func (d *delivery) recordReload(reason string, chain []string) {
	if d.refusals != nil && len(chain) > 1 { // the reason is the refusal's, which has a step of its own
		reason = "no module above it accepts the change"
	}
	path := d.explain(chain)
	step := history.Step{Kind: history.Reloaded, Reason: reason, Paths: [][]history.Link{path}}
	switch last := len(chain) - 1; {
	case d.isDeclined:
		step.Reason, path[last].Note = "a module declines the change", "declines it, with hot.decline()"
	case last > 0:
		path[last].Note = "the page, which only a reload runs again"
	default: // no search led to it
		step.Paths = nil
	}
	d.history.Add(d.edit, d.tab.number, step)
}

// explain says of each module of a chain but the last why the update went on from it.
func (d *delivery) explain(chain []string) []history.Link {
	path := make([]history.Link, len(chain))
	for i, id := range chain {
		if path[i] = linkTo(d.view, id); i+1 < len(chain) {
			path[i].Note = d.whyItPasses(id, chain[i+1])
		}
	}
	return path
}

func (d *delivery) whyItPasses(id, importer string) string {
	t, m := d.tab, d.view.Module(id)
	if m == nil || t.running[id] == nil {
		return ""
	}
	isLast, solid := importer == t.page, t.solidRefresh(d.view, id)
	switch {
	case slices.ContainsFunc(d.refusals, func(refusal Refusal) bool { return refusal.ID == id }):
		return "refused it"
	case strings.HasPrefix(m.Key.Query, load.WorkerQuery):
		return "a worker, which takes no updates"
	case solid.reloads:
		return "asks for a reload, with @refresh reload"
	case solid.leaks:
		return "renders an app that nothing takes down"
	case isLast && t.pinned[id]:
		return "was loaded by a computed URL, so no importer is known"
	case isLast && m.Record.Components:
		return "an entry, which would mount the app twice"
	case m.Record.Components || solid.swaps:
		return "has components, but its importer calls or extends an export"
	case t.accepts[id].Exports != nil || m.Record.Accepts.Exports != nil:
		return "does not accept all the exports that its importer uses"
	}
	return "no boundary: it exports no component and does not accept itself"
}

func (d *delivery) howItTakes(boundary Boundary) string {
	switch m := d.view.Module(boundary.ID); {
	case boundary.ID != boundary.Accepted:
		return "accepts this import"
	case m.Source.Kind == load.Style || m.Source.Kind == load.Sheet:
		return "styles, swapped in place"
	case m.Record.Components || solidRefreshOf(m).swaps:
		return "components, swapped in place"
	}
	return "accepts itself"
}
