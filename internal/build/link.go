package build

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/evanw/esbuild/pkg/api"

	"devserver/internal/compiler"
	"devserver/internal/disk"
	"devserver/internal/load"
	"devserver/internal/resolve"
)

// link is one run of esbuild over scripts: those of all inputs, or of one worker.
type link struct {
	*builder
	entries []*draft
	// settings is the script whose JSX and TypeScript settings esbuild is given.
	settings compiler.Input
	// unresolved holds why each request failed. esbuild decides whether that is an error.
	unresolved sync.Map
	meta       metafile
}

type request struct {
	importer  *module
	specifier string
}

// metafile is esbuild's account of a link.
type metafile struct {
	Inputs map[string]struct {
		Imports []metaImport
		Format  string
	}
	Outputs map[string]struct {
		Imports    []metaImport
		EntryPoint string
		Exports    []string
		Inputs     map[string]struct{ BytesInOutput int }
	}
}

type metaImport struct {
	Path, Kind string
	External   bool
}

func (i metaImport) isLazy() bool { return i.Kind == "dynamic-import" }

// errReported stops a link for a fault that already has its diagnostic.
var errReported = errors.New("reported")

// linkScripts fills in drafts whose entry is a generated module, and adds the
// chunks that they import. It returns nil after an error.
func (b *builder) linkScripts(entries []*draft, first *module, options api.BuildOptions) *link {
	l := &link{builder: b, entries: entries}
	if b.load(first) {
		l.settings = first.source.Script
	}
	_, settings := l.settings.ForEsbuild()
	options.JSX, options.JSXImportSource, options.TsconfigRaw = settings.JSX, settings.JSXImportSource, settings.TsconfigRaw
	options.JSXFactory, options.JSXFragment = settings.JSXFactory, settings.JSXFragment
	if b.env != nil {
		options.Define = maps.Clone(options.Define)
		options.Define["import.meta.env"] = envName
	}
	options.ChunkNames = tokenStart + shortHash(entries[0].token) + "[name]-[hash]" + tokenEnd
	options.Plugins = []api.Plugin{esbuildPlugin(l.resolve, l.contents)}
	options.EntryPointsAdvanced = entryPoints(entries)
	esbuild, failure := api.Context(options) // a context keeps syntax trees from one pass to the next
	if failure != nil {
		l.report(failure.Errors)
		return nil
	}
	defer esbuild.Dispose()
	defer context.AfterFunc(b.ctx, esbuild.Cancel)()

	out := esbuild.Rebuild()
	for pass := 0; pass < maxPatternPasses && l.defusePatterns(out.Errors); pass++ {
		out = esbuild.Rebuild()
	}
	if !l.read(out) {
		return nil
	}
	if l.keepOrder() {
		if out = esbuild.Rebuild(); !l.read(out) {
			return nil
		}
	}
	l.addImporters()
	b.takeOutput(out, l.meta)
	b.hosting.noteLink(l.meta)
	return l
}

func entryPoints(drafts []*draft) (points []api.EntryPoint) {
	for _, d := range drafts {
		points = append(points, api.EntryPoint{InputPath: namespace + ":" + d.entry.path, OutputPath: strings.TrimSuffix(d.token, path.Ext(d.token))})
	}
	return points
}

func esbuildPlugin(find func(api.OnResolveArgs) (api.OnResolveResult, error), read func(api.OnLoadArgs) (api.OnLoadResult, error)) api.Plugin {
	return api.Plugin{Name: "devserver", Setup: func(build api.PluginBuild) {
		build.OnResolve(api.OnResolveOptions{Filter: "^"}, find)
		build.OnLoad(api.OnLoadOptions{Filter: "^"}, read)
	}}
}

func (m *module) resolved() api.OnResolveResult {
	result := api.OnResolveResult{Path: m.path, Namespace: namespace, PluginData: m}
	if cmp.Or(m.standsFor.Load(), m).pure {
		result.SideEffects = api.SideEffectsFalse
	}
	return result
}

func (l *link) read(out api.BuildResult) bool {
	if l.report(out.Errors); out.Errors != nil {
		return false
	}
	l.meta = metafile{}
	if err := json.Unmarshal([]byte(out.Metafile), &l.meta); err != nil {
		l.fail(err, "esbuild")
		return false
	}
	return true
}

func (l *link) resolve(args api.OnResolveArgs) (api.OnResolveResult, error) {
	if strings.HasPrefix(args.Path, namespace+":") {
		if m := l.named(args.Path); m != nil {
			result := m.resolved()
			if !m.isOurs() && strings.HasPrefix(args.Importer, "devserver:") {
				result.SideEffects = api.SideEffectsTrue // a page runs what it names
			}
			return result, nil
		}
	}
	importer := args.PluginData.(*module)
	external := api.OnResolveResult{Path: args.Path, External: true}
	if is, err := l.isExternal(args.Path, importer); is || err != nil {
		return external, err
	}
	kind := resolve.Import
	if args.Kind == api.ResolveJSRequireCall || args.Kind == api.ResolveJSRequireResolve {
		kind = resolve.Require
	}
	key, err := l.loader.ResolveFrom(importer.key, args.Path, kind)
	switch {
	case err != nil && args.Kind != api.ResolveJSImportStatement && importer.source.Script.InPackage:
		return l.absent(args.Path).resolved(), nil // a package may name an optional dependency on a path that the app never takes
	case err != nil:
		l.unresolved.Store(request{importer, args.Path}, err)
		return api.OnResolveResult{}, nil
	case key.File == "" && resolve.IsExternal(key.Query):
		return api.OnResolveResult{Path: key.Query, External: true}, nil
	}
	m := l.module(key)
	if args.Kind == api.ResolveJSDynamicImport {
		m = l.facade(m, importer, lazyFacade)
	} else if args.Kind == api.ResolveJSImportStatement && resolve.IsBare(args.Path) && disk.InPackage(key.File) {
		m = l.facade(m, importer, sharedFacade)
	}
	return m.resolved(), nil
}

func (l *link) isExternal(specifier string, importer *module) (is bool, err error) {
	external := &l.config.Build.External
	for _, pattern := range external.Patterns {
		if is, _ = pattern.MatchString(specifier); is { // it only fails on a timeout, and has none
			return true, nil
		}
	}
	if external.Function != nil {
		var answer any
		if err := external.Function.Call(&answer, specifier, filepath.ToSlash(importer.key.File), false); err != nil {
			return false, fmt.Errorf("the config's external function failed: %w", err)
		}
		is = answer != nil && answer != false && answer != ""
	}
	return is || slices.Contains(external.Names, specifier), nil
}

// nowhere is where esbuild may look for what the resolver did not find. It is so deep that no "../" leads out of it.
var nowhere = filepath.FromSlash(strings.Repeat("/.none", 24))

var loaders = [...]api.Loader{compiler.JS: api.LoaderJSX, compiler.TS: api.LoaderTS, compiler.TSX: api.LoaderTSX, compiler.JSON: api.LoaderJSON}

func (l *link) contents(args api.OnLoadArgs) (api.OnLoadResult, error) {
	m, ok := args.PluginData.(*module)
	if !ok {
		return api.OnLoadResult{}, nil // esbuild's own, for a define that is an object
	}
	if l.ctx.Err() != nil || !l.load(m) {
		return api.OnLoadResult{}, errReported
	}
	if m.source.Kind != load.Script { // styles are linked apart
		return api.OnLoadResult{Contents: new("export {}"), PluginData: m}, nil
	}
	if !compilesLike(m.source.Script, l.settings) && !l.lower(m) {
		return api.OnLoadResult{}, errReported
	}
	return api.OnLoadResult{Contents: new(l.withEnv(m.source.Script)), Loader: loaders[m.source.Script.Syntax], ResolveDir: nowhere, PluginData: m}, nil
}

func (l *link) addImporters() {
	for name, input := range l.meta.Inputs {
		importer := l.named(name)
		if importer == nil || importer.isOurs() {
			continue
		}
		for _, imp := range input.Imports {
			if m := l.named(imp.Path); m != nil {
				m = cmp.Or(m.standsFor.Load(), m)
				m.importers = append(m.importers, importer.id)
			}
		}
	}
}

// maxPatternPasses bounds the passes, of which each use of one pattern in a file takes its own.
const maxPatternPasses = 64

// defusePatterns leaves to run time each import("./" + name) that the loader
// did. esbuild takes it for a glob, unless its start is no literal.
func (l *link) defusePatterns(messages []api.Message) bool {
	offsets := map[*module][]int{}
	for _, message := range messages {
		isPattern := strings.HasPrefix(message.Text, couldNotResolve+"import(") || strings.HasPrefix(message.Text, couldNotResolve+"require(")
		if m := l.blamed(message); m != nil && isPattern {
			offsets[m] = append(offsets[m], offsetOf(m.source.Script.Text, message.Location))
		}
	}
	for m, places := range offsets {
		m.source = m.source.Insert(`"".concat()+`, places...)
	}
	return len(offsets) > 0
}

func (l *link) eagerImports(m *module) (imports []*module) {
	for _, imp := range l.meta.Inputs[namespace+":"+m.path].Imports {
		if other := l.named(imp.Path); other != nil && !imp.isLazy() {
			imports = append(imports, other)
		}
	}
	return imports
}
