package e2e

import (
	"encoding/base64"
	"strings"
	"testing"

	"github.com/go-sourcemap/sourcemap"
)

const dotImage = `<svg xmlns="http://www.w3.org/2000/svg"/>`

func serveStyles(t *testing.T, f files, packages ...string) *app {
	return newApp(t, plainProject.with(f)).install("styles", packages...).start()
}

// wantBackgroundFile waits until the background image of #out is a file with that content.
func (b *tab) wantBackgroundFile(content string) {
	b.want(`(fetch(getComputedStyle(out).backgroundImage.slice(5, -2)).then((r) => r.text()).then((text) => window.image = text), window.image)`, content)
}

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

var sassApp = files{
	"vite.config.js": `export default { resolve: { alias: { '@': __dirname + '/src' } },
		css: { preprocessorOptions: { scss: { additionalData: '$z: 7;\n', loadPaths: ['shared'] } } } }`,
	"src/main.js": `import './a.scss'; import text from './b.sass?inline'; import m from './c.module.scss'; log(text.replace(/\s/g, ''), m.size)`,
	"src/a.scss":  "@use '@/parts/colors';\n@use 'order';\n@use 'kit';\n#out { color: colors.$main; z-index: $z; order: order.$n; top: kit.$top }",
	"src/b.sass":  "a\n  b\n    top: 0",

	"src/c.module.scss":              ":export { size: 1px + 2px }",
	"src/parts/_colors.scss":         "$main: red;\n#out { background: url(./dot.svg) }",
	"src/parts/dot.svg":              dotImage,
	"shared/order/_index.scss":       "$n: 4;",
	"node_modules/kit/package.json":  `{ "main": "kit.js", "sass": "scss/kit.scss" }`,
	"node_modules/kit/scss/kit.scss": "$top: 9px;",
}

func TestSassWorks(t *testing.T) {
	tab := serveStyles(t, sassApp, "sass").open("/")
	tab.wantLogs("ab{top:0;} 3px")
	for property, want := range map[string]string{"color": red, "z-index": "7", "order": "4", "top": "9px"} {
		tab.wantStyle("#out", property, want)
	}
	tab.wantBackgroundFile(dotImage)
}

func TestSassPartialIsHotAndOwnsItsErrors(t *testing.T) {
	app := serveStyles(t, sassApp, "sass")
	tab := app.open("/")
	tab.wantStyle("#out", "color", red)

	app.edit("src/parts/_colors.scss", "red", "$nothing")
	tab.wantOverlay("src/parts/_colors.scss:1:8", "Undefined variable")
	app.edit("src/parts/_colors.scss", "$nothing", "blue")
	tab.wantStyle("#out", "color", blue)
	app.edit("src/a.scss", "$z", "$y")
	tab.wantOverlay("src/a.scss:4:38")
	tab.wantNoReload()
}

func TestCompiledStyleIsKeptUntilAPartialChanges(t *testing.T) {
	app := serveStyles(t, files{"src/a.scss": "@use 'b'; a { top: random() }", "src/_b.scss": "b { top: 1px }"}, "sass")
	sheet := func() string { return app.get("/src/a.scss", "Accept", "text/css").body }
	first := sheet()
	app.stop()
	if app.start(); sheet() != first || !strings.Contains(first, "1px") {
		t.Errorf("after a restart, got %q; want %q", sheet(), first)
	}
	app.stop()
	app.edit("src/_b.scss", "1px", "2px")
	if app.start(); !strings.Contains(sheet(), "2px") {
		t.Errorf("after an edit, got %q", sheet())
	}
}

func TestMissingPreprocessorSaysWhatToInstall(t *testing.T) {
	serve(t, files{"src/main.js": "import './a.scss'", "src/a.scss": ""}).open("/").wantOverlay("src/a.scss", "npm install -D sass")
}

func TestLinkedLessIsHotAndOwnsItsErrors(t *testing.T) {
	app := serveStyles(t, files{
		"index.html":            `<link rel="stylesheet" href="/src/a.less"><p id="out"></p>`,
		"src/a.less":            "@import 'parts/colors';\n#out { color: @main }",
		"src/parts/colors.less": "@main: red;\n#out { background: url(dot.svg) }",
		"src/parts/dot.svg":     dotImage,
	}, "less")
	tab := app.open("/")
	tab.wantStyle("#out", "color", red)
	tab.wantBackgroundFile(dotImage)

	app.edit("src/parts/colors.less", "red", "@nothing")
	tab.wantOverlay("src/parts/colors.less:1:8")
	app.edit("src/parts/colors.less", "@nothing", "blue")
	tab.wantStyle("#out", "color", blue)
	tab.wantNoReload()
}

var postCSSApp = files{
	"index.html":        `<style>#o { &ut { order: 2 } }</style><p id="out"></p><script type="module" src="/src/main.js"></script>`,
	"src/main.js":       `import './a.css'`,
	"src/a.css":         `@import './parts/b.css' layer(b) screen;`,
	"src/parts/b.css":   "#o {\n  &ut { color: red; background: url(dot.svg) }\n}",
	"src/parts/dot.svg": dotImage,
}

func TestPostCSSWorks(t *testing.T) {
	for name, config := range map[string]string{
		"postcss.config.cjs": `module.exports = { plugins: [require('postcss-nested')] }`,
		"postcss.config.ts":  `export default (): object => ({ plugins: { 'postcss-nested': {}, absent: false } })`,
		".postcssrc":         `{ "plugins": ["postcss-nested"] }`,
		"vite.config.js":     `import nested from 'postcss-nested'; export default { css: { postcss: { plugins: [nested()] } } }`,
	} {
		t.Run(name, func(t *testing.T) {
			tab := serveStyles(t, postCSSApp.with(files{name: config}), "postcss-nested").open("/")
			tab.wantStyle("#out", "color", red)
			tab.wantStyle("#out", "order", "2")
			tab.wantBackgroundFile(dotImage)
		})
	}
}

func TestPostCSSImportIsHotAndOwnsItsErrors(t *testing.T) {
	app := serveStyles(t, postCSSApp.with(files{"package.json": `{ "postcss": { "plugins": { "postcss-nested": {} } } }`}), "postcss-nested")
	tab := app.open("/")
	tab.wantStyle("#out", "color", red)

	app.edit("src/parts/b.css", "color: red", "color red")
	tab.wantOverlay("src/parts/b.css:2:9")
	app.edit("src/parts/b.css", "color red", "color: blue")
	tab.wantStyle("#out", "color", blue)
	tab.wantNoReload()
}

func eachTailwind(t *testing.T, test func(*app)) {
	// The script reads the style as it runs, so a rule that came later would be missed.
	page := files{
		"src/main.js": "import './a.css'; import './view.js'",
		"src/view.js": "out.className = 'z-10'; queueMicrotask(() => log(getComputedStyle(out).zIndex)); import.meta.hot?.accept()",
		"src/a.css":   `@import 'tailwindcss';`,
	}
	for _, c := range []struct {
		name, set string
		packages  []string
		files     files
	}{
		{"3", "tailwind3", []string{"tailwindcss"}, files{
			"postcss.config.js":  `export default { plugins: { tailwindcss: {} } }`,
			"tailwind.config.js": `export default { content: ['./src/**/*.{js,html}'] }`,
			"src/a.css":          `@tailwind utilities;`,
		}},
		{"4 PostCSS", "styles", []string{"tailwindcss", "@tailwindcss/postcss"}, files{
			"postcss.config.mjs": `export default { plugins: { '@tailwindcss/postcss': {} } }`,
		}},
		{"4 plugin", "styles", []string{"tailwindcss", "@tailwindcss/vite"}, files{
			"vite.config.js": `import tailwind from '@tailwindcss/vite'; export default { plugins: [tailwind()] }`,
		}},
	} {
		t.Run(c.name, func(t *testing.T) {
			test(newApp(t, plainProject.with(page).with(c.files)).install(c.set, c.packages...).start())
		})
	}
}

func TestTailwindWorks(t *testing.T) {
	eachTailwind(t, func(app *app) { app.open("/").wantLogs("10") })
}

func TestTailwindRuleComesWithItsMarkup(t *testing.T) {
	eachTailwind(t, func(app *app) {
		tab := app.open("/")
		tab.wantLogs("10")

		app.edit("src/view.js", "z-10", "z-20")
		tab.wantLogs("20")

		tab.eval(`out.classList.add('order-3')`)
		app.write("src/later/new.js", `export default 'order-3'`)
		tab.wantStyle("#out", "order", "3")
		tab.wantNoReload()

		app.stop() // what was kept on disk must not outlive the markup
		app.edit("src/view.js", "z-20", "z-30")
		app.start().open("/").wantLogs("30")
	})
}

func TestStyleSourceMapLeadsToThePartial(t *testing.T) {
	app := serveStyles(t, files{
		"vite.config.js": `export default { css: { devSourcemap: true } }`,
		"src/a.scss":     "@use 'b';", "src/_b.scss": "$x: 0;\n\nb { top: $x }",
		"src/c.css": "@import './d.css';", "src/d.css": "\n\nd { top: 0 }",
	}, "sass")
	for sheet, partial := range map[string]string{"/src/a.scss": "/src/_b.scss", "/src/c.css": "/src/d.css"} {
		rules, encoded, _ := strings.Cut(app.get(sheet, "Accept", "text/css").body, "base64,")
		data, err := base64.StdEncoding.DecodeString(strings.TrimSuffix(encoded, " */"))
		app.must(err)
		decoded, err := sourcemap.Parse("", data)
		app.must(err)
		before, _, _ := strings.Cut(rules, "{")
		if file, _, line, _, _ := decoded.Source(strings.Count(before, "\n")+1, 0); file != partial || line != 3 {
			t.Errorf("%s maps to %s:%d; want %s:3", sheet, file, line, partial)
		}
	}
}
