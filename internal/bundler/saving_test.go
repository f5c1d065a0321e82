package bundler

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"devserver/internal/config"
	"devserver/internal/disk/disktest"
	"devserver/internal/load"
)

func TestAFileTruncatedAfterItsBatchSettledKeepsItsModule(t *testing.T) {
	cfg, err := config.Load(t.Context(), config.Flags{Dir: disktest.Tree(t, disktest.Files{"a.js": "export default 1"})})
	if err != nil {
		t.Fatal(err)
	}
	defer cfg.Close()
	graph, err := New(cfg, nil)
	if err != nil {
		t.Fatal(err)
	}
	file := filepath.Join(cfg.Root, "a.js")
	first := graph.Open(load.Key{File: file}, nil).Root
	isKept := func() (kept bool) {
		graph.With(func(view View) { kept = view.Module(first.ID).Version == first.Version })
		return kept
	}
	if err := os.Truncate(file, 0); err != nil {
		t.Fatal(err)
	}

	if graph.Apply([]string{file}, time.Now(), file); !isKept() {
		t.Error("the middle of a save was applied")
	}
	if graph.Apply([]string{file}, time.Now()); isKept() {
		t.Error("a file that settled as empty was not applied")
	}
}
