package hmr

import (
	"cmp"
	"reflect"
	"slices"
	"strings"
	"time"

	"devserver/internal/bundler"
	"devserver/internal/diagnostic"
)

// UnfinishedGrace is how long an error that a half-written file would cause is kept back.
const UnfinishedGrace = 300 * time.Millisecond

// doubt is a list of errors that the rest of a save may yet mend. Only the
// news of them waits: the graph has them, so nothing faulty runs meanwhile.
type doubt struct {
	patience time.Duration
	list     diagnostic.List
	timer    *time.Timer
	isOver   bool
}

// SetPatience replaces UnfinishedGrace, unless it is 0. Call it before serving.
func (h *Hub) SetPatience(patience time.Duration) { h.doubt.patience = patience }

// keepsBack reports whether the errors must wait, and then passes them on later.
func (h *Hub) keepsBack(view bundler.View, list diagnostic.List) bool {
	d := &h.doubt
	if d.timer != nil {
		if !d.isOver && reflect.DeepEqual(list, d.list) {
			return true
		}
		d.timer.Stop()
	}
	isOver := d.isOver
	*d = doubt{patience: d.patience}
	isDoubted := func(fault diagnostic.Diagnostic) bool {
		isShown := slices.ContainsFunc(h.diagnostics, func(shown diagnostic.Diagnostic) bool { return reflect.DeepEqual(shown, fault) })
		return !isShown && (isAtTheEnd(fault) || view.MayBeUnfinished())
	}
	if isOver || len(h.tabs) == 0 || !slices.ContainsFunc(list, isDoubted) {
		return false
	}
	var timer *time.Timer
	timer = time.AfterFunc(cmp.Or(d.patience, UnfinishedGrace), func() {
		h.graph.With(func(view bundler.View) {
			if d.timer == timer {
				d.isOver = true
				h.pass(view, bundler.Change{Began: time.Now()})
			}
		})
	})
	d.list, d.timer = list, timer
	return true
}

// isAtTheEnd reports whether an error has no place, or no text after its line.
// A parser faults a file that is cut short where it ends, or where its last token starts.
func isAtTheEnd(fault diagnostic.Diagnostic) bool {
	return len(fault.Frame) == 0 || fault.Frame[len(fault.Frame)-1].Number <= fault.Line || strings.HasPrefix(fault.Message, "Unterminated")
}
