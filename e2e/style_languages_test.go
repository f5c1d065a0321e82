package e2e

import "testing"

var stylusApp = files{
	"vite.config.js": `export default { css: { preprocessorOptions: { styl: { additionalData: '$z = 7', define: { $n: 3 } } } } }`,
	"src/main.js":    `import './a.styl'; import './b.sss'`,
	"src/a.styl":     "@import './theme'\n#out\n  color $main\n  z-index $z\n  order $n\n",
	"src/theme.styl": "$main = red\n",
	"src/b.sss":      "#out\n  top: 2px\n  left: 4px\n",
}

func TestStylusAndSugarSSWorks(t *testing.T) {
	tab := serveStyles(t, stylusApp, "stylus", "sugarss").open("/")
	for property, want := range map[string]string{"color": red, "z-index": "7", "order": "3", "top": "2px", "left": "4px"} {
		tab.wantStyle("#out", property, want)
	}
}

func TestStylusFollowsItsImports(t *testing.T) {
	app := serveStyles(t, stylusApp, "stylus", "sugarss")
	tab := app.open("/")
	tab.wantStyle("#out", "color", red)

	app.edit("src/theme.styl", "red", "blue")
	tab.wantStyle("#out", "color", blue)
	app.edit("src/a.styl", "./theme", "./gone")
	tab.wantOverlay("src/a.styl:1:", "failed to locate")
	app.edit("src/a.styl", "./gone", "./theme")
	tab.wantNoOverlay()
	tab.wantNoReload()
}

func TestImportsOfPartialsWorks(t *testing.T) {
	tab := serveStyles(t, files{
		"src/main.js": `import './a.less'; import './b.scss'`,
		"src/a.less":  `@import './parts/part';`, "src/parts/part.less": `@import './plain.css';`, "src/parts/plain.css": `#out { order: 2 }`,
		"src/b.scss":                     `@use 'kit/parts/top';`,
		"node_modules/kit/package.json":  `{"exports": {"./parts/*": "./lib/*.scss"}}`,
		"node_modules/kit/lib/_top.scss": `#out { top: 3px }`,
	}, "sass", "less").open("/")
	tab.wantStyle("#out", "order", "2")
	tab.wantStyle("#out", "top", "3px")
}

func TestURLInRulesThatAPluginAddsWorks(t *testing.T) {
	serveStyles(t, files{
		"postcss.config.cjs": `module.exports = { plugins: [{ postcssPlugin: 'add', OnceExit(root, { postcss }) {
			root.append(postcss.parse('#out { background: url(./dot.svg) }', { from: __dirname + '/theme/added.css' })) } }] }`,
		"src/main.js": `import './a.css'`, "src/a.css": `a { top: 0 }`, "theme/dot.svg": dotImage,
	}, "postcss").open("/").wantBackgroundFile(dotImage)
}

func TestEditDropsTheEarlyLinkOfAnImportedSheet(t *testing.T) {
	app := serve(t, files{
		"vite.config.js": `export default { plugins: [{ name: 'early', transformIndexHtml: () =>
			[{ tag: 'link', attrs: { rel: 'stylesheet', href: '/src/a.css', 'data-vite-dev-id': 'a' } }] }] }`,
		"src/main.js": `import './a.css'; show('ran')`, "src/a.css": `#out { order: 2 }`,
	})
	tab := app.open("/")
	tab.wantOut("ran")
	tab.wantStyle("#out", "order", "2")

	app.edit("src/a.css", "order: 2", "top: 0")
	tab.wantStyle("#out", "order", "0")
	tab.wantNoReload()
}
