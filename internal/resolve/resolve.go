// Package resolve turns a specifier into a file, by the rules that Vite uses
// for the browser.
//
// Invariants:
//   - A result is a real path, so a file has one identity however it is reached,
//     unless the config preserves symlinks.
//   - The disk is only seen through the cache, which watches every folder whose
//     content decided a result, found or not.
package resolve

import (
	"net/url"
	"path/filepath"
	"strings"
	"sync"

	"devserver/internal/config"
	"devserver/internal/disk"
	"devserver/internal/tsconfig"
)

// Kind is the syntax that a specifier came from.
type Kind uint8

// The kinds of specifier.
const (
	Import  Kind = iota // an import statement or import()
	Require             // require()
	Style               // @import in a stylesheet
	URL                 // url() in a stylesheet, or an attribute in HTML
	extends             // "extends" in a tsconfig
)

// Form is what a specifier turned out to name.
type Form uint8

// The forms of a result.
const (
	File           Form = iota
	External            // a URL that the browser loads itself
	Empty               // turned off by a package's "browser" field
	Builtin             // a module of Node, in the project's own code
	PackageBuiltin      // a module of Node, in a package
	MissingPeer         // an optional peer dependency that is not installed
)

// Result is a resolved specifier.
type Result struct {
	Form  Form
	Path  string // the real path of a File, else the specifier
	Query string // what followed the path, from its "?"
	// Importer names the package that lacks a MissingPeer.
	Importer string
}

// Resolver resolves specifiers for one project. It is safe for concurrent use.
type Resolver struct {
	config *config.Config
	disk   *disk.Cache

	bare     sync.Map // request -> Result
	packages sync.Map // folder -> *Package, the nearest one, or nil
	copies   sync.Map // package name -> the first folder that it was found in
	passed   sync.Map // candidates of a tsconfig that held nothing, where a later one did
	warned   sync.Map // the warnings given
	warn     func(message string)

	// A jsconfig.json, or the options of a plugin, can give paths but no other setting.
	tsconfigs, pathConfigs *tsconfig.Finder
}

type request struct {
	specifier, dir string
	kind           Kind
}

// New returns a resolver that reads through cache.
func New(cfg *config.Config, cache *disk.Cache) *Resolver {
	r := &Resolver{config: cfg, disk: cache}
	r.tsconfigs = r.newFinder([]string{"tsconfig.json"}, nil)
	r.pathConfigs = r.newFinder(cfg.Resolve.Paths.Names, cfg.Resolve.Paths.Projects)
	return r
}

// Forget drops remembered results. Call it when a file appears or vanishes, or
// when one that Configures resolution changes.
func (r *Resolver) Forget() {
	r.bare.Clear()
	r.packages.Clear()
	r.copies.Clear()
	r.tsconfigs.Forget()
	r.pathConfigs.Forget()
}

// Configures reports whether an edit to the file can change what specifiers
// mean, or how other files compile.
func (r *Resolver) Configures(path string) bool {
	return filepath.Base(path) == "package.json" || r.tsconfigs.Uses(path) || r.pathConfigs.Uses(path)
}

// Resolve finds what specifier names in a file of the folder dir. Its error is
// a *diagnostic.Cause that lists the paths tried, or the diagnostic.List of a
// broken tsconfig.
func (r *Resolver) Resolve(specifier, dir string, kind Kind) (Result, error) {
	key := request{specifier, dir, kind}
	remember := IsBare(specifier)
	if remember {
		if result, ok := r.bare.Load(key); ok {
			return result.(Result), nil
		}
	}
	aliased := r.Alias(specifier)
	if IsExternal(aliased) {
		return Result{Form: External, Path: aliased}, nil
	}
	path, query := SplitQuery(aliased)
	path = withoutFileScheme(path)
	s := search{Resolver: r, kind: kind}
	result, ok := s.specifier(path, dir)
	if s.err != nil {
		return Result{}, s.err
	}
	if !ok {
		return Result{}, &unresolved{s.failure(specifier, aliased), r, key}
	}
	for _, candidate := range s.missed {
		r.passed.Store(candidate, true)
	}
	result.Query = query
	if remember {
		r.bare.Store(key, result)
	}
	return result, nil
}

// Alias applies the first alias that matches.
func (r *Resolver) Alias(specifier string) string {
	for _, alias := range r.config.Resolve.Aliases {
		if replaced, ok := alias.Apply(specifier); ok {
			return replaced
		}
	}
	return specifier
}

// find is the cache's Find, except that it keeps symlinks if the config says so.
func (r *Resolver) find(path string) (disk.Kind, string) {
	kind, real := r.disk.Find(path)
	if r.config.Resolve.PreserveSymlinks {
		return kind, path
	}
	return kind, real
}

// IsExternal reports whether a specifier is a URL with a scheme or a host.
func IsExternal(specifier string) bool {
	for _, prefix := range [...]string{"//", "http://", "https://", "data:", "blob:"} {
		if len(specifier) >= len(prefix) && strings.EqualFold(specifier[:len(prefix)], prefix) {
			return true
		}
	}
	return false
}

// withoutFileScheme turns a file URL, as plugins write them, into its path.
func withoutFileScheme(specifier string) string {
	rest, ok := strings.CutPrefix(specifier, "file:///")
	if !ok {
		return specifier
	}
	if decoded, err := url.PathUnescape(rest); err == nil {
		rest = decoded
	}
	if filepath.IsAbs(rest) { // it starts with a drive
		return rest
	}
	return "/" + rest
}

// IsBare reports whether a specifier names a package rather than a path.
func IsBare(specifier string) bool {
	return !isRelative(specifier) && !strings.HasPrefix(specifier, "/") && !filepath.IsAbs(specifier)
}

func isRelative(specifier string) bool {
	first, _, _ := strings.Cut(specifier, "/")
	return first == "." || first == ".."
}

// SplitQuery cuts a specifier before its "?".
func SplitQuery(specifier string) (path, query string) {
	if i := strings.IndexByte(specifier, '?'); i >= 0 {
		return specifier[:i], specifier[i:]
	}
	return specifier, ""
}
