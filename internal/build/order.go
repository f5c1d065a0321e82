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
	matters := false
	for name, output := range l.meta.Outputs {
		if !imported[name] {
			continue
		}
		for input, size := range output.Inputs {
			if m := l.named(input); m != nil && (!m.isOurs() || m.standsFor.Load() != nil) && size.BytesInOutput > 0 && l.meta.Inputs[input].Format != "cjs" {
				imports = append(imports, "import "+m.specifier()+"\n")
				matters = matters || !m.pure && !isData(m)
			}
		}
	}
	if !matters {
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
