package build

import (
	"fmt"
	"strings"

	"devserver/internal/compiler"
	"devserver/internal/load"
)

// This file holds the generated code that gives a module its meaning in dev, where esbuild's differs.

// nodeInterop starts the name of a generated module that imports CommonJS as Node does.
const nodeInterop = "node-namespace/"

// lazyTarget is the module to link for an import(). esbuild gives a CommonJS
// chunk nothing but a default export, so one with a "then" hands over the whole namespace.
func (b *builder) lazyTarget(m, importer *module) *module {
	if !b.load(m) || !m.isCommonJS() {
		return m
	}
	name := "namespace/"
	if importer.key.File != "" && b.loader.IsModule(importer.key.File) {
		name = nodeInterop
	}
	target := b.generated(name+m.id, "import * as all from "+m.specifier()+"\nexport const then = (resolve) => resolve(all)")
	target.standsFor.Store(m)
	return target
}

// absent stands for a module that is not there, and fails as Node does.
func (b *builder) absent(specifier string) *module {
	const text = `module.exports = {}; throw Object.assign(new Error(%s), { code: "MODULE_NOT_FOUND" })`
	return b.generated("absent/"+shortHash(specifier)+"/absent", fmt.Sprintf(text, compiler.Quote("Cannot find module "+specifier)))
}

// fillMeta puts env on import.meta for a script that uses it as a whole, where no define reaches.
func (b *builder) fillMeta(m *module) {
	const meta = "import.meta"
	in := m.source.Script
	if m.failed || m.source.Kind != load.Script || strings.Count(in.Text, meta) == strings.Count(in.Text, meta+".") || !strings.Contains(in.Text, "env") {
		return
	}
	if record, err := b.compiler.Compile(in); err != nil || !record.UsesMeta {
		return
	}
	top := 0
	if strings.HasPrefix(in.Text, "#!") {
		top = strings.IndexByte(in.Text, '\n') + 1
	}
	m.source = m.source.Insert("Object.assign(import.meta, { env: import.meta.env });", top)
}
