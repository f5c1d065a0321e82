package build

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"devserver/internal/load"
)

// divideStyles gives each entry and each lazy chunk the sheets to load before
// it runs, and returns them all. Rules keep the order that they have in dev.
func (l *link) divideStyles() (sheets []*draft) {
	starts := slices.DeleteFunc(reach(l.entries, (*draft).imports), func(d *draft) bool { return d.entry == nil })
	needs, isUsed := map[*draft][]*module{}, l.usage(starts)
	for _, d := range starts {
		needs[d] = l.stylesOf(d.entry, isUsed)
	}
	add := func(name string, rules []*module) *draft {
		sheet := l.newDraft(Style, "styles/"+rules[0].id, nil)
		sheet.name, sheet.rules, sheets = name, rules, append(sheets, sheet)
		return sheet
	}
	if !l.config.Build.CSSCodeSplit {
		var all []*module
		for _, d := range starts {
			all = append(all, needs[d]...)
		}
		if all = firstOfEach(all); len(all) > 0 {
			sheet := add("style", all)
			for _, d := range l.entries {
				d.styles = []*draft{sheet}
			}
		}
		return sheets
	}
	dropLoaded(l.entries, needs)
	joined, sheetAt := neighbours(needs), map[*module]*draft{}
	for _, d := range starts {
		for rest := needs[d]; len(rest) > 0; {
			end := 1
			for end < len(rest) && joined(rest[end-1], rest[end]) {
				end++
			}
			if sheetAt[rest[0]] == nil {
				sheetAt[rest[0]] = add(d.name, rest[:end])
			}
			d.styles, rest = append(d.styles, sheetAt[rest[0]]), rest[end:]
		}
	}
	return sheets
}

func firstOfEach(modules []*module) []*module {
	seen := map[*module]bool{}
	return slices.DeleteFunc(modules, func(m *module) bool {
		again := seen[m]
		seen[m] = true
		return again
	})
}

// usage tells the modules that tree-shaking kept. One without side effects is
// kept for its own code, or as a barrel for that of another.
func (l *link) usage(starts []*draft) func(*module) bool {
	used := map[*module]bool{}
	for _, d := range reach(starts, (*draft).imports) {
		for m := range d.modules {
			used[m] = true
		}
	}
	var isUsed func(m *module) bool
	isUsed = func(m *module) bool {
		if answer, known := used[m]; known || !m.pure {
			return answer || !m.pure
		}
		used[m] = false
		used[m] = m.key.File != "" && slices.ContainsFunc(l.eagerImports(m), func(other *module) bool {
			return other.pure && l.packageOf(other.key.File) == l.packageOf(m.key.File) && isUsed(other)
		})
		return used[m]
	}
	return isUsed
}

// stylesOf lists the styles that running a module adds to the page, in order.
func (l *link) stylesOf(start *module, isUsed func(*module) bool) (styles []*module) {
	seen := map[*module]bool{start: true}
	var visit func(m *module)
	visit = func(m *module) {
		for _, other := range l.eagerImports(m) {
			if !seen[other] && isUsed(other) {
				seen[other] = true
				visit(other)
			}
		}
		if m.source.Kind == load.Style {
			styles = append(styles, m)
		}
	}
	visit(start)
	return styles
}

// dropLoaded takes from each lazy chunk the styles that the page has on every way to it.
func dropLoaded(entries []*draft, needs map[*draft][]*module) {
	before := map[*draft]map[*module]bool{}
	for _, d := range entries {
		before[d] = map[*module]bool{}
	}
	for queue := slices.Clone(entries); len(queue) > 0; queue = queue[1:] {
		after := maps.Clone(before[queue[0]])
		for _, m := range needs[queue[0]] {
			after[m] = true
		}
		for _, chunk := range queue[0].upFront() {
			for _, next := range chunk.lazy {
				known, visited := before[next]
				if !visited {
					known = maps.Clone(after)
					before[next] = known
				}
				count := len(known)
				if maps.DeleteFunc(known, func(m *module, _ bool) bool { return !after[m] }); !visited || len(known) < count {
					queue = append(queue, next)
				}
			}
		}
	}
	for d := range needs {
		needs[d] = slices.DeleteFunc(needs[d], func(m *module) bool { return before[d][m] })
	}
}

// neighbours tells the styles that can share a file: wherever either is needed, one follows the other.
func neighbours(needs map[*draft][]*module) func(a, b *module) bool {
	uses, pairs := map[*module]int{}, map[[2]*module]int{}
	for _, list := range needs {
		for i, m := range list {
			if uses[m]++; i > 0 {
				pairs[[2]*module{list[i-1], m}]++
			}
		}
	}
	return func(a, b *module) bool { return uses[a] == uses[b] && pairs[[2]*module{a, b}] == uses[a] }
}

// linkStyles joins, lowers and minifies the rules of each sheet.
func (b *builder) linkStyles(sheets []*draft) {
	if sheets == nil {
		return
	}
	for _, d := range sheets {
		var text strings.Builder
		for _, m := range d.rules {
			fmt.Fprintf(&text, "@import %s;\n", m.specifier())
		}
		d.entry = b.generated("sheet/"+d.token, "")
		d.entry.source.CSS = text.String()
	}
	options := b.styleOptions
	options.EntryPointsAdvanced = entryPoints(sheets)
	options.Plugins = []api.Plugin{esbuildPlugin(func(args api.OnResolveArgs) (api.OnResolveResult, error) {
		if m := b.named(args.Path); m != nil {
			return m.resolved(), nil
		}
		return api.OnResolveResult{Path: args.Path, External: true}, nil // the loader has made every URL
	}, func(args api.OnLoadArgs) (api.OnLoadResult, error) {
		text := b.fromAssetsDir(args.PluginData.(*module).source.CSS)
		return api.OnLoadResult{Contents: &text, Loader: api.LoaderCSS}, nil
	})}
	out := api.Build(options)
	for _, message := range out.Errors {
		b.fail(errors.New(b.plain(message.Text)), cmp.Or(b.blamed(message), sheets[0].rules[0]).id)
	}
	if out.Errors != nil {
		return
	}
	var meta metafile
	if err := json.Unmarshal([]byte(out.Metafile), &meta); err != nil {
		b.fail(err, "esbuild")
	}
	b.takeOutput(out, meta)
}
