// Package load turns a file into the text that it stands for: JavaScript to
// compile, a stylesheet, or a page. It alone decides what a file means, by its
// extension and the query that it was imported with.
//
// Invariant: a Source names every other file that went into it, even when
// loading failed, so that an edit to any of them loads it again.
package load

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"devserver/internal/compiler"
	"devserver/internal/config"
	"devserver/internal/diagnostic"
	"devserver/internal/disk"
	"devserver/internal/plugin"
	"devserver/internal/resolve"
)

// Key names one way of loading something. It is a file and a query, or else,
// with no File, a module that exists on no disk.
type Key struct {
	File  string
	Query string // starts with "?" when there is a File
}

// Keys of modules that have no file. An external module's Query is its URL.
var (
	HelpersKey = Key{Query: "devserver:helpers"}
	EmptyKey   = Key{Query: "devserver:empty"}
)

// Queries that the server adds itself.
const (
	PageQuery   = "?page"
	SheetQuery  = "?direct"
	scriptQuery = "?script="
)

// Kind is what a source is to the browser.
type Kind uint8

// The kinds of source.
const (
	Script   Kind = iota
	Style         // CSS that a script imports
	Sheet         // CSS that a page links
	Page          // HTML
	External      // a module at a URL
)

// Source is a loaded file. It is immutable once Load returns it.
type Source struct {
	Kind   Kind
	Script compiler.Input
	CSS    string
	Page   *PageSource
	// Rewrites led from the user's text to Script.Text, in this order.
	Rewrites []Rewrite
	// Files are the other files that went into it.
	Files []string
	// Inlined are those of Files that a stylesheet imports.
	Inlined []string
	// Assets are the files that it hands out URLs for.
	Assets []string
	// Searches are the folder patterns that it depends on; see Loader.Glob.
	Searches []Search

	// isGenerated is set when the loader wrote the script, which then names no files but by import.
	isGenerated bool
	// needsFiles is set while a tag is read whose URL does not work as a data URL.
	needsFiles bool
}

// IsGenerated reports whether the loader wrote the script, as for an asset or a CSS module.
func (s *Source) IsGenerated() bool { return s.isGenerated }

// Loader loads the files of one project. It is safe for concurrent use.
type Loader struct {
	// Warn gets each warning, if it is set before anything is loaded.
	Warn func(message string)

	// Output is nil while serving. A build sets it before it loads anything.
	Output *Output

	config       *config.Config
	disk         *disk.Cache
	resolver     *resolve.Resolver
	edited       sync.Map // the files that changed while the server ran
	workerStamps sync.Map // by Key, the part of a worker's URL that tells its versions apart
	pages        sync.Map // by file, what plugins made of it
	styles       styleCompiler
	solidWarmUp  solidWarmUp
	translations translations
}

// New returns a loader.
func New(cfg *config.Config, cache *disk.Cache, resolver *resolve.Resolver) *Loader {
	l := &Loader{config: cfg, disk: cache, resolver: resolver}
	l.servePlugins()
	return l
}

// Resolve finds the key that a specifier in a file of dir stands for.
// Plugins get only the scripts that are not found; see ResolveFrom.
func (l *Loader) Resolve(specifier, dir string, kind resolve.Kind) (Key, error) {
	if l.config.Plugins == nil || kind != resolve.Import {
		return l.resolveNatively(specifier, dir, kind)
	}
	return l.resolveOrAsk(Key{File: filepath.Join(dir, "index.html")}, specifier, dir, kind, plugin.Pre)
}

func (l *Loader) resolveNatively(specifier, dir string, kind resolve.Kind) (Key, error) {
	if specifier == compiler.HelpersSpecifier {
		return HelpersKey, nil
	}
	if key, ok := l.suppliedKey(specifier, dir); ok {
		return key, nil
	}
	if key, ok := l.viteModule(specifier); ok {
		return key, nil
	}
	result, err := l.resolver.Resolve(specifier, l.solidDir(specifier, dir), kind)
	if i := strings.LastIndexByte(specifier, '#'); err != nil && i > 0 { // a.svg#id, unless the file's name has the "#"
		if whole, err := l.resolver.Resolve(specifier[:i], dir, kind); err == nil && whole.Form == resolve.File {
			return Key{File: whole.Path, Query: "?" + specifier[i:]}, nil
		}
	}
	switch {
	case err != nil:
		return Key{}, err
	case result.Form == resolve.External:
		return Key{Query: result.Path}, nil
	case result.Form == resolve.Empty:
		return EmptyKey, nil
	case result.Form != resolve.File:
		return absentKey(result), nil
	}
	return Key{File: result.Path, Query: result.Query}, nil
}

// Load reads a key. The source is never nil; the error is a diagnostic.List.
func (l *Loader) Load(key Key) (source *Source, err error) {
	source = &Source{}
	defer l.blamePanic(key, &err)
	if key.isPluginMade() {
		return source, l.loadWithPlugins(key, source)
	}
	if key.File == "" {
		l.loadVirtual(key, source)
		return source, nil
	}
	l.disk.Find(key.File) // its folder is watched from here on
	if l.config.Resolve.PreserveSymlinks {
		defer l.addLinkTargets(key, source)
	}
	if l.isForPlugins(key) {
		return source, l.loadWithPlugins(key, source)
	}
	err = l.loadFile(key, source)
	if err == nil && source.Kind == Script && !source.isGenerated {
		err = l.finishNatively(key.File, source)
	}
	if err != nil {
		return source, diagnostic.From(err, l.Shown(key.File))
	}
	return source, nil
}

func (l *Loader) finishNatively(file string, source *Source) error {
	l.renameHotModule(source)
	l.listTransforms(file, source)
	err := l.expandReferences(file, source)
	if err == nil && l.isSolid(file) { // last, so that its refresh code sees the imports of a glob
		err = l.compileSolid(file, source)
	}
	return err
}

// addLinkTargets names the real files behind a source, which are those that events come for.
func (l *Loader) addLinkTargets(key Key, source *Source) {
	for _, file := range append([]string{key.File}, source.Files...) {
		if kind, real := l.disk.Find(file); kind == disk.File && real != file {
			source.Files = append(source.Files, real)
		}
	}
}

func (l *Loader) loadVirtual(key Key, source *Source) {
	if script, ok := suppliedScript(key); ok {
		source.Script = script
		return
	}
	if text, ok := l.absentText(key); ok {
		source.Script = compiler.Input{File: key.Query, Text: text}
		return
	}
	if text, ok := viteModules[strings.TrimPrefix(key.Query, viteQuery)]; ok {
		source.Script = compiler.Input{File: key.Query, Text: text}
		return
	}
	switch key {
	case HelpersKey:
		source.Script = compiler.Input{File: key.Query, Text: compiler.Helpers()}
	case bannerKey:
		source.Script = compiler.Input{File: key.Query, Text: l.config.Dependencies.Banner}
	case EmptyKey:
		source.Script = compiler.Input{File: key.Query, InPackage: true}
	default:
		source.Kind = External
	}
}

func (l *Loader) loadFile(key Key, source *Source) error {
	if done, err := l.loadByQuery(key, source); done {
		return err
	}
	if key.Query == PageQuery {
		source.Kind = Page
	} else if IsStyle(key.File) {
		return l.loadStyle(key, source)
	}
	text, err := disk.ReadText(key.File)
	if err != nil {
		return err
	}
	if source.Kind == Page || strings.HasPrefix(key.Query, scriptQuery) {
		if text, err = l.transformPage(key.File, text); err != nil {
			return err
		}
		text = l.fillPage(key, text)
	}
	if source.Kind == Page {
		return l.loadPage(key.File, text, source)
	}
	syntax, ok := syntaxes[extension(key.File)]
	if number, inline := strings.CutPrefix(key.Query, scriptQuery); inline {
		index, _ := strconv.Atoi(number)
		text, ok = inlineScript(text, index), true
	}
	if !ok && !l.isSolid(key.File) && !l.isListedAsCode(key.File) {
		return notCode(key.File)
	}
	source.Script = l.script(key.File, text, syntax)
	if err := source.checkNesting(); err != nil {
		return err
	}
	return l.applySettings(key.File, &source.Script)
}

// isListedAsCode reports whether resolve.extensions vouches for a file of an unknown type.
func (l *Loader) isListedAsCode(file string) bool {
	return slices.Contains(l.config.Resolve.Extensions, filepath.Ext(file))
}

func notCode(file string) error {
	return fmt.Errorf(`%s files cannot be imported as code: add "?raw" or "?url" to the import, or list them in assetsInclude`, filepath.Ext(file))
}

// generated is a module whose text the loader wrote itself.
func (l *Loader) generated(key Key, text string) compiler.Input {
	return compiler.Input{File: l.Shown(key.File) + key.Query, Text: text}
}

// Shown is a file's name in messages.
func (l *Loader) Shown(file string) string { return disk.Shown(l.config.Root, file) }

func extension(file string) string { return strings.ToLower(filepath.Ext(file)) }
