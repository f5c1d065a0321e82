// Package watch turns file events into settled batches of changed paths.
//
// Invariants:
//   - An ordinary save is passed on at once; there is no debounce.
//   - A batch waits only while a file that matters is gone or empty, as it is
//     for a moment in the middle of many editors' saves, or while folders are
//     being replaced, and never for long.
//   - Events are always drained, however long a batch takes to apply.
//   - A folder that the system cannot watch is polled. While none is, no timer runs.
package watch

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"sync"
	"time"

	"github.com/fsnotify/fsnotify"

	"devserver/internal/disk"
)

// Options are the user's settings. The zero value gives the defaults.
type Options struct {
	// Off watches nothing.
	Off bool
	// Poll polls every folder, each Interval.
	Poll     bool
	Interval time.Duration
	// Patience replaces each time for which an unfinished save is awaited.
	Patience time.Duration
	// Ignores, if not nil, tells the paths whose changes are dropped.
	Ignores func(path string) bool
}

// Batch is a set of paths that may have changed.
type Batch struct {
	Paths []string
	// Filled is those of them that were files with content as the batch settled.
	Filled []string
	// Lost is set when events were dropped, so that anything may have changed.
	Lost bool
	// Began is when its last save came.
	Began time.Time
}

// Watcher watches single folders, not their subfolders.
type Watcher struct {
	options Options
	system  system
	warn    func(error)
	warned  sync.Once
	wake    chan struct{}
	closed  chan struct{}
	closing sync.Once
	// Packages are many and seldom change, so they are polled apart and less often.
	sources, packages *poller

	// adding orders the changes to what is watched. Events are noted without it.
	adding      sync.Mutex
	descriptors descriptors

	mu      sync.Mutex
	folders map[string]bool // true for one that is polled
	paths   map[string]bool // true for a folder that was being watched
	lost    bool
	last    time.Time
}

// New returns a watcher that watches nothing yet. It calls warn once, if it
// ever has to poll without being asked to.
func New(options Options, warn func(error)) *Watcher {
	if options.Off || options.Poll {
		return newWatcher(options, system{close: func() error { return nil }}, warn)
	}
	return newWatcher(options, openSystem(), warn)
}

func newWatcher(options Options, system system, warn func(error)) *Watcher {
	w := &Watcher{
		options: options, system: system, warn: warn, wake: make(chan struct{}, 1), closed: make(chan struct{}),
		descriptors: descriptors{limit: system.descriptors, held: map[string]int{}},
		folders:     map[string]bool{}, paths: map[string]bool{},
	}
	interval := cmp.Or(max(options.Interval, 0), defaultInterval)
	w.sources = &poller{interval: interval, rest: 4, changed: w.notePolled, closed: w.closed}
	w.packages = &poller{interval: max(interval, time.Second), rest: 50, changed: w.notePolled, closed: w.closed}
	go w.drain()
	return w
}

// Add watches a folder. It is safe for concurrent use.
func (w *Watcher) Add(folder string) { w.add(folder) }

// add reports whether the folder is now watched.
func (w *Watcher) add(folder string) bool {
	if w.options.Off || w.ignores(folder) {
		return false
	}
	w.adding.Lock()
	defer w.adding.Unlock()
	w.mu.Lock()
	isPolled := w.folders[folder]
	w.mu.Unlock()
	if isPolled {
		return true
	}
	var err error
	if !w.options.Poll {
		if err = w.listen(folder); errors.Is(err, os.ErrNotExist) || errors.Is(err, fsnotify.ErrClosed) {
			return false
		}
	}
	if isPolled = w.options.Poll || err != nil; isPolled && !w.pollerOf(folder).add(folder) {
		return false
	}
	if err != nil && !errors.Is(err, errLargePackage) {
		w.warned.Do(func() { w.warn(fmt.Errorf("polling for changes in %s and any folder like it: %w", folder, err)) })
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	w.folders[folder] = isPolled
	return true
}

// listen asks the system for a folder's events, or says why there will be none.
func (w *Watcher) listen(folder string) error {
	if kind := w.system.silentMount(folder); kind != "" {
		return fmt.Errorf("its mount (%s) may give no file events", kind)
	}
	err := w.descriptors.reserve(folder)
	if err == nil {
		err = w.system.add(folder)
	}
	if err != nil {
		w.unlisten(folder) // kqueue keeps what it had opened
	}
	return explain(err)
}

func (w *Watcher) unlisten(folder string) {
	_ = w.system.remove(folder) // the watch on a deleted folder is already gone
	w.descriptors.free(folder)
}

func (w *Watcher) pollerOf(folder string) *poller {
	if disk.InPackage(folder) {
		return w.packages
	}
	return w.sources
}

func (w *Watcher) ignores(path string) bool {
	return w.options.Ignores != nil && w.options.Ignores(path)
}

// release stops watching the stale folders, and returns them. A
// watch follows a moved folder but goes on reporting its old path.
func (w *Watcher) release(isStale func(folder string) bool) (released []string) {
	w.adding.Lock()
	defer w.adding.Unlock()
	stale := map[string]bool{}
	w.mu.Lock()
	for folder, isPolled := range w.folders {
		if isStale(folder) {
			delete(w.folders, folder)
			stale[folder] = isPolled
		}
	}
	w.mu.Unlock()
	for folder, isPolled := range stale {
		if released = append(released, folder); isPolled {
			w.pollerOf(folder).remove(folder)
		} else {
			w.unlisten(folder)
		}
	}
	return released
}

// Close ends Run.
func (w *Watcher) Close() {
	w.closing.Do(func() {
		_ = w.system.close()
		close(w.closed)
	})
}

func (w *Watcher) drain() {
	for {
		select {
		case <-w.closed:
			return
		case event, ok := <-w.system.events:
			if !ok {
				return
			}
			w.note(event)
		case _, ok := <-w.system.errors:
			if !ok {
				return
			}
			w.mu.Lock()
			w.lost, w.last = true, time.Now()
			w.mu.Unlock()
		}
		if len(w.system.events) == 0 {
			w.signal()
		}
	}
}

func (w *Watcher) signal() {
	select {
	case w.wake <- struct{}{}:
	default:
	}
}

func (w *Watcher) note(event fsnotify.Event) {
	if w.ignores(event.Name) {
		return
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	_, isFolder := w.folders[event.Name]
	if isFolder && !event.Has(fsnotify.Create|fsnotify.Remove|fsnotify.Rename) {
		return // some systems report a write to a folder for each change in it
	}
	w.paths[event.Name], w.last = w.paths[event.Name] || isFolder, time.Now()
}

func (w *Watcher) notePolled(paths []string) {
	for _, path := range paths {
		w.note(fsnotify.Event{Name: path, Op: fsnotify.Create})
	}
	w.signal()
}
