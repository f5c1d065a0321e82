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
	"fmt"
	"net/url"
	"path/filepath"
	"strings"
	"sync"

	"devserver/internal/config"
	"devserver/internal/diagnostic"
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
	aliased := r.alias(specifier)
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

// alias applies the first alias that matches.
func (r *Resolver) alias(specifier string) string {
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

// search is the state of one Resolve call.
type search struct {
	*Resolver
	kind   Kind
	tried  []string // paths that were looked at and held nothing
	missed []string // the candidates of a tsconfig that held nothing
	cause  string   // a better explanation than the list of paths, if there is one
	err    error    // a broken tsconfig, without which there is no telling what the specifier means
}

func (s *search) specifier(specifier, dir string) (Result, bool) {
	if IsBare(specifier) && (s.kind == Style || s.kind == URL) { // to CSS and HTML, "a.png" is a relative URL
		if result, ok := s.path(specifier, dir); ok {
			return result, true
		}
		if rest, ok := strings.CutPrefix(specifier, "~"); ok && !strings.HasPrefix(rest, "/") {
			specifier = s.alias(rest)
		}
	}
	if IsBare(specifier) {
		return s.named(specifier, dir)
	}
	return s.path(specifier, dir)
}

// named resolves a bare specifier.
func (s *search) named(specifier, dir string) (Result, bool) {
	paths := &s.config.Resolve.Paths
	if paths.First {
		if result, ok := s.byPaths(specifier, dir); ok {
			return result, true
		}
	}
	if result, ok := s.bareSpecifier(specifier, dir); ok {
		return result, true
	}
	if !paths.First && !paths.Off {
		if result, ok := s.byPaths(specifier, dir); ok {
			return result, true
		}
	}
	return s.absent(specifier, dir)
}

// path resolves a relative or absolute specifier, as written or else with its
// percent escapes decoded.
func (s *search) path(specifier, dir string) (Result, bool) {
	file, ok := s.locate(specifier, dir)
	if !ok && strings.Contains(specifier, "%") {
		if decoded, err := url.PathUnescape(specifier); err == nil {
			file, ok = s.locate(decoded, dir)
		}
	}
	if !ok && isRelative(specifier) { // a package need not ship a file that it replaces
		return s.browserReplacement(filepath.Join(dir, specifier), dir, false)
	}
	if !ok {
		return Result{}, false
	}
	return s.browserFile(file, specifier)
}

func (s *search) locate(specifier, dir string) (string, bool) {
	if last := specifier[strings.LastIndexByte(specifier, '/')+1:]; isRelative(specifier) && (last == "" || isRelative(last)) {
		return s.folder(filepath.Join(dir, specifier))
	}
	if strings.HasPrefix(specifier, s.config.Root) && strings.Count(s.config.Root, "/") > 1 { // as aliases give it; "/app" may be a URL too
		if file, ok := s.fileOrFolder(filepath.Clean(specifier)); ok || disk.Within(s.config.Root, specifier) {
			return file, ok
		}
	}
	if strings.HasPrefix(specifier, "/") { // from the root, as a URL would be
		if s.config.PublicDir != "" && s.kind != Require {
			if kind, real := s.disk.Find(filepath.Join(s.config.PublicDir, specifier)); kind == disk.File {
				return real, true
			}
		}
		if file, ok := s.fileOrFolder(filepath.Join(s.config.Root, specifier)); ok || !filepath.IsAbs(specifier) {
			return file, ok
		}
		if kind, _ := s.disk.Probe(filepath.Dir(specifier)); kind == disk.Missing || strings.Count(specifier, "/") == 1 {
			return "", false
		}
	}
	if filepath.IsAbs(specifier) {
		return s.fileOrFolder(filepath.Clean(specifier))
	}
	return s.fileOrFolder(filepath.Join(dir, specifier))
}

func (s *search) fileOrFolder(path string) (string, bool) {
	if file, ok := s.file(path); ok {
		return file, true
	}
	if kind, _ := s.disk.Find(path); kind == disk.Folder {
		return s.folder(path)
	}
	s.tried = append(s.tried, path)
	return "", false
}

// typeScriptSources lists the files that TypeScript lets an import name by the
// extension of their output.
var typeScriptSources = map[string][]string{
	".js": {".ts", ".tsx"}, ".jsx": {".tsx"}, ".mjs": {".mts"}, ".cjs": {".cts"},
}

func (s *search) file(path string) (string, bool) {
	if kind, real := s.find(path); kind == disk.File {
		return real, true
	}
	ext := filepath.Ext(path)
	if file, ok := s.withExtension(strings.TrimSuffix(path, ext), typeScriptSources[ext]); ok {
		return file, true
	}
	return s.withExtension(path, s.extensions())
}

func (s *search) withExtension(stem string, extensions []string) (string, bool) {
	for _, ext := range extensions {
		if kind, real := s.find(stem + ext); kind == disk.File {
			return real, true
		}
	}
	return "", false
}

func (s *search) extensions() []string {
	switch s.kind {
	case Style:
		return []string{".css"}
	case extends:
		return []string{".json"}
	case URL:
		return nil
	}
	return s.config.Resolve.Extensions
}

func (s *search) folder(dir string) (string, bool) {
	if s.kind == URL { // a link to "/" means the page there, not the "main" of package.json
		s.tried = append(s.tried, dir)
		return "", false
	}
	if pkg := s.packageIn(dir); pkg != nil {
		if file, ok := s.mainFile(pkg); ok {
			return file, true
		}
	}
	return s.index(dir)
}

func (s *search) index(dir string) (string, bool) {
	path := filepath.Join(dir, "index")
	if s.kind == extends {
		path = filepath.Join(dir, "tsconfig")
	}
	file, ok := s.withExtension(path, s.extensions())
	if !ok {
		s.tried = append(s.tried, path)
	}
	return file, ok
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
