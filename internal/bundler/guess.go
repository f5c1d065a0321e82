package bundler

import "devserver/internal/suggest"

// guess returns the note that names the export which a missing one is a slip for, if any.
func (l *linker) guess(want binding, result outcome) []string {
	if _, isBrokenReexport := l.reexport(want); result != absent || isBrokenReexport {
		return nil
	}
	if closest := suggest.Closest(want.name, l.ExportNames(want.module.ID)); closest != "" {
		return []string{suggest.Question(closest)}
	}
	return nil
}
