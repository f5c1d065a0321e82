package history

import (
	"context"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestOneEditInSeveralTabsIsOneEntry(t *testing.T) {
	h, began := New(), time.Now().Add(time.Second)
	h.Edited(began, []Link{{ID: "/a.js"}}, 1)
	h.Add(began, 1, Step{Kind: Updated})
	h.Add(began.Add(time.Second), 1, Step{Kind: Held})
	h.Add(began, 2, Step{Kind: Updated})
	h.Add(began, 3, Step{Kind: Reloaded})

	entries := h.After(t.Context(), 0).Entries
	if len(entries) != 3 || entries[0].Steps[0].Kind != Held {
		t.Fatalf("got %+v", entries)
	}
	if steps := entries[1].Steps; len(steps) != 2 || steps[0].Tabs != 2 || steps[1].Tabs != 1 {
		t.Errorf("got %+v", steps)
	}
}

func TestEverythingIsBounded(t *testing.T) {
	h, began := New(), time.Now()
	for range 2 * maxEntries {
		began = began.Add(time.Second)
		h.Edited(began, make([]Link, 100), 100)
	}
	paths := make([][]Link, 100)
	paths[0] = make([]Link, 1000)
	for i := range 100 {
		h.Add(began, 1, Step{Kind: Updated, Reran: i})
	}
	h.Add(began, 1, Step{Kind: Reloaded, Reason: strings.Repeat("é", 1<<20), Paths: paths})

	entries := h.After(t.Context(), 0).Entries
	e := entries[0]
	if len(entries) != maxEntries || len(e.Files) != MaxListed || e.FileCount != 100 || len(e.Steps) != maxSteps {
		t.Fatalf("%d entries, the last with %d of %d files and %d steps", len(entries), len(e.Files), e.FileCount, len(e.Steps))
	}
	last := e.Steps[maxSteps-1]
	if last.Kind != Reloaded || len(last.Reason) > maxText+len("…") || len(last.Paths) != MaxListed || last.PathCount != 100 || len(last.Paths[0]) != 25 {
		t.Errorf("got %+v", last)
	}
}

func TestAReaderWaitsForNews(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		h := New()
		seen := h.After(t.Context(), 0).Revision
		got := make(chan Snapshot, 1)
		go func() { got <- h.After(t.Context(), seen) }()
		if time.Sleep(time.Hour); len(got) > 0 { // on the test's own clock
			t.Fatal("it answered with no news")
		}
		h.Add(time.Now(), 0, Step{Kind: Restarted})
		news := <-got
		if len(news.Entries) != 2 {
			t.Errorf("got %+v", news)
		}
		gone, cancel := context.WithCancel(t.Context())
		cancel()
		h.After(gone, news.Revision) // the test fails as a deadlock if this waits
	})
}
