package bundler

import (
	"fmt"
	"maps"
	"slices"

	"devserver/internal/compiler"
	"devserver/internal/diagnostic"
	"devserver/internal/load"
	"devserver/internal/suggest"
)

// linkFault is what is wrong with the names that a module imports.
type linkFault struct {
	diagnostics diagnostic.List
	// blamed are the modules that were searched for those names in vain.
	blamed []string
}

func sameExports(a, b *Module) bool {
	x, y := a.Record, b.Record
	passesOn := len(x.Reexports)+len(x.Stars) > 0
	return x.Format == y.Format && (x == noRecord) == (y == noRecord) && slices.Equal(x.Exports, y.Exports) &&
		slices.Equal(x.Reexports, y.Reexports) && slices.Equal(x.Stars, y.Stars) && (!passesOn || slices.Equal(a.Deps, b.Deps))
}

// checkLinks checks the imports of the nodes just built, and of all that can
// see the exports of the reshaped ones.
func (g *Graph) checkLinks(built, reshaped []*node) {
	affected := nodeSet{}
	for len(reshaped) > 0 {
		n := reshaped[len(reshaped)-1]
		reshaped = reshaped[:len(reshaped)-1]
		for _, importer := range n.importers {
			if _, seen := affected[importer]; !seen {
				affected.add(importer)
				if r := importer.module.Record; len(r.Reexports)+len(r.Stars) > 0 {
					reshaped = append(reshaped, importer)
				}
			}
		}
	}
	l := linker{View: View{g}, lookups: map[binding]lookup{}, reexports: map[*Module]map[string]compiler.Reexport{}}
	for _, n := range slices.AppendSeq(built, maps.Keys(affected)) {
		delete(g.linkFaults, n)
		if n.module != nil {
			if fault := l.check(n.module); fault.diagnostics != nil {
				g.linkFaults[n] = fault
			}
		}
	}
}

// binding is a name in a module.
type binding struct {
	module *Module
	name   string
}

type outcome uint8

const (
	absent outcome = iota
	found
	ambiguous
	unknowable // it passes through CommonJS, or through a module that failed to compile
)

type lookup struct {
	outcome outcome
	binding binding
}

// linker is the specification's ResolveExport, with what it has learnt so far.
type linker struct {
	View
	lookups   map[binding]lookup
	reexports map[*Module]map[string]compiler.Reexport
}

func (l *linker) check(m *Module) (fault linkFault) {
	for i, imp := range m.Record.Imports {
		target := l.Module(m.Deps[i])
		if imp.Kind != compiler.Static || target == nil {
			continue
		}
		for _, name := range imp.Names {
			if _, declared := slices.BinarySearch(target.Record.Exports, name.Text); declared || !target.Record.HasKnownExports() {
				continue
			}
			want := binding{target, name.Text}
			result, known := l.lookups[want]
			searched := map[binding]bool{}
			if !known || result.outcome == absent || result.outcome == ambiguous {
				result = l.resolve(want, searched)
				l.lookups[want] = result
			}
			if message := l.complaint(m, want, result.outcome); message != "" {
				fault.diagnostics = append(fault.diagnostics, diagnostic.At(m.Source.Script.File, m.Source.Script.Text, name.Span, message, l.guess(want, result.outcome)...))
				for b := range searched {
					fault.blamed = append(fault.blamed, b.module.ID)
				}
			}
		}
	}
	fault.diagnostics = m.Source.Place(fault.diagnostics)
	return fault
}

func (l *linker) complaint(importer *Module, want binding, result outcome) string {
	_, isBrokenReexport := l.reexport(want)
	switch {
	case result == ambiguous:
		return fmt.Sprintf(`%s imports %q, but %s gets that name from more than one "export *"`, importer.Name(), want.name, want.module.Name())
	case result == absent && isBrokenReexport:
		return fmt.Sprintf("%s imports %q from %s, whose re-export of it leads nowhere", importer.Name(), want.name, want.module.Name())
	case result == absent:
		return fmt.Sprintf("%s imports %q, but %s has no such export", importer.Name(), want.name, want.module.Name())
	}
	return ""
}

func (l *linker) resolve(want binding, searched map[binding]bool) lookup {
	m := want.module
	if m == nil || !m.Record.HasKnownExports() || m.Record == noRecord && m.Source.Kind == load.Script {
		return lookup{outcome: unknowable}
	}
	if searched[want] {
		return lookup{}
	}
	searched[want] = true
	if _, ok := slices.BinarySearch(m.Record.Exports, want.name); ok {
		return lookup{found, want}
	}
	if r, ok := l.reexport(want); ok {
		next := binding{m, r.From}
		if r.Import != compiler.Self {
			next.module = l.Module(m.Deps[r.Import])
		}
		if r.From == compiler.WholeModule {
			return lookup{found, next}
		}
		return l.resolve(next, searched)
	}
	var result lookup
	for _, index := range m.Record.Stars {
		if want.name == "default" {
			break
		}
		switch next := l.resolve(binding{l.Module(m.Deps[index]), want.name}, searched); {
		case next.outcome == ambiguous, next.outcome == found && result.outcome == found && next.binding != result.binding:
			return lookup{outcome: ambiguous}
		case next.outcome == found, result.outcome == absent:
			result = next
		}
	}
	return result
}

func (l *linker) reexport(b binding) (compiler.Reexport, bool) {
	list := b.module.Record.Reexports
	if len(list) > 0 && l.reexports[b.module] == nil {
		l.reexports[b.module] = make(map[string]compiler.Reexport, len(list))
		for _, r := range list {
			l.reexports[b.module][r.Name] = r
		}
	}
	r, ok := l.reexports[b.module][b.name]
	return r, ok
}

// ExportNames returns every name that a module is known to export.
func (v View) ExportNames(id string) []string {
	names, seen := map[string]bool{}, map[*Module]bool{}
	var collect func(m *Module, isStar bool)
	collect = func(m *Module, isStar bool) {
		if m == nil || seen[m] {
			return
		}
		seen[m] = true
		own := slices.Clone(m.Record.Exports)
		for _, r := range m.Record.Reexports {
			own = append(own, r.Name)
		}
		if !m.Record.HasKnownExports() {
			own = append(own, "default")
		}
		for _, name := range own {
			if name != "default" || !isStar {
				names[name] = true
			}
		}
		for _, index := range m.Record.Stars {
			collect(v.Module(m.Deps[index]), true)
		}
	}
	collect(v.Module(id), false)
	return slices.Sorted(maps.Keys(names))
}

// guess returns the note that names the export which a missing one is a slip for, if any.
func (l *linker) guess(want binding, result outcome) []string {
	if _, isBrokenReexport := l.reexport(want); result != absent || isBrokenReexport {
		return nil
	}
	if closest := suggest.Closest(want.name, l.ExportNames(want.module.ID)); closest != "" {
		return []string{suggest.Question(closest)}
	}
	return nil
}
