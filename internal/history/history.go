// Package history remembers what recent edits did to the open tabs. It lasts through restarts.
//
// Invariants:
//   - It is bounded, in entries and in the size of each.
//   - It holds copies of names and messages, so it keeps no module or source alive.
//   - An edit is known by the time that it began. All that follows from it, in any tab, is one entry.
//   - Nothing runs between changes: a reader waits on a channel.
package history

import (
	"context"
	"reflect"
	"slices"
	"strings"
	"sync"
	"time"
)

const (
	maxEntries = 200
	maxSteps   = 12
	maxText    = 500
	// MaxListed is how many files, paths or errors are kept of a list. The rest are counted.
	MaxListed = 8
)

// History is safe for concurrent use.
type History struct {
	mu      sync.Mutex
	entries []*Entry // oldest first
	made    int
	// revision starts at the clock, so that a reader of another process is never taken to be up to date.
	revision int64
	changed  chan struct{} // nil unless a reader waits
}

// New returns a history whose one entry is the start of the server.
func New() *History {
	now := time.Now()
	h := &History{revision: now.UnixMicro()}
	h.Add(now, 0, Step{Kind: Started})
	return h
}

// Edited notes the modules that an edit changed: the first few, and how many there are.
func (h *History) Edited(began time.Time, files []Link, count int) {
	h.change(began, func(e *Entry) {
		e.Files, e.FileCount = slices.Concat(e.Files, copyLinks(files)), e.FileCount+count
		e.Files = e.Files[:min(len(e.Files), MaxListed)]
	})
}

// Add notes a step that an edit led to in a tab, or in none if tab is 0.
func (h *History) Add(began time.Time, tab int, step Step) {
	step = step.detached()
	h.change(began, func(e *Entry) {
		i := slices.IndexFunc(e.Steps, func(other Step) bool {
			other.Tabs, other.lastTab = 0, 0
			return reflect.DeepEqual(other, step)
		})
		if i < 0 {
			if len(e.Steps) == maxSteps { // the last step is the outcome, so it always has room
				e.Steps = e.Steps[:maxSteps-1]
			}
			i, e.Steps = len(e.Steps), append(e.Steps, step)
		}
		if s := &e.Steps[i]; s.lastTab != tab {
			s.Tabs, s.lastTab = s.Tabs+1, tab
		}
	})
}

func (h *History) change(began time.Time, apply func(*Entry)) {
	h.mu.Lock()
	defer h.mu.Unlock()
	e := h.entryFor(began)
	apply(e)
	h.revision++
	e.Revision, e.Took = h.revision, time.Since(began).Seconds()*1000
	if h.changed != nil {
		close(h.changed)
		h.changed = nil
	}
}

func (h *History) entryFor(began time.Time) *Entry {
	for _, e := range slices.Backward(h.entries) {
		if e.began.Equal(began) {
			return e
		}
	}
	if len(h.entries) == maxEntries {
		h.entries = slices.Delete(h.entries, 0, 1)
	}
	h.made++
	e := &Entry{Number: h.made, At: began.UnixMilli(), began: began}
	h.entries = append(h.entries, e)
	return e
}

// After returns the history as soon as its revision is not the given one, or when ctx ends.
func (h *History) After(ctx context.Context, revision int64) Snapshot {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.revision == revision {
		if h.changed == nil {
			h.changed = make(chan struct{})
		}
		changed := h.changed
		h.mu.Unlock()
		select {
		case <-changed:
		case <-ctx.Done():
		}
		h.mu.Lock()
	}
	snapshot := Snapshot{Revision: h.revision}
	for _, e := range slices.Backward(h.entries) {
		entry := *e
		entry.Steps = slices.Clone(e.Steps)
		snapshot.Entries = append(snapshot.Entries, entry)
	}
	return snapshot
}

func copyText(text string) string {
	if len(text) > maxText {
		return strings.ToValidUTF8(text[:maxText], "") + "…"
	}
	return strings.Clone(text)
}
