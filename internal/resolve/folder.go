package resolve

import (
	"path/filepath"

	"devserver/internal/disk"
)

// absentName is that of no file.
const absentName = "devserver-absent-name"

// Folder finds the folder that the start of a specifier names, such as "@/pages/".
// It asks for a file in there and sees where that was looked for, so every
// way of mapping a specifier applies.
func (r *Resolver) Folder(prefix, dir string) (string, bool) {
	s := search{Resolver: r, kind: Import}
	s.specifier(r.Alias(prefix+absentName), dir)
	for _, path := range s.tried {
		if filepath.Base(path) != absentName {
			continue
		}
		if kind, real := r.disk.Probe(filepath.Dir(path)); kind == disk.Folder {
			return real, true
		}
	}
	return "", false
}
