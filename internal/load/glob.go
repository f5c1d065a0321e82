package load

import (
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"devserver/internal/disk"
)

// Glob names files by pattern. Patterns are absolute, with forward slashes; see GlobIn.
type Glob struct {
	Include, Exclude []string
	// Content makes an edit to a matching file count, not just its coming or going.
	Content bool
	// Exhaustive lets wildcards match node_modules and names that start with a dot.
	Exhaustive bool
	// IgnoreCase applies from the first wildcard on.
	IgnoreCase bool
}

var globEscaper = strings.NewReplacer(`\`, `\\`, "*", `\*`, "?", `\?`, "[", `\[`, "]", `\]`, "{", `\{`, "}", `\}`)

// GlobIn makes a pattern absolute. The folder's own name is taken literally.
func GlobIn(dir, pattern string) string {
	return path.Join(globEscaper.Replace(filepath.ToSlash(dir)), pattern)
}

// Search is one pattern of a Glob, and the folders that were read for it.
type Search struct {
	glob    Glob
	base    string            // the folder before the first wildcard
	pattern string            // the rest
	folders map[string]string // from a real path to the path below base
	found   map[string]bool   // by path below base
}

// Glob returns the files that match, sorted, and makes the source depend on
// the answer: it is loaded again when a match comes or goes, in a new folder too.
func (l *Loader) Glob(glob Glob, source *Source) []string {
	found := map[string]bool{}
	for _, pattern := range glob.Include {
		base, rest := doublestar.SplitPattern(pattern)
		s := Search{glob: glob, base: filepath.Clean(filepath.FromSlash(base)), pattern: rest, folders: map[string]string{}, found: map[string]bool{}}
		for dir := range disk.Ancestors(s.base) {
			if kind, _ := l.disk.Probe(dir); kind == disk.Folder {
				l.disk.Entries(dir) // a missing base is awaited in the nearest folder that exists
				break
			}
		}
		s.walk(l.disk, "", nil)
		for below := range s.found {
			found[filepath.Join(s.base, below)] = true
		}
		source.Searches = append(source.Searches, s)
	}
	return slices.Sorted(maps.Keys(found))
}

func (s *Search) walk(cache *disk.Cache, below string, parents []string) {
	kind, real := cache.Probe(filepath.Join(s.base, below))
	if kind != disk.Folder || slices.Contains(parents, real) { // a link may lead back up
		return
	}
	s.folders[real] = below
	for name, kind := range cache.Entries(real) {
		switch child := path.Join(below, name); {
		case kind == disk.Folder && s.enters(child):
			s.walk(cache, child, append(parents, real))
		case kind == disk.File && s.matches(child):
			s.found[child] = true
		}
	}
}

// skips reports whether a name is one that only a pattern which spells it out can match.
func (s *Search) skips(name string) bool {
	return !s.glob.Exhaustive && (name == "node_modules" && !strings.Contains(s.pattern, name) ||
		name[0] == '.' && !strings.Contains("/"+s.pattern, "/"+name[:2]) && !strings.Contains("/"+s.pattern, "/.*"))
}

func (s *Search) enters(below string) bool {
	if s.skips(path.Base(below)) || s.excludes(below, "/**") {
		return false
	}
	parts, names := strings.Split(s.pattern, "/"), strings.Split(below, "/")
	for i, name := range names {
		if strings.Contains(parts[i], "**") || !doublestar.ValidatePattern(parts[i]) { // or a slash within braces
			return true
		}
		if i == len(parts)-1 || !s.match(parts[i], name) {
			return false
		}
	}
	return true
}

func (s *Search) matches(below string) bool {
	return !s.skips(path.Base(below)) && s.match(s.pattern, below) && !s.excludes(below, "")
}

// excludes tries the exclusions that have that ending.
func (s *Search) excludes(below, ending string) bool {
	return slices.ContainsFunc(s.glob.Exclude, func(pattern string) bool {
		return strings.HasSuffix(pattern, ending) && s.match(pattern, path.Join(filepath.ToSlash(s.base), below))
	})
}

func (s *Search) match(pattern, name string) bool {
	if s.glob.IgnoreCase {
		pattern, name = strings.ToLower(pattern), strings.ToLower(name)
	}
	return doublestar.MatchUnvalidated(pattern, name)
}

// IsAffected reports whether a change at a real path calls for searching again.
func (s *Search) IsAffected(file string, change disk.Change) bool {
	if _, wasRead := s.folders[file]; change.Subtree && (wasRead || disk.Within(file, s.base)) {
		return true
	}
	below, ok := s.folders[filepath.Dir(file)]
	if !ok {
		return false
	}
	below = path.Join(below, filepath.Base(file))
	if change.Subtree {
		return s.enters(below) || s.matches(below)
	}
	// A listing made for another file of the same batch may already hold a new
	// file, so what this search found decides, not what the listing held.
	return s.matches(below) && (s.glob.Content || s.found[below] != (change.After == disk.File))
}
