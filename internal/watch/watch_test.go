package watch

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"devserver/internal/disk/disktest"
)

func isSource(file string) bool { return strings.HasSuffix(file, ".js") }

func TestGrace(t *testing.T) {
	root := disktest.Tree(t, disktest.Files{"saved.js": "a", "empty.js": "", "empty.swp": ""})
	for name, want := range map[string]time.Duration{
		"saved.js": 0, "empty.swp": 0, "gone.swp": 0, "gone.js": goneGrace, "empty.js": emptyGrace,
	} {
		if got, _ := grace(map[string]bool{filepath.Join(root, name): false}, isSource); got != want {
			t.Errorf("%s waits %v, want %v", name, got, want)
		}
	}
}

func TestEveryKindOfChangeIsReported(t *testing.T) {
	t.Run("events", func(t *testing.T) { reportsEveryKind(t, Options{}) })
	t.Run("polling", func(t *testing.T) { reportsEveryKind(t, Options{Poll: true}) })
}

func reportsEveryKind(t *testing.T, options Options) {
	root := disktest.Tree(t, disktest.Files{"src/a.js": "a", "src/b.js": "b", "src/c.js": "c", "b.tmp": "new", "next/d.js": "d"})
	path := func(name string) string { return filepath.Join(root, name) }
	watcher := New(options, func(err error) { t.Log(err) })
	defer watcher.Close()
	watcher.Add(root)
	watcher.Add(path("src"))
	batches := make(chan Batch, 100)
	go watcher.Run(isSource, func(batch Batch) {
		batches <- batch
	})
	want := func(name string, errs ...error) {
		t.Helper()
		for _, err := range errs {
			if err != nil {
				t.Fatal(err)
			}
		}
		for timeout := time.After(20 * time.Second); ; {
			select {
			case batch := <-batches:
				if slices.Contains(batch.Paths, path(name)) {
					return
				}
			case <-timeout:
				t.Fatalf("no batch has %s", name)
			}
		}
	}

	want("src/a.js", os.WriteFile(path("src/a.js"), []byte("edited"), 0o644))
	want("src/b.js", os.Rename(path("b.tmp"), path("src/b.js")))
	want("src/c.js", os.Remove(path("src/c.js")))
	want("next", os.Rename(path("src"), path("old")), os.Rename(path("next"), path("src")))
	want("src/d.js", os.WriteFile(path("src/d.js"), []byte("edited"), 0o644))
}
