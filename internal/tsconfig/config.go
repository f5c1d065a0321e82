package tsconfig

import (
	"cmp"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
)

// Config is a tsconfig.json, with all that it extends.
type Config struct {
	File string

	JSX, JSXFactory, JSXFragmentFactory, JSXImportSource string

	ExperimentalDecorators bool
	VerbatimModuleSyntax   bool
	PreserveValueImports   bool
	ImportsNotUsedAsValues string

	target                  string
	useDefineForClassFields *bool

	baseURL  string
	paths    map[string][]string
	pathsDir string // the folder of the config that gave paths

	// Each of these is nil when no config gives it. Paths have forward slashes.
	files            []string
	include, exclude []pattern
}

// AssignsClassFields reports whether class fields are assigned in the
// constructor, as TypeScript did before they were standard.
func (c *Config) AssignsClassFields() bool {
	if c.useDefineForClassFields != nil {
		return !*c.useDefineForClassFields
	}
	return slices.Contains([]string{"", "es3", "es5", "es6", "es2015", "es2016", "es2017", "es2018", "es2019", "es2020", "es2021"}, c.target)
}

// Candidates returns the paths that "paths" and "baseUrl" give for a bare
// specifier, best first. mapped is set if a key of "paths" other than "*" matched.
func (c *Config) Candidates(specifier string) (candidates []string, mapped bool) {
	best, star := "", ""
	if _, exact := c.paths[specifier]; exact {
		best = specifier
	} else {
		for key := range c.paths {
			start, end, ok := strings.Cut(key, "*")
			if !ok || len(specifier) < len(start)+len(end) || !strings.HasPrefix(specifier, start) || !strings.HasSuffix(specifier, end) {
				continue
			}
			if cmp.Or(cmp.Compare(len(start), strings.IndexByte(best, '*')), cmp.Compare(len(key), len(best))) > 0 {
				best, star = key, specifier[len(start):len(specifier)-len(end)]
			}
		}
	}
	for _, target := range c.paths[best] {
		if !strings.HasSuffix(target, ".d.ts") {
			candidates = append(candidates, c.absolute(strings.Replace(target, "*", star, 1), cmp.Or(c.baseURL, c.pathsDir)))
		}
	}
	if c.baseURL != "" {
		candidates = append(candidates, filepath.Join(c.baseURL, specifier))
	}
	return candidates, best != "" && best != "*"
}

func (c *Config) absolute(name, dir string) string {
	if rest, ok := strings.CutPrefix(name, "${configDir}"); ok {
		return filepath.Join(filepath.Dir(c.File), rest)
	}
	if filepath.IsAbs(name) {
		return filepath.Clean(name)
	}
	return filepath.Join(dir, strings.ReplaceAll(name, `\`, "/"))
}

func (c *Config) finish() {
	c.target = strings.ToLower(c.target)
	c.JSX = strings.ToLower(c.JSX)
	if c.files == nil && c.include == nil {
		c.include = []pattern{{base: filepath.ToSlash(filepath.Dir(c.File))}}
	}
}

func (c *Config) covers(file string) bool {
	matches := func(p pattern) bool { return p.matches(file) }
	return slices.Contains(c.files, file) || slices.ContainsFunc(c.include, matches) && !slices.ContainsFunc(c.exclude, matches)
}

func (c *Config) coversFolder(dir string) bool {
	return slices.ContainsFunc(c.files, func(file string) bool { return path.Dir(file) == dir }) ||
		slices.ContainsFunc([]string{"/_.ts", "/_.tsx", "/_.js", "/_.jsx"}, func(name string) bool { return c.covers(dir + name) })
}

// pattern is an entry of "include" or "exclude": a file or folder, and a glob
// below it unless it stands for all that is there.
type pattern struct{ base, glob string }

var globEscaper = strings.NewReplacer("[", `\[`, "]", `\]`, "{", `\{`, "}", `\}`)

func (c *Config) pattern(text, dir string) pattern {
	text = strings.ReplaceAll(text, `\`, "/")
	glob := ""
	if wild := strings.IndexAny(text, "*?"); wild >= 0 {
		cut := strings.LastIndexByte(text[:wild], '/') + 1
		text, glob = text[:cut], globEscaper.Replace(text[cut:])
	}
	if glob == "**/*" || glob == "**" {
		glob = ""
	} else if last := path.Base(glob); glob != "" && !strings.ContainsAny(last, ".*?") {
		glob = path.Join(glob, "**") // it names folders
	}
	return pattern{filepath.ToSlash(c.absolute(text, dir)), glob}
}

func (p pattern) matches(file string) bool {
	rest, ok := strings.CutPrefix(file, strings.TrimSuffix(p.base, "/"))
	if !ok || rest != "" && rest[0] != '/' {
		return false
	}
	return p.glob == "" || rest != "" && doublestar.MatchUnvalidated(p.glob, rest[1:])
}
