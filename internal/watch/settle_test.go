package watch

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	"github.com/fsnotify/fsnotify"

	"devserver/internal/disk/disktest"
)

// rig is a watcher of real files, with a made-up system and a clock that moves only in sleeps.
type rig struct {
	*Watcher
	t      *testing.T
	root   string
	events chan fsnotify.Event
	errors chan error

	watched  sync.Map
	batches  chan Batch
	warnings []string
}

func withRig(t *testing.T, files disktest.Files, alter func(*system), test func(*rig)) {
	root := disktest.Tree(t, files)
	synctest.Test(t, func(t *testing.T) {
		r := &rig{t: t, root: root, events: make(chan fsnotify.Event), errors: make(chan error), batches: make(chan Batch, 1000)}
		s := system{
			events: r.events, errors: r.errors, close: func() error { return nil }, silentMount: func(string) string { return "" },
			add:    func(folder string) error { r.watched.Store(folder, true); return nil },
			remove: func(folder string) error { r.watched.Delete(folder); return nil },
		}
		if alter != nil {
			alter(&s)
		}
		r.Watcher = newWatcher(Options{}, s, func(err error) { r.warnings = append(r.warnings, err.Error()) })
		defer r.Close()
		r.Add(root)
		r.Add(r.path("src"))
		go r.Run(isSource, func(batch Batch) { r.batches <- batch })
		test(r)
	})
}

func (r *rig) path(name string) string { return filepath.Join(r.root, name) }

func (r *rig) isWatched(name string) bool {
	_, ok := r.watched.Load(r.path(name))
	return ok
}

// did gives the event of a change, if its folder is watched.
func (r *rig) did(name string, err error) {
	r.t.Helper()
	if err != nil {
		r.t.Fatal(err)
	}
	if r.isWatched(filepath.Dir(name)) {
		r.events <- fsnotify.Event{Name: r.path(name), Op: fsnotify.Create}
	}
	synctest.Wait()
}

func (r *rig) write(name, text string) { r.did(name, os.WriteFile(r.path(name), []byte(text), 0o644)) }

// after wants so many batches once the time has passed, and returns the last.
func (r *rig) after(pause time.Duration, want int) (last Batch) {
	r.t.Helper()
	time.Sleep(pause)
	synctest.Wait()
	if got := len(r.batches); got != want {
		r.t.Fatalf("%d batches after %v, want %d", got, pause, want)
	}
	for range want {
		last = <-r.batches
	}
	return last
}

var oneSource = disktest.Files{"src/a.js": "a"}

func TestOnlyAnUnfinishedSaveWaits(t *testing.T) {
	withRig(t, oneSource, nil, func(r *rig) {
		r.write("src/a.js", "ordinary")
		r.after(0, 1)

		r.write("src/a.js", "")
		r.after(250*time.Millisecond, 0)
		r.write("src/a.js", "late")
		r.after(0, 1)

		r.did("src/a.js", os.Rename(r.path("src/a.js"), r.path("src/a.js~")))
		r.after(50*time.Millisecond, 0)
		r.write("src/a.js", "Vim")
		r.after(0, 1)

		r.write("src/a.js", "")
		r.after(emptyGrace, 1)
		if r.sources.isPolling() || r.packages.isPolling() || r.warnings != nil {
			t.Errorf("it polls, or warns: %q", r.warnings)
		}
	})
}

func TestASlowBranchSwitchIsOneBatch(t *testing.T) {
	withRig(t, oneSource, nil, func(r *rig) {
		r.did("src", os.RemoveAll(r.path("src")))
		r.after(50*time.Millisecond, 0)
		r.did("src", os.Mkdir(r.path("src"), 0o755))
		for i := range 100 {
			r.write(fmt.Sprintf("src/%d.js", i), "new")
			r.after(10*time.Millisecond, 0)
		}
		r.after(bulkGrace, 1)
		r.write("src/1.js", "edited")
		r.after(0, 1)
	})
}

func TestEndlessEventsDoNotHoldABatchForEver(t *testing.T) {
	withRig(t, oneSource, nil, func(r *rig) {
		r.write("src/a.js", "")
		for range 11 {
			r.after(200*time.Millisecond, 0)
			r.write("busy.log", "line")
		}
		r.after(100*time.Millisecond, 1)
	})
}

func TestAnOverflowRescansAndRenewsTheWatches(t *testing.T) {
	withRig(t, oneSource, nil, func(r *rig) {
		r.watched.Clear() // as if the folders were replaced while events were dropped
		r.errors <- fsnotify.ErrEventOverflow
		if batch := r.after(bulkGrace, 1); !batch.Lost || !r.isWatched("src") {
			t.Errorf("got %+v, and src is watched: %v", batch, r.isWatched("src"))
		}
	})
}

func TestWhatCannotBeWatchedIsPolled(t *testing.T) {
	for reason, alter := range map[string]func(*system){
		"max_user_watches": func(s *system) { s.add = func(string) error { return syscall.ENOSPC } },
		"mount (9p)":       func(s *system) { s.silentMount = func(string) string { return "9p" } },
		"ulimit -n":        func(s *system) { s.descriptors = 1 },
	} {
		withRig(t, oneSource, alter, func(r *rig) {
			r.after(time.Second, 0)
			r.write("src/a.js", "edited")
			if batch := r.after(defaultInterval, 1); !slices.Equal(batch.Paths, []string{r.path("src/a.js")}) {
				t.Errorf("%s: got %q", reason, batch.Paths)
			}
			if len(r.warnings) != 1 || !strings.Contains(r.warnings[0], reason) {
				t.Errorf("want one warning with %q, got %q", reason, r.warnings)
			}
		})
	}
}

func TestPollingSeesASecondSaveWithinOneTickOfTheClock(t *testing.T) {
	withRig(t, oneSource, func(s *system) { s.descriptors = 1 }, func(r *rig) {
		tick := time.Now()
		for _, text := range []string{"b", "c"} {
			r.write("src/a.js", text)
			r.did("src/a.js", os.Chtimes(r.path("src/a.js"), tick, tick))
			r.after(defaultInterval, 1)
		}
		r.after(2*coarsestClock, 0)
	})
}

func TestALargePackageTakesNoDescriptors(t *testing.T) {
	files := disktest.Files{"src/a.js": "a"}
	for i := range largePackageFolder + 1 {
		files[fmt.Sprintf("node_modules/icons/%d.js", i)] = "icon"
	}
	withRig(t, files, func(s *system) { s.descriptors = 10000 }, func(r *rig) {
		r.Add(r.path("node_modules/icons"))
		if r.isWatched("node_modules/icons") || !r.isWatched("src") || r.warnings != nil {
			t.Fatalf("%d descriptors are used; warnings: %q", r.descriptors.used, r.warnings)
		}
		r.write("node_modules/icons/7.js", "edited")
		r.after(time.Second, 1)
	})
}
