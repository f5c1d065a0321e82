package resolve

import (
	"fmt"
	"path/filepath"
	"strings"

	"devserver/internal/diagnostic"
	"devserver/internal/disk"
	"devserver/internal/suggest"
)

// unresolved is a *diagnostic.Cause that looks for what was meant only when it
// is shown. Many failures never are: a plugin or another candidate answers.
type unresolved struct {
	*diagnostic.Cause
	resolver *Resolver
	request  request
}

// As gives the cause, with a guess as its first note.
func (u *unresolved) As(target any) bool {
	cause, ok := target.(**diagnostic.Cause)
	if !ok {
		return false
	}
	*cause = u.Cause
	const slips = 2 // parts of one specifier that may be wrong
	path, query := SplitQuery(u.request.specifier)
	if guess := u.resolver.guess(path, u.request, slips); guess != "" {
		*cause = &diagnostic.Cause{Message: u.Message, Notes: append([]string{suggest.Question(guess + query)}, u.Notes...)}
	}
	return true
}

func (s *search) failure(specifier, aliased string) *diagnostic.Cause {
	err := &diagnostic.Cause{Message: fmt.Sprintf("Cannot resolve %q", specifier)}
	if aliased != specifier {
		err.Notes = append(err.Notes, fmt.Sprintf("An alias makes it %q", aliased))
	}
	if s.cause != "" {
		err.Notes = append(err.Notes, s.cause)
		return err
	}
	for _, path := range s.tried {
		note := "Tried " + disk.Shown(s.config.Root, path)
		if extensions := s.extensions(); len(extensions) > 0 && filepath.Ext(path) == "" {
			note += " with " + strings.Join(extensions, ", ")
		}
		if actual := s.inOtherCase(path); actual != "" {
			note = fmt.Sprintf("The letter case differs from that of %s", disk.Shown(s.config.Root, actual))
		}
		err.Notes = append(err.Notes, note)
	}
	return err
}

// inOtherCase finds a file or folder that path would lead to if letter case were ignored.
func (s *search) inOtherCase(path string) string {
	for missing := range disk.Ancestors(path) {
		dir, want := filepath.Dir(missing), filepath.Base(missing)
		if kind, _ := s.disk.Probe(dir); kind != disk.Folder {
			continue
		}
		for name := range s.disk.Entries(dir) {
			stem := strings.TrimSuffix(name, filepath.Ext(name))
			if name != want && stem != want && (strings.EqualFold(name, want) || strings.EqualFold(stem, want)) {
				return filepath.Join(dir, name)
			}
		}
		break
	}
	return ""
}
