package bundler

import (
	"os"
	"slices"

	"devserver/internal/load"
)

// saving tells when the next save has begun since the batch that is being
// applied settled. That save's own events are still to come.
type saving struct {
	filled []string
	isTorn bool // one of the filled files is gone
}

func (s saving) wasFilled(file string) bool {
	_, found := slices.BinarySearch(s.filled, file)
	return found
}

// MayBeUnfinished reports whether errors anywhere may come of a save that is under
// way: a file has just gone, or lacks an export, as when only its start is written.
func (v View) MayBeUnfinished() bool { return v.g.saving.isTorn || len(v.g.linkFaults) > 0 }

// compileSaved is compile, except that it does not take the moment between the
// next save's truncation and its write for a file that was emptied.
func (g *Graph) compileSaved(key load.Key, previous *Module) *Module {
	const rereads = 3 // a file with content may also compile to nothing
	m := g.compile(key, previous)
	for range rereads {
		if previous == nil || !isBlank(m) || !g.saving.wasFilled(key.File) {
			break
		}
		if info, err := os.Stat(key.File); err == nil && info.Size() == 0 {
			m = &Module{Key: key, Source: previous.Source, Record: previous.Record}
			if previous.Record == noRecord { // those of its imports are found again
				m.diagnostics = previous.diagnostics
			}
			break
		}
		m = g.compile(key, previous)
	}
	return m
}

func isBlank(m *Module) bool {
	return len(m.diagnostics) == 0 && m.Source.Page == nil && m.Source.Original() == "" && m.Source.CSS == ""
}
