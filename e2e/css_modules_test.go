package e2e

import "testing"

var cssModules = files{
	"src/main.js": `import a, { title } from './a/x.module.css'; import b from './b/x.module.css'
		out.className = title; log(a.title.split(' ').length, a.title.includes(b.title), a.gap); import.meta.hot?.accept()`,
	"src/a/x.module.css": `@value gap from '../base.css'; .title { composes: base from '../base.css'; color: red; margin-top: gap }`,
	"src/b/x.module.css": `.title { color: blue } :global(#out) { order: 2 }`,
	"src/base.css":       `@value gap: 3px; .base { color: green; z-index: 1 }`,
}

func TestCSSModulesWorks(t *testing.T) {
	tab := serve(t, cssModules).open("/")
	tab.wantLogs("2 false 3px")
	for property, want := range map[string]string{"color": red, "z-index": "1", "order": "2", "margin-top": "3px"} {
		tab.wantStyle("#out", property, want)
	}
}

func TestCSSModuleEditRunsNoScriptUnlessNamesChange(t *testing.T) {
	app := serve(t, cssModules)
	tab := app.open("/")
	tab.wantStyle("#out", "color", red)

	app.edit("src/a/x.module.css", "red", "blue")
	app.edit("src/base.css", "z-index: 1", "z-index: 5")
	tab.wantStyle("#out", "color", blue)
	tab.wantStyle("#out", "z-index", "5")
	tab.wantLogs("2 false 3px")

	app.edit("src/base.css", ".base {", ".more { opacity: 0.5 } .base { composes: more;")
	tab.wantStyle("#out", "opacity", "0.5")
	app.edit("src/base.css", "composes: more", "composes: less")
	tab.wantOverlay("src/base.css:1:", `"less"`)
	tab.wantNoReload()
}

func TestCSSModuleOptionsWorks(t *testing.T) {
	serve(t, files{
		"vite.config.js":   `export default { css: { modules: { localsConvention: 'camelCaseOnly', generateScopedName: '[name]__[local]' } } }`,
		"src/main.js":      `import names from './x.module.css'; log(JSON.stringify(names))`,
		"src/x.module.css": `.big-title { color: red }`,
	}).open("/").wantLogs(`{"bigTitle":"x-module__big-title"}`)
}
