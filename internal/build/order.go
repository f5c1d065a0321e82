package build

import (
	"slices"
	"strings"

	"devserver/internal/compiler"
)

// keepOrder makes side effects run in the order of the imports, and reports
// whether that takes another pass.
//
// A shared chunk runs before all of the chunk that imports it, earlier imports
// too. But esbuild turns each import of a CommonJS file into a function that is
// called where it is imported. So the shared modules are given such a file as
// one more importer, which has no side effects and is itself dropped.
func (l *link) keepOrder() bool {
	imported := map[string]bool{}
	for _, output := range l.meta.Outputs {
		for _, imp := range output.Imports {
			imported[imp.Path] = imported[imp.Path] || !imp.isLazy()
		}
	}
	var imports []string
	var shared []*module
	matters := false
	for name, output := range l.meta.Outputs {
		if !imported[name] {
			continue
		}
		for input, size := range output.Inputs {
			if m := l.named(input); m != nil && (!m.isOurs() || m.standsFor.Load() != nil) && size.BytesInOutput > 0 && l.meta.Inputs[input].Format != "cjs" {
				imports, shared = append(imports, "import "+m.specifier()+"\n"), append(shared, m)
				matters = matters || !m.pure && !isData(m)
			}
		}
	}
	if !matters {
		return false
	}
	if cycle, waiter := l.waitingCycle(shared); cycle != nil {
		l.warn(cycle.id + " is in an import cycle that waits for the top-level await of " + waiter.id +
			", so modules in shared chunks may run earlier than in dev")
		return false
	}
	slices.Sort(imports)
	holder := l.generated("order/"+l.entries[0].entry.id, strings.Join(imports, "")+"module.exports = {}")
	holder.pure = true
	first := l.entries[0].entry
	first.source = first.source.Insert("import "+holder.specifier()+"\n", len(first.source.Script.Text))
	return true
}

// isData reports whether a module only exports values that no other can affect.
func isData(m *module) bool {
	return m.source.IsGenerated() || m.source.Script.Syntax == compiler.JSON
}

// waitingCycle finds a cycle that imports a module with top-level await, among
// all that starts lead to. As functions, its members would wait for each other forever.
func (l *link) waitingCycle(starts []*module) (cycle, waiter *module) {
	queue := slices.SortedFunc(slices.Values(starts), func(a, b *module) int { return strings.Compare(a.id, b.id) })
	var cycles []*module
	isOpen := map[*module]bool{} // false once it is done
	var visit func(m *module)
	visit = func(m *module) {
		if open, seen := isOpen[m]; open {
			cycles = append(cycles, m)
		} else if !seen {
			isOpen[m] = true
			for _, imp := range l.meta.Inputs[namespace+":"+m.path].Imports {
				if other := l.named(imp.Path); other != nil && imp.isLazy() {
					queue = append(queue, other)
				} else if other != nil {
					visit(other)
				}
			}
			isOpen[m] = false
		}
	}
	for i := 0; i < len(queue); i++ {
		visit(queue[i])
	}
	searched := map[*module]bool{}
	var waits func(m *module) bool
	waits = func(m *module) bool {
		if searched[m] {
			return false
		}
		if searched[m] = true; strings.Contains(m.source.Script.Text, "await") {
			if record, err := l.compiler.Compile(m.source.Script); err == nil && record.Async {
				waiter = m
				return true
			}
		}
		return slices.ContainsFunc(l.eagerImports(m), waits)
	}
	if i := slices.IndexFunc(cycles, waits); i >= 0 {
		return cycles[i], waiter
	}
	return nil, nil
}
