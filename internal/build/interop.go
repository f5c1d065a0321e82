package build

import (
	"fmt"
	"strings"

	"devserver/internal/compiler"
	"devserver/internal/load"
)

// This file holds the generated code that gives a module its meaning in dev, where esbuild's differs.

// nodeInterop starts the name of a generated module that imports CommonJS as Node does.
const nodeInterop = "node-"

// A facade is an ES module that is linked in place of a CommonJS one.
type facade struct{ name, text string }

var (
	// esbuild gives the import() of CommonJS nothing but a default export. A "then" hands over the whole namespace.
	lazyFacade = facade{"namespace", "import * as all from %s\nexport const then = (resolve) => resolve(all)"}
	// esbuild copies a package's exports once for each importer, under a name of
	// its own, which can double the compressed size of an app. This is one copy for all.
	sharedFacade = facade{"shared", "export * from %[1]s\nexport { default } from %[1]s"}
)

// facade returns the module to link for an import of m.
func (b *builder) facade(m, importer *module, kind facade) *module {
	if !b.load(m) || !m.isCommonJS() {
		return m
	}
	name := kind.name + "/" + m.id
	if importer.key.File != "" && b.loader.IsModule(importer.key.File) {
		name = nodeInterop + name
	}
	target := b.generated(name, fmt.Sprintf(kind.text, m.specifier()))
	target.standsFor.Store(m)
	return target
}

// envName stands for import.meta.env where it is used as a whole.
const envName = "__devserverEnv"

// withEnv imports the env object where it may be needed. As a define, esbuild would have every module import it.
func (b *builder) withEnv(in compiler.Input) string {
	if b.env == nil || in.Syntax == compiler.JSON || !strings.Contains(in.Text, "import.meta") || !strings.Contains(in.Text, "env") {
		return in.Text
	}
	return in.Text + "\n;import " + envName + " from " + b.env.specifier()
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
