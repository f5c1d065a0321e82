package e2e

import (
	"encoding/base64"
	"strings"
	"testing"

	"github.com/go-sourcemap/sourcemap"
)

func serveStyles(t *testing.T, f files, packages ...string) *app {
	t.Helper()
	return newApp(t, plainProject.with(f)).install("styles", packages...).start()
}

var postCSSApp = files{
	"index.html":        `<style>#o { &ut { order: 2 } }</style><p id="out"></p><script type="module" src="/src/main.js"></script>`,
	"src/main.js":       `import './a.css'`,
	"src/a.css":         `@import './parts/b.css' layer(b) screen;`,
	"src/parts/b.css":   "#o {\n  &ut { color: red; background: url(dot.svg) }\n}",
	"src/parts/dot.svg": dotImage,
}

func TestPostCSSWorks(t *testing.T) {
	t.Parallel()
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
	t.Parallel()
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

func TestURLInRulesThatAPluginAddsWorks(t *testing.T) {
	serveStyles(t, files{
		"postcss.config.cjs": `module.exports = { plugins: [{ postcssPlugin: 'add', OnceExit(root, { postcss }) {
			root.append(postcss.parse('#out { background: url(./dot.svg) }', { from: __dirname + '/theme/added.css' })) } }] }`,
		"src/main.js": `import './a.css'`, "src/a.css": `a { top: 0 }`, "theme/dot.svg": dotImage,
	}, "postcss").open("/").wantBackgroundFile(dotImage)
}
