package config

import (
	"path"
	"path/filepath"
	"slices"
	"strings"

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
			return matches(pattern.Regexp, path)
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

// patterns reads globs, which are relative to root, and regular expressions.
func (v value) patterns(root string) (patterns Patterns) {
	for _, item := range v.list() {
		if item.kind() == "regexp" {
			patterns = append(patterns, Pattern{Regexp: item.regexp()})
		} else if glob := item.text(""); strings.HasPrefix(glob, "**") || filepath.IsAbs(glob) {
			patterns = append(patterns, Pattern{Glob: filepath.ToSlash(glob)})
		} else {
			patterns = append(patterns, Pattern{Glob: path.Join(globEscaper.Replace(filepath.ToSlash(root)), glob)})
		}
	}
	return patterns
}

var globEscaper = strings.NewReplacer("*", `\*`, "?", `\?`, "[", `\[`, "]", `\]`, "{", `\{`, "}", `\}`)

func matches(pattern *regexp2.Regexp, text string) bool {
	matched, _ := pattern.MatchString(text) // it fails only on a time-out, and has none
	return matched
}
