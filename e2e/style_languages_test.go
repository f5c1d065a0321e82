package e2e

import (
	"strings"
	"testing"
)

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
