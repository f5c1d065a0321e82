package hmr

import (
	"maps"
	"slices"
	"strings"
	"time"

	"devserver/internal/bundler"
	"devserver/internal/terminal"
)

// catchUp sends a tab whatever it is owed and can safely run.
func (h *Hub) catchUp(t *tab, view bundler.View, began time.Time) {
	if t.toldToReload || !t.blocked && len(t.pending)+len(t.refused) == 0 {
		return
	}
	d := delivery{Hub: h, tab: t, view: view, faulty: view.Faulty(), began: began, edit: began}
	switch page := view.Module(t.page); {
	case page == nil:
		d.reload(terminal.Update{Reason: "the page is gone"}, []string{t.page})
	case t.blocked:
		d.reload(terminal.Update{Reason: "its errors are fixed"}, []string{t.page})
	case page.Version != t.running[t.page].Version && d.reload(terminal.Update{Reason: "the page changed"}, []string{t.page}):
	default:
		d.sendChanges()
		t.refused = slices.DeleteFunc(t.refused, d.answer)
	}
}

// delivery is one attempt to bring one tab up to date.
type delivery struct {
	*Hub
	tab    *tab
	view   bundler.View
	faulty map[string]bool
	began  time.Time

	// edit is when the edit began that the history files this under, and refusals are those that it has met.
	edit       time.Time
	refusals   []Refusal
	isDeclined bool
}

func (d *delivery) sendChanges() {
	t := d.tab
	maps.DeleteFunc(t.pending, func(id string, _ bool) bool {
		m := d.view.Module(id)
		return m == nil || m.Version == t.running[id].Version
	})
	changed := slices.DeleteFunc(slices.Sorted(maps.Keys(t.pending)), func(id string) bool { return id == t.page })
	d.spreadFaults(changed)
	changed = slices.DeleteFunc(changed, func(id string) bool { return d.faulty[id] })
	if len(changed) > 0 {
		d.deliver(Search(t.graph(d.view, nil), changed), changed, Update{}, "")
	}
}

// answer resumes the search after a refusal, and reports whether that is done.
func (d *delivery) answer(request Invalidate) bool {
	var refused []string
	reason := ""
	for _, refusal := range request.Refusals {
		if d.view.Module(refusal.ID) != nil && d.tab.running[refusal.ID] != nil {
			refused, reason = append(refused, refusal.ID), refusal.Message
		}
	}
	refusals := slices.Concat(request.Earlier, request.Refusals)
	d.edit, d.refusals = request.edit, refusals
	plan := Resume(d.tab.graph(d.view, refusals), refused, request.Fresh)
	return d.deliver(plan, refused, Update{Refusals: refusals}, reason)
}

// spreadFaults marks as faulty each changed module that would bring a faulty
// one into the tab with it.
func (d *delivery) spreadFaults(changed []string) {
	if len(d.faulty) == 0 {
		return
	}
	neededBy := map[string][]string{}
	for _, m := range d.lacking(changed) {
		for id := range m.Needs() {
			if !d.isCurrent(id) {
				neededBy[id] = append(neededBy[id], m.ID)
			}
		}
	}
	for queue := slices.Collect(maps.Keys(d.faulty)); len(queue) > 0; queue = queue[1:] {
		for _, id := range neededBy[queue[0]] {
			if !d.faulty[id] {
				d.faulty[id], queue = true, append(queue, id)
			}
		}
	}
}

func (d *delivery) isCurrent(id string) bool {
	running, m := d.tab.running[id], d.view.Module(id)
	return m == nil || running != nil && running.Version == m.Version
}

// lacking returns those of ids, and of all that they need, whose current version the tab does not have.
func (d *delivery) lacking(ids []string) []*bundler.Module {
	var modules []*bundler.Module
	seen := map[string]bool{}
	visit := func(id string) {
		if !seen[id] && !d.isCurrent(id) {
			seen[id], modules = true, append(modules, d.view.Module(id))
		}
	}
	for _, id := range ids {
		visit(id)
	}
	for i := 0; i < len(modules); i++ {
		for id := range modules[i].Needs() {
			visit(id)
		}
	}
	return modules
}

// deliver carries out a plan for some modules, unless it has to wait for a fix.
func (d *delivery) deliver(plan Plan, causes []string, update Update, reason string) bool {
	line := terminal.Update{Files: d.names(causes), Reason: reason}
	if plan.Unaccepted != nil {
		if d.isDeclined = plan.Declined; plan.Declined {
			line.Reason = "a module declines the change"
		} else if reason == "" {
			line.Reason = "no module accepts the change"
		}
		return d.reload(line, plan.Unaccepted)
	}
	if slices.ContainsFunc(plan.Stale, func(id string) bool { return d.faulty[id] }) {
		return false
	}
	t := d.tab
	if modules := d.lacking(plan.Stale); len(modules) > 0 {
		var code strings.Builder
		chunk := d.view.Update(modules)
		chunk.Write(&code, bundler.AsEval)
		update.Chunk, update.Code = chunk.Name, code.String()
		for _, m := range modules {
			t.running[m.ID] = m
			delete(t.pending, m.ID)
		}
	}
	t.updates++
	update.Number, update.Stale, update.Boundaries = t.updates, plan.Stale, plan.Boundaries
	update.Files, update.Took = line.Files, time.Since(d.began).Milliseconds()
	t.send(update)

	for _, boundary := range plan.Boundaries {
		line.Boundaries = append(line.Boundaries, d.name(boundary.ID))
	}
	if line.Took = time.Since(d.began); len(line.Boundaries) > 0 {
		d.print(line)
	}
	d.recordUpdate(plan)
	return true
}

// reload tells the tab to reload, unless the page would then not run. chain
// leads from the cause to the page.
func (d *delivery) reload(line terminal.Update, chain []string) bool {
	if d.view.IsBlocked(d.tab.page) {
		return false
	}
	line.IsReload, line.Files, line.Took = true, d.names(chain[:1]), time.Since(d.began)
	if len(chain) > 1 {
		line.Chain = d.names(chain)
	}
	d.tab.toldToReload = true
	d.tab.send(Reload{Reason: line.Reason, File: chain[0]})
	line.Story, _ = d.dashboard.Load().(string)
	d.print(line)
	d.recordReload(line.Reason, chain)
	return true
}

func (d *delivery) name(id string) string {
	if m := d.view.Module(id); m != nil {
		return m.Name()
	}
	return strings.TrimPrefix(id, "/")
}

func (d *delivery) names(ids []string) []string {
	names := make([]string, len(ids))
	for i, id := range ids {
		names[i] = d.name(id)
	}
	return names
}
