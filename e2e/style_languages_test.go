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
