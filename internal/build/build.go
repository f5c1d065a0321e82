// Package build turns a project into production files, in memory.
//
// What a file means is decided by load and resolve, as in dev. The stages are:
// link scripts with esbuild, divide and link styles, name each draft by its
// content, render it, and write the pages and the manifest.
//
// Invariants:
//   - The output depends on the sources alone: not on the project's folder, nor
//     on the order in which modules happen to load.
//   - All scripts and styles lie in one folder, so they name each other and any
//     asset by a relative URL that is known before they are linked.
//   - Nothing is written to disk but the cache of outside compilers, the types of .i18n files, and what plugins write.
package build

import (
	"context"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/evanw/esbuild/pkg/api"

	"devserver/internal/compiler"
	"devserver/internal/config"
	"devserver/internal/diagnostic"
	"devserver/internal/disk"
	"devserver/internal/load"
	"devserver/internal/resolve"
)

// Hooks tell the caller how a build is going. Any may be nil, and all are called concurrently.
type Hooks struct {
	Warn func(message string)
	// Progress gets the number of modules loaded so far.
	Progress func(modules int)
}

// builder is the state of one build.
type builder struct {
	ctx      context.Context
	config   *config.Config
	hooks    Hooks
	resolver *resolve.Resolver
	loader   *load.Loader
	compiler *compiler.Compiler
	hosting  *hosting

	// scriptOptions and styleOptions are what all links of each kind share.
	scriptOptions, styleOptions api.BuildOptions
	// expressions are the defines that esbuild cannot write into code itself.
	expressions map[string]string
	// env exports import.meta.env. It is nil when a define replaces that.
	env *module

	modules sync.Map // load.Key -> *module
	byPath  sync.Map // esbuild's path -> *module
	loaded  atomic.Int64
	warned  sync.Map

	mu       sync.Mutex // guards the rest while modules load
	problems diagnostic.List
	folders  []string
	files    map[string]*File
	assets   map[string]string // the output path of each copied file
	drafts   map[string]*draft // by token
	// pending are the drafts that were asked for by URL and are not linked yet.
	pending []*draft
}

// Run builds the project of a config that was loaded for config.Build. Its
// error is a diagnostic.List, or that of ctx. After an error the result still
// has its Inputs and Folders.
func Run(ctx context.Context, cfg *config.Config, hooks Hooks) (*Result, error) {
	b := &builder{ctx: ctx, config: cfg, hooks: hooks, files: map[string]*File{}, assets: map[string]string{}, drafts: map[string]*draft{}}
	cache := disk.NewCache(cfg.Root, b.addFolder)
	b.resolver = resolve.New(cfg, cache)
	b.resolver.OnWarning(b.warn)
	b.loader = load.New(cfg, cache, b.resolver)
	b.loader.Warn = b.warn
	b.loader.Output = &load.Output{Asset: b.assetURL, Worker: b.workerURL, Expression: b.urlExpression}

	result := &Result{}
	b.run(result)
	b.hosting.finish(result)
	b.describeInputs(result)
	if err := ctx.Err(); err != nil {
		return result, err
	}
	if b.problems != nil {
		return result, b.problems.Sorted()
	}
	for _, path := range slices.Sorted(maps.Keys(b.files)) {
		result.Files = append(result.Files, b.files[path])
	}
	return result, nil
}

func (b *builder) run(result *Result) {
	if err := b.readOptions(); err != nil {
		b.fail(err, "the config")
		return
	}
	if !b.startPlugins() {
		return
	}
	inputs := b.readInputs()
	b.linkInputs(inputs)
	b.linkPending()
	b.hosting.endModules(inputs)
	if b.problems != nil || b.ctx.Err() != nil {
		return
	}
	drafts := b.hosting.renderChunks(b.usedDrafts(inputs))
	b.name(drafts)
	for _, d := range drafts {
		b.render(d)
	}
	b.hosting.generateBundle(drafts, false)
	b.addLocales()
	b.addPublicFiles()
	for _, in := range inputs {
		if in.page != nil {
			result.Pages = append(result.Pages, b.writePage(in))
		}
	}
	if b.config.Build.Manifest != "" {
		b.writeManifest(inputs, drafts)
	}
	b.hosting.generateBundle(drafts, true)
	if plugins := b.config.Plugins; plugins != nil && b.problems == nil && !b.config.Build.Watch {
		if err := plugins.Step("awaitChildren", nil, nil); err != nil {
			b.fail(err, "")
		}
	}
	for i := range result.Pages {
		page := &result.Pages[i]
		page.Initial = slices.DeleteFunc(page.Initial, b.hosting.hasDeleted)
	}
	result.Pages = slices.DeleteFunc(result.Pages, func(page Page) bool { return b.hosting.hasDeleted(page.Path) })
}

func (b *builder) fail(err error, file string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.problems = append(b.problems, diagnostic.From(err, file)...)
}

func (b *builder) warn(message string) {
	if _, again := b.warned.LoadOrStore(message, true); !again && b.hooks.Warn != nil {
		b.hooks.Warn(message)
	}
}

func (b *builder) addFolder(folder string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.folders = append(b.folders, folder)
}

// addPublicFiles lists the public folder. A built file wins over one of the same path.
func (b *builder) addPublicFiles() {
	var walk func(dir, prefix string, above []fs.FileInfo)
	walk = func(dir, prefix string, above []fs.FileInfo) {
		entries, err := os.ReadDir(dir)
		if err != nil {
			b.fail(err, b.loader.Shown(dir))
		}
		b.addFolder(dir)
		for _, entry := range entries {
			file, path := filepath.Join(dir, entry.Name()), prefix+entry.Name()
			switch info, err := os.Stat(file); {
			case err != nil:
				b.warn(b.loader.Shown(file) + " is left out, since it leads to no file")
			case info.Mode().IsRegular() && b.files[path] == nil:
				b.files[path] = &File{Path: path, Kind: Public, Source: file}
			case info.IsDir() && file != b.config.Build.OutDir && !slices.ContainsFunc(above, func(a fs.FileInfo) bool { return os.SameFile(a, info) }):
				walk(file, path+"/", append(above, info))
			}
		}
	}
	if info, err := os.Stat(b.config.PublicDir); err == nil && info.IsDir() && b.config.Build.CopyPublicDir {
		walk(b.config.PublicDir, "", []fs.FileInfo{info})
	}
}

// describeInputs fills in what the build read.
func (b *builder) describeInputs(result *Result) {
	result.Modules = map[string]*Module{}
	packages := map[*resolve.Package]*Package{}
	for _, value := range b.modules.Range {
		m := value.(*module)
		if m.source == nil {
			continue
		}
		described := &Module{ID: m.id, File: m.key.File, Importers: sortedSet(m.importers)}
		result.Modules[m.id] = described
		if m.key.File == "" {
			continue
		}
		result.Inputs = append(append(append(result.Inputs, m.key.File), m.source.Files...), m.source.Assets...)
		if pkg := b.packageOf(m.key.File); pkg != nil {
			if packages[pkg] == nil {
				packages[pkg] = &Package{Name: pkg.Name, Version: pkg.Version, Dir: b.loader.Shown(pkg.Dir)}
			}
			described.Package = packages[pkg]
		}
	}
	for _, file := range b.files {
		if file.Kind == Public {
			result.Inputs = append(result.Inputs, file.Source)
		}
	}
	result.Inputs, result.Folders = sortedSet(result.Inputs), sortedSet(b.folders)
}

// packageOf returns the named package that a file belongs to, or nil for the project's own.
func (b *builder) packageOf(file string) *resolve.Package {
	pkg := b.resolver.PackageOf(filepath.Dir(file))
	for pkg != nil && (pkg.Name == "" || pkg.Version == "" && disk.InPackage(file) && !strings.HasSuffix(filepath.ToSlash(pkg.Dir), "node_modules/"+pkg.Name)) {
		if filepath.Dir(pkg.Dir) == pkg.Dir {
			return nil
		}
		pkg = b.resolver.PackageOf(filepath.Dir(pkg.Dir)) // such as dist/esm/package.json
	}
	if pkg == nil || disk.Within(pkg.Dir, b.config.Root) {
		return nil
	}
	return pkg
}

func sortedSet(texts []string) []string { return slices.Compact(slices.Sorted(slices.Values(texts))) }
