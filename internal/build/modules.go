package build

import (
	"encoding/json"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/bmatcuk/doublestar/v4"
	"github.com/evanw/esbuild/pkg/api"

	"devserver/internal/compiler"
	"devserver/internal/disk"
	"devserver/internal/load"
)

// namespace keeps esbuild from looking at the disk, or learning where the project is.
const namespace = "module"

// module is a key that was imported. It is loaded once, however many links use it.
type module struct {
	key load.Key
	id  string
	// path names it to esbuild, which reads the format from its extension and names a chunk by the rest.
	path string
	// pure is set when its package says that it has no side effects.
	pure bool

	// standsFor is the file's module that a generated one passes on.
	standsFor atomic.Pointer[module]
	// isCommonJS parses the file, so it is only asked of a few.
	isCommonJS func() bool

	once      sync.Once
	source    *load.Source
	failed    bool
	importers []string
}

func (b *builder) module(key load.Key) *module {
	if known, ok := b.modules.Load(key); ok {
		return known.(*module)
	}
	m, ext := &module{key: key, id: strings.ReplaceAll(key.Query, filepath.ToSlash(b.config.Root)+"/", "/")}, ".js" // a plugin's ID may hold a path
	if key.File != "" {
		m.id, m.pure = b.loader.Shown(key.File)+key.Query, b.isPure(key.File)
		if b.loader.IsModule(key.File) && filepath.Ext(key.File) != ".json" {
			ext = ".mjs"
		}
	}
	if strings.HasPrefix(m.id, "devserver:"+nodeInterop) {
		ext = ".mjs"
	}
	m.path = stem(m.id) + "_" + shortHash(m.id) + ext
	if b.config.Build.Minify { // esbuild hashes, copies and quotes a path many times over, and only comments show it
		m.path = shortHash("/" + m.id)[:4] + "/" + m.path
	} else {
		m.path = m.id + "/" + m.path
	}
	known, _ := b.modules.LoadOrStore(key, m)
	b.byPath.Store(m.path, known)
	return known.(*module)
}

// generated returns the module of that name, which has the text that it was first asked for with.
func (b *builder) generated(name, text string) *module {
	m := b.module(load.Key{Query: "devserver:" + name})
	m.once.Do(func() { m.source = &load.Source{Script: compiler.Input{File: m.id, Text: text}} })
	return m
}

// named returns the module that esbuild calls by a name, or nil.
func (b *builder) named(name string) *module {
	known, _ := b.byPath.Load(strings.TrimPrefix(name, namespace+":"))
	m, _ := known.(*module)
	return m
}

// isOurs tells generated modules from those of files and plugins.
func (m *module) isOurs() bool { return strings.HasPrefix(m.key.Query, "devserver:") }

// specifier is how generated code imports the module.
func (m *module) specifier() string { return compiler.Quote(namespace + ":" + m.path) }

// isPure never holds for the project's own files or for styles, which dev runs whatever package.json says.
func (b *builder) isPure(file string) bool {
	pkg := b.resolver.PackageOf(filepath.Dir(file))
	if pkg == nil || disk.Within(pkg.Dir, b.config.Root) || load.IsStyle(file) {
		return false
	}
	if !pkg.Pure && pkg.Effects == nil && pkg.Name == "" {
		if pkg = b.packageOf(file); pkg == nil {
			return false
		}
	}
	return pkg.Pure || pkg.Effects != nil && !slices.ContainsFunc(pkg.Effects, func(glob string) bool {
		if !strings.Contains(glob, "/") {
			glob = "**/" + glob
		}
		matches, err := doublestar.Match(path.Clean(glob), disk.Shown(pkg.Dir, file))
		return matches || err != nil
	})
}

// load reports whether the module has a source without errors.
func (b *builder) load(m *module) bool {
	m.once.Do(func() {
		var err error
		if m.source, err = b.loader.Load(m.key); err != nil {
			m.failed = true
			b.fail(err, m.id)
		}
		in := m.source.Script
		m.isCommonJS = sync.OnceValue(func() bool {
			if !strings.Contains(in.Text, "exports") {
				return false
			}
			record, err := b.compiler.Compile(in)
			return err == nil && record.Format == compiler.CommonJS
		})
		b.fillMeta(m)
		if count := b.loaded.Add(1); b.hooks.Progress != nil {
			b.hooks.Progress(int(count))
		}
	})
	return !m.failed
}

// compilesLike reports whether the settings of another script do for this one.
func compilesLike(in, other compiler.Input) bool {
	if in.Syntax == compiler.JSON {
		return true
	}
	other.JSX.Inject = ""
	hasJSX := in.Syntax != compiler.TS && (strings.Contains(in.Text, "</") || strings.Contains(in.Text, "/>"))
	return in.JSX.Inject == "" && (!hasJSX || in.JSX == other.JSX) && (in.Syntax == compiler.JS || in.TS == other.TS)
}

// lower turns a module into plain JavaScript by its own JSX and TypeScript
// settings, since a link has only one set of them.
func (b *builder) lower(m *module) bool {
	if inject := m.source.Script.JSX.Inject; inject != "" {
		m.source = m.source.Insert(inject+"\n;", 0)
		m.source.Script.JSX.Inject = ""
	}
	text, options := m.source.Script.ForEsbuild()
	options.Sourcemap, options.SourcesContent, options.Charset = api.SourceMapExternal, api.SourcesContentExclude, api.CharsetUTF8
	out := api.Transform(text, options)
	for _, message := range out.Errors {
		b.fail(b.placed(m, message), m.id)
	}
	if m.failed = out.Errors != nil; m.failed {
		return false
	}
	step := load.Rewrite{Before: text}
	if err := json.Unmarshal(out.Map, &step); err != nil {
		b.fail(fmt.Errorf("esbuild's source map cannot be read: %w", err), m.id)
	}
	lowered := *m.source
	lowered.Rewrites = append(slices.Clip(lowered.Rewrites), step)
	lowered.Script = compiler.Input{File: lowered.Script.File, Text: string(out.Code), InPackage: lowered.Script.InPackage}
	m.source = &lowered
	return true
}
