package watch

import (
	"cmp"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"time"

	"devserver/internal/disk"
)

const (
	// How long after the last event a file that is still gone, or still empty,
	// is believed to be meant so, and a tool that replaces many files to be done.
	goneGrace  = 100 * time.Millisecond
	emptyGrace = 300 * time.Millisecond
	bulkGrace  = 200 * time.Millisecond
	// bulkFiles is how many files in use make a waiting batch a tool's work, not a save.
	bulkFiles = 4
	// longestWait bounds the wait when events never stop.
	longestWait = 2 * time.Second
)

// gathering is a batch that has not settled yet.
type gathering struct {
	Batch
	first time.Time
	paths map[string]bool
	// awaited holds the folders that were watched, and may be about to come back.
	awaited           map[string]bool
	hasWaited, isBulk bool
}

// Run calls apply with each batch until the watcher is closed. matters tells
// the files that are in use from those that editors make and remove in passing.
func (w *Watcher) Run(matters func(file string) bool, apply func(Batch)) {
	var g *gathering
	var timeout <-chan time.Time
	for {
		select {
		case <-w.closed:
			return
		case <-w.wake:
		case <-timeout:
		}
		if g == nil {
			g = &gathering{first: time.Now(), paths: map[string]bool{}, awaited: map[string]bool{}}
		}
		w.gather(g)
		if wait := w.wait(g, matters); wait > 0 {
			g.hasWaited, timeout = true, time.After(wait)
			continue
		}
		if len(g.paths) > 0 || g.Lost {
			g.Paths = slices.Sorted(maps.Keys(g.paths))
			apply(g.Batch)
		}
		g, timeout = nil, nil
	}
}

// gather takes in the events so far. It watches a replaced folder again as soon
// as it is back, since only its events tell when it is full.
func (w *Watcher) gather(g *gathering) {
	replaced := map[string]bool{}
	w.mu.Lock()
	for path, isFolder := range w.paths {
		if g.paths[path] = true; isFolder {
			replaced[path] = true
		}
	}
	lost := w.lost
	g.Lost, w.lost = g.Lost || lost, false
	if w.last.After(g.Began) {
		g.Began = w.last
	}
	clear(w.paths)
	w.mu.Unlock()

	if lost || len(replaced) > 0 {
		g.isBulk = true
		for _, folder := range w.release(func(folder string) bool { return lost || isUnder(replaced, folder) }) {
			g.awaited[folder] = true
		}
	}
	for folder := range g.awaited {
		if isRealFolder(folder) && w.add(folder) {
			delete(g.awaited, folder)
			g.Began = time.Now()
		}
	}
}

// isRealFolder is false behind a symlink, where a watch would take the events of the target's own path.
func isRealFolder(path string) bool {
	if info, err := os.Lstat(path); err != nil || !info.IsDir() {
		return false
	}
	real, err := filepath.EvalSymlinks(path)
	return err == nil && real == path
}

func isUnder(folders map[string]bool, path string) bool {
	for dir := range disk.Ancestors(path) {
		if folders[dir] {
			return true
		}
	}
	return false
}

// wait is how much longer the batch must stay quiet before it can be believed.
func (w *Watcher) wait(g *gathering, matters func(file string) bool) time.Duration {
	if g.hasWaited && !g.isBulk && len(g.paths) >= bulkFiles {
		used := 0
		for path := range g.paths {
			if matters(path) {
				used++
			}
		}
		g.isBulk = used >= bulkFiles
	}
	left := func(quiet time.Duration) time.Duration {
		quiet = cmp.Or(w.options.Patience, quiet)
		if w.sources.isPolling() {
			quiet += w.sources.interval // the rest of the save is seen a round late
		}
		return min(time.Until(g.Began.Add(quiet)), time.Until(g.first.Add(longestWait+quiet)))
	}
	if g.isBulk {
		if wait := left(bulkGrace); wait > 0 {
			return wait
		}
	}
	var quiet time.Duration
	if quiet, g.Filled = grace(g.paths, matters); quiet > 0 {
		return left(quiet)
	}
	return 0
}

// grace is the quiet that the state of the files asks for. It also returns the files that have content.
func grace(paths map[string]bool, matters func(file string) bool) (wait time.Duration, filled []string) {
	for path := range paths {
		switch info, err := os.Stat(path); {
		case err != nil && matters(path):
			wait = max(wait, goneGrace)
		case err != nil || !info.Mode().IsRegular():
		case info.Size() > 0:
			filled = append(filled, path)
		case matters(path):
			wait = emptyGrace
		}
	}
	slices.Sort(filled)
	return wait, filled
}
