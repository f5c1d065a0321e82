package bundler

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"devserver/internal/disk/disktest"
)

func TestAFileTruncatedAfterItsBatchSettledKeepsItsModule(t *testing.T) {
	p := newTree(t, disktest.Files{"main.js": "export default 1"})
	graph, file, first := p.graph, filepath.Join(p.root, "main.js"), p.bundle().Root
	isKept := func() (kept bool) {
		graph.With(func(view View) { kept = view.Module(first.ID).Version == first.Version })
		return kept
	}
	p.must(os.Truncate(file, 0))

	if graph.Apply([]string{file}, time.Now(), file); !isKept() {
		t.Error("the middle of a save was applied")
	}
	if graph.Apply([]string{file}, time.Now()); isKept() {
		t.Error("a file that settled as empty was not applied")
	}
}
