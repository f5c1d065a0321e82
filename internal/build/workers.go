package build

import (
	"maps"
	"slices"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"devserver/internal/compiler"
	"devserver/internal/diagnostic"
	"devserver/internal/load"
)

// role is what a file that is named by URL is used as.
type role string

const (
	sheetRole   role = "sheet"
	moduleRole  role = "worker"
	classicRole role = "classic"
	// anyRole is for a script whose URL may go anywhere.
	anyRole role = "script"
)

// later returns the draft for a file that is named by URL. It is linked after
// what names it, so a worker may name itself.
func (b *builder) later(key load.Key, as role) *draft {
	m, kind := b.module(key), Script
	if as == sheetRole {
		kind = Style
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	d := b.newDraft(kind, string(as)+"/"+m.id, m)
	if d.role == "" {
		d.role, b.pending = as, append(b.pending, d)
	}
	return d
}

func (b *builder) linkPending() {
	for len(b.pending) > 0 && b.ctx.Err() == nil {
		batch := b.pending
		b.pending = nil
		slices.SortFunc(batch, func(a, b *draft) int { return strings.Compare(a.token, b.token) })
		var sheets []*draft
		for _, d := range batch {
			if !b.load(d.origin) {
				continue
			}
			if d.role == sheetRole {
				d.rules, sheets = []*module{d.origin}, append(sheets, d)
			} else {
				b.linkWorker(d)
			}
		}
		b.linkStyles(sheets)
	}
}

// linkWorker builds a script that runs apart from the page. Unless it is known
// to be a module, its top-level names may be globals that others use.
func (b *builder) linkWorker(d *draft) {
	m, options := d.origin, b.scriptOptions
	text := "import " + m.specifier() + "\n"
	if d.role != moduleRole {
		record, err := b.compiler.Compile(m.source.Script)
		if err != nil {
			b.fail(m.source.Place(diagnostic.From(err, m.id)), m.id)
			return
		}
		if d.role == classicRole {
			options.Define = maps.Clone(options.Define)
			options.Define["import.meta.url"] = "self.location.href"
		}
		if !slices.ContainsFunc(record.Imports, func(imp compiler.Import) bool { return imp.Kind == compiler.Static || imp.Kind == compiler.Dynamic }) {
			b.transformAlone(d, options)
			return
		}
		if d.role == classicRole {
			options.Splitting, options.MinifyIdentifiers, options.TreeShaking = false, false, api.TreeShakingFalse
		} else if text = "export * from " + m.specifier() + "\n"; slices.Contains(record.Exports, "default") {
			text += "export { default } from " + m.specifier() + "\n"
		}
	}
	d.entry = b.generated(string(d.role)+"/"+m.id, text)
	b.linkScripts([]*draft{d}, m, options)
}

// transformAlone builds a script without imports, and keeps its format and its top-level names.
func (b *builder) transformAlone(d *draft, link api.BuildOptions) {
	m := d.origin
	text, options := m.source.Script.ForEsbuild()
	options.Sourcefile, options.Define, options.Sourcemap = m.path, link.Define, link.Sourcemap
	options.Target, options.Engines, options.Supported, options.Charset = link.Target, link.Engines, link.Supported, link.Charset
	options.MinifyWhitespace, options.MinifyIdentifiers, options.MinifySyntax = link.MinifyWhitespace, link.MinifyIdentifiers, link.MinifySyntax
	used := maps.Clone(b.expressions)
	maps.DeleteFunc(used, func(name, _ string) bool { return !strings.Contains(text, name) })
	options.Banner = compiler.Globals(used)
	out := api.Transform(text, options)
	for _, message := range out.Errors {
		b.fail(b.placed(m, message), m.id)
	}
	d.text, d.modules, d.sourceMap = string(out.Code), map[*module]int{m: len(out.Code)}, b.originalMap(out.Map)
}
