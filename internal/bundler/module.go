package bundler

import (
	"iter"
	"strconv"
	"strings"
	"sync"

	"github.com/zeebo/xxh3"

	"devserver/internal/compiler"
	"devserver/internal/css"
	"devserver/internal/diagnostic"
	"devserver/internal/load"
	"devserver/internal/resolve"
)

// Module is one version of a module. It is immutable once it is in the graph.
type Module struct {
	// ID names the module to the browser. It is Path, except that a module keeps
	// its first ID when its file's extension is renamed.
	ID string
	// Path is where its file is served, with its query.
	Path string
	// Version changes whenever anything changes that the browser gets for it.
	Version string
	Key     load.Key
	Source  *load.Source
	// Record is never nil. It is empty for CSS and for what failed to compile.
	Record *compiler.Record
	// Deps holds the ID that each of Record.Imports names, or "" for none.
	Deps []string
	Cost Cost

	diagnostics diagnostic.List
	// canJoin is set for a style that may share an element with others.
	canJoin bool
}

// Name is the module's name in messages.
func (m *Module) Name() string {
	if m.Key.File == "" {
		return m.Key.Query
	}
	path, _ := resolve.SplitQuery(m.Path)
	return path[1:]
}

// Needs yields the modules that must be in a tab before this one can run.
func (m *Module) Needs() iter.Seq[string] {
	return func(yield func(string) bool) {
		for i, id := range m.Deps {
			if kind := m.Record.Imports[i].Kind; id != "" && isEager(kind) && !yield(id) {
				return
			}
		}
	}
}

func isEager(kind compiler.ImportKind) bool {
	return kind == compiler.Static || kind == compiler.Require
}

// draft is a module that is built but not yet in the graph, which alone can
// turn the keys that it imports into IDs.
type draft struct {
	module *Module
	keys   []load.Key // for each import; the zero key when it did not resolve
	digest uint64     // of its text
}

var noRecord = &compiler.Record{}

// build loads, compiles and resolves one module. It runs in parallel with
// other builds, and so does not touch the graph.
func (g *Graph) build(key load.Key, previous *Module) draft {
	m := g.compileSaved(key, previous)
	d := draft{module: m, keys: make([]load.Key, len(m.Record.Imports)), digest: xxh3.HashString(m.Record.Code)}
	switch m.Source.Kind {
	case load.Style, load.Sheet:
		d.digest, m.canJoin = xxh3.HashString(m.Source.CSS), css.CanJoin(m.Source.CSS)
	case load.Page:
		if page := m.Source.Page; page != nil {
			d.digest = xxh3.HashString(page.Document.Render(""))
			for i, entry := range page.Entries {
				d.keys[i] = entry.Key
			}
		}
	default:
		// The source counts too: an edit that leaves the code alone still moves its source map.
		d.digest ^= xxh3.HashStringSeed(m.Source.Original(), 1)
		g.resolveImports(m, d.keys)
	}
	return d
}

func (g *Graph) compile(key load.Key, previous *Module) *Module {
	m := &Module{Key: key, Record: noRecord}
	if known := g.barrels.compiled(key); known != nil {
		m.Source, m.Record = known.source, known.record
		return m
	}
	var err error
	watch := g.startStopwatch(key)
	if names, ok := viewNames(key); ok {
		m.Source = g.barrels.view(key, names)
	} else {
		m.Source, err = g.loadAllowed(key)
	}
	watch.loaded()
	switch {
	case m.Source.Page != nil:
		m.Record = &compiler.Record{Imports: make([]compiler.Import, len(m.Source.Page.Entries))}
	case m.Source.Kind == load.External:
		m.Record = compiler.External(key.Query)
	case m.Source.Kind != load.Script || err != nil:
	case previous != nil && previous.Record != noRecord && previous.Source.Script == m.Source.Script:
		m.Source.Script, m.Record = previous.Source.Script, previous.Record
	default:
		var record *compiler.Record
		if record, err = g.records.compile(m.Source.Script); err == nil {
			m.Record = record
		} else {
			err = m.Source.Place(diagnostic.From(err, key.File))
		}
	}
	m.diagnostics, m.Cost = diagnostic.From(err, key.File), watch.stop()
	return m
}

// resolveImports asks about all imports at once where plugins may answer, so that a module waits for Node once.
func (g *Graph) resolveImports(m *Module, keys []load.Key) {
	if !g.config.Plugins.Has("resolveId") {
		for i := range keys {
			keys[i] = g.resolveImport(m, &m.Record.Imports[i], &m.diagnostics)
		}
		return
	}
	var all sync.WaitGroup
	faults := make([]diagnostic.List, len(keys))
	for i := range keys {
		all.Go(func() { keys[i] = g.resolveImport(m, &m.Record.Imports[i], &faults[i]) })
	}
	all.Wait()
	for _, list := range faults {
		m.diagnostics = append(m.diagnostics, list...)
	}
}

func (g *Graph) resolveImport(m *Module, imp *compiler.Import, faults *diagnostic.List) load.Key {
	kind := resolve.Import
	if imp.Kind == compiler.Require {
		kind = resolve.Require
	}
	key, err := g.loader.ResolveFrom(m.Key, imp.Specifier, kind)
	if err == nil {
		return g.barrels.narrow(key, imp)
	}
	// A package may name an optional dependency on a path that the app never takes.
	failsWhenRun := imp.Optional || imp.Kind != compiler.Static && m.Source.Script.InPackage
	if !failsWhenRun {
		*faults = append(*faults, m.Source.Place(diagnostic.FromSpan(err, m.Source.Script.File, m.Source.Script.Text, imp.Span))...)
	}
	return load.Key{}
}

func version(m *Module, digest uint64) string {
	text := append(make([]byte, 0, 256), m.Path...)
	for _, id := range m.Deps {
		text = append(append(text, 0), id...)
	}
	text = append(text, byte(flags(m.Record)))
	return strconv.FormatUint(xxh3.HashSeed(text, digest), 36)
}

// Label is how a module's ID or Path is shown where its query matters.
func Label(path string) string {
	return strings.TrimPrefix(strings.TrimSuffix(path, load.PageQuery), "/")
}
