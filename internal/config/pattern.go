package config

import (
	"path/filepath"
	"slices"

	"github.com/bmatcuk/doublestar/v4"
	"github.com/dlclark/regexp2"
)

// Pattern matches files. It is a JavaScript regular expression, or else a glob
// that is absolute or starts with "**".
type Pattern struct {
	Regexp *regexp2.Regexp
	Glob   string
}

// Patterns matches what any of its members matches.
type Patterns []Pattern

// Match reports whether an absolute path matches.
func (p Patterns) Match(file string) bool {
	return slices.ContainsFunc(p, func(pattern Pattern) bool {
		path := filepath.ToSlash(file)
		if pattern.Regexp != nil {
			matched, _ := pattern.Regexp.MatchString(path) // it fails only on a time-out, and has none
			return matched
		}
		return doublestar.MatchUnvalidated(pattern.Glob, path)
	})
}

// Filter is a plugin's include and exclude options.
type Filter struct {
	Include, Exclude Patterns
}

// Allows reports whether a file is not excluded and, if Include has patterns, is included.
func (f Filter) Allows(file string) bool {
	return !f.Exclude.Match(file) && (len(f.Include) == 0 || f.Include.Match(file))
}
