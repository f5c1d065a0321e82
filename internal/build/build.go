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
	"maps"
	"slices"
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

	mu          sync.Mutex // guards the rest while modules load
	diagnostics diagnostic.List
	folders     []string
	files       map[string]*File
	assets      map[string]string // the output path of each copied file
	drafts      map[string]*draft // by token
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
	if b.diagnostics != nil {
		return result, b.diagnostics.Sorted()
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
	if b.diagnostics != nil || b.ctx.Err() != nil {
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
	if plugins := b.config.Plugins; plugins != nil && b.diagnostics == nil && !b.config.Build.Watch {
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
	b.diagnostics = append(b.diagnostics, diagnostic.From(err, file)...)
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

func sortedSet(texts []string) []string { return slices.Compact(slices.Sorted(slices.Values(texts))) }

func without(paths, others []string) []string {
	return slices.DeleteFunc(paths, func(path string) bool { return slices.Contains(others, path) })
}
