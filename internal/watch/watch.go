// Package watch turns file events into settled batches of changed paths.
//
// Invariants:
//   - An ordinary save is passed on at once; there is no debounce.
//   - A batch waits only while a file that matters is gone or empty, as it is
//     for a moment in the middle of many editors' saves, and never for long.
//   - Events are always drained, however long a batch takes to apply.
package watch

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/fsnotify/fsnotify"

	"devserver/internal/disk"
)

const (
	// How long after the last event a file that is still gone, or still empty,
	// is believed to be meant so.
	goneGrace  = 100 * time.Millisecond
	emptyGrace = 300 * time.Millisecond
	// longestWait bounds the wait when events never stop.
	longestWait = 2 * time.Second
)

// Batch is a set of paths that may have changed.
type Batch struct {
	Paths []string
	// Lost is set when events were dropped, so that anything may have changed.
	Lost bool
	// Began is when its last save came.
	Began time.Time
}

// Watcher watches single folders, not their subfolders.
type Watcher struct {
	events *fsnotify.Watcher
	warn   func(error)
	wake   chan struct{}

	mu      sync.Mutex
	folders map[string]bool
	paths   map[string]bool // true for a folder that was being watched
	lost    bool
	last    time.Time
	warned  bool
}

// New returns a watcher that watches nothing yet. It calls warn once, if it
// ever fails to watch a folder.
func New(warn func(error)) (*Watcher, error) {
	events, err := fsnotify.NewBufferedWatcher(1024)
	if err != nil {
		return nil, fmt.Errorf("cannot watch files: %w", err)
	}
	w := &Watcher{events: events, warn: warn, wake: make(chan struct{}, 1), folders: map[string]bool{}, paths: map[string]bool{}}
	go w.drain()
	return w, nil
}

// Add watches a folder. It is safe for concurrent use.
func (w *Watcher) Add(folder string) {
	err := w.events.Add(folder)
	w.mu.Lock()
	defer w.mu.Unlock()
	if err == nil {
		w.folders[folder] = true
	} else if !w.warned && !errors.Is(err, os.ErrNotExist) && !errors.Is(err, fsnotify.ErrClosed) {
		w.warned = true
		w.warn(fmt.Errorf("cannot watch %s, so edits there will be missed: %w", folder, err))
	}
}

// Close ends Run.
func (w *Watcher) Close() { _ = w.events.Close() }

func (w *Watcher) drain() {
	defer close(w.wake)
	for {
		select {
		case event, ok := <-w.events.Events:
			if !ok {
				return
			}
			w.note(event)
		case _, ok := <-w.events.Errors:
			if !ok {
				return
			}
			w.mu.Lock()
			w.lost, w.last = true, time.Now()
			w.mu.Unlock()
		}
		if len(w.events.Events) == 0 {
			select {
			case w.wake <- struct{}{}:
			default:
			}
		}
	}
}

func (w *Watcher) note(event fsnotify.Event) {
	w.mu.Lock()
	defer w.mu.Unlock()
	isFolder := w.folders[event.Name]
	if isFolder && !event.Has(fsnotify.Create|fsnotify.Remove|fsnotify.Rename) {
		return // some systems report a write to a folder for each change in it
	}
	w.paths[event.Name], w.last = w.paths[event.Name] || isFolder, time.Now()
}

// Run calls apply with each batch until the watcher is closed. matters tells
// the files that are in use from those that editors make and remove in passing.
func (w *Watcher) Run(matters func(file string) bool, apply func(Batch)) {
	paths := map[string]bool{}
	var batch Batch
	var first time.Time
	var timeout <-chan time.Time
	for {
		select {
		case _, open := <-w.wake:
			if !open {
				return
			}
		case <-timeout:
		}
		if len(paths) == 0 {
			first = time.Now()
		}
		w.take(paths, &batch)
		if wait := min(time.Until(batch.Began.Add(grace(paths, matters))), time.Until(first.Add(longestWait))); wait > 0 {
			timeout = time.After(wait)
			continue
		}
		if len(paths) > 0 || batch.Lost {
			w.release(paths)
			batch.Paths = slices.Sorted(maps.Keys(paths))
			apply(batch)
		}
		paths, batch, timeout = map[string]bool{}, Batch{}, nil
	}
}

func (w *Watcher) take(paths map[string]bool, batch *Batch) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for path, isFolder := range w.paths {
		paths[path] = paths[path] || isFolder
	}
	batch.Lost, batch.Began = batch.Lost || w.lost, w.last
	w.lost = false
	clear(w.paths)
}

// grace is how long the paths must stay quiet before they can be believed.
func grace(paths map[string]bool, matters func(file string) bool) (wait time.Duration) {
	for path, isFolder := range paths {
		switch info, err := os.Stat(path); {
		case isFolder, err != nil && matters(path):
			wait = goneGrace
		case err == nil && info.Mode().IsRegular() && info.Size() == 0 && matters(path):
			return emptyGrace
		}
	}
	return wait
}

// release stops watching under each folder that was moved or replaced. A watch
// follows a moved folder but goes on reporting its old path; those that still
// matter are added again as the batch is applied.
func (w *Watcher) release(paths map[string]bool) {
	var stale []string
	w.mu.Lock()
	for path, isFolder := range paths {
		if !isFolder {
			continue
		}
		for folder := range w.folders {
			if disk.Within(path, folder) {
				delete(w.folders, folder)
				stale = append(stale, folder)
			}
		}
	}
	w.mu.Unlock()
	for _, folder := range stale {
		_ = w.events.Remove(folder) // the watch on a deleted folder is already gone
	}
}
