package e2e

import (
	"fmt"
	"testing"
)

const red, green, blue, black = "rgb(255, 0, 0)", "rgb(0, 128, 0)", "rgb(0, 0, 255)", "rgb(0, 0, 0)"

var twoSheets = files{
	"src/main.js": "import './a.css'\nimport './b.css'\nlog('main'); import.meta.hot.accept()",
	"src/a.css":   `#out { color: red; z-index: 1 }`,
	"src/b.css":   `#out { color: green }`,
}

func TestStyleEditKeepsCascadeOrder(t *testing.T) {
	app := serve(t, twoSheets)
	tab := app.open("/")
	tab.wantStyle("#out", "color", green)

	app.edit("src/a.css", "z-index: 1", "z-index: 2")

	tab.wantStyle("#out", "z-index", "2")
	tab.wantStyle("#out", "color", green)
	tab.wantLogs("main")
}

func TestStylesFollowTheOrderOfImports(t *testing.T) {
	app := serve(t, twoSheets.with(files{"src/first.css": `#out { color: blue; order: 3 }`}))
	tab := app.open("/")
	tab.wantStyle("#out", "color", green)

	app.edit("src/main.js", "import './a.css'", "import './first.css'\nimport './a.css'")
	tab.wantStyle("#out", "order", "3")
	tab.wantStyle("#out", "color", green)
	app.edit("src/main.js", "import './a.css'\nimport './b.css'", "import './b.css'\nimport './a.css'")
	tab.wantStyle("#out", "color", red)
	tab.wantNoReload()
}

func TestRemovedImportRemovesItsRulesUntilItReturns(t *testing.T) {
	app := serve(t, twoSheets)
	tab := app.open("/")
	tab.wantStyle("#out", "color", green)

	app.edit("src/main.js", "import './b.css'", "// b")
	tab.wantStyle("#out", "color", red)
	app.edit("src/b.css", "green", "blue")
	app.edit("src/a.css", "z-index: 1", "z-index: 2")
	tab.wantStyle("#out", "z-index", "2")
	tab.wantStyle("#out", "color", red)
	app.edit("src/main.js", "// b", "import './b.css'")
	tab.wantStyle("#out", "color", blue)
	tab.wantNoReload()
}

func TestStyleStaysWhileAnotherModuleImportsIt(t *testing.T) {
	app := serve(t, twoSheets.with(files{
		"src/main.js":  "import './b.css'\nimport './other.js'\nlog('main'); import.meta.hot.accept()",
		"src/other.js": `import './b.css'`,
	}))
	tab := app.open("/")
	tab.wantLogs("main")

	app.edit("src/main.js", "import './b.css'", "")
	tab.wantLogs("main")
	tab.wantStyle("#out", "color", green)
	app.edit("src/main.js", "import './other.js'", "")
	tab.wantStyle("#out", "color", black)
}

func TestLinkedSheetSwapsWithoutAFlash(t *testing.T) {
	app := serve(t, files{
		"index.html": `<link rel="stylesheet" href="/src/site.css"><link rel="stylesheet" href="/late.css"><p id="out">text</p>
<script>seen = new Set(); new MutationObserver(() => seen.add(getComputedStyle(out).color)).observe(document.head, { childList: true })</script>`,
		"src/site.css":    `@import './colours.css'; #out { z-index: 1 }`,
		"src/colours.css": `#out { color: red }`,
		"public/late.css": `#out { z-index: 2 }`,
	})
	tab := app.open("/")
	tab.wantStyle("#out", "color", red)

	app.edit("src/colours.css", "red", "blue")
	tab.wantStyle("#out", "color", blue)
	tab.want("document.querySelectorAll('link[rel=stylesheet]').length", "2")
	tab.want("[...seen]", `["`+red+`","`+blue+`"]`)
	tab.wantStyle("#out", "z-index", "2")
	app.edit("public/late.css", "2", "3")
	tab.wantStyle("#out", "z-index", "3")
	tab.wantNoReload()
}

func TestEditedImageIsShownAgain(t *testing.T) {
	app := serveReact(t, files{
		"src/App.tsx":  `import logo from './logo.svg'; export default () => <img src={logo} />`,
		"src/logo.svg": `<svg xmlns="http://www.w3.org/2000/svg" width="10" height="10"/>`,
	})
	tab := app.open("/")
	tab.want("document.images[0]?.naturalWidth", "10")

	app.edit("src/logo.svg", `width="10"`, `width="20"`)

	tab.want("document.images[0].naturalWidth", "20")
	tab.wantNoReload()
}

func TestManySheetsShareElementsAndStayHot(t *testing.T) {
	project, imports := files{}, ""
	for i := range 150 {
		project[fmt.Sprintf("src/s%d.css", i)] = fmt.Sprintf("body { order: %d; --s%[1]d: on }", i)
		imports += fmt.Sprintf("import './s%d.css'\n", i)
	}
	project["src/s100.css"] = "@namespace svg url(http://www.w3.org/2000/svg); body:not(svg|a) { --s100: on }"
	project["src/sheets.js"] = imports + "import.meta.hot.accept()"
	project["src/main.js"] = `import './sheets.js'; log(getComputedStyle(document.body).order, document.querySelectorAll('style').length)`
	app := serve(t, project)
	tab := app.open("/")
	tab.wantLogs("149 4")
	tab.wantStyle("body", "--s100", "on")

	app.edit("src/s3.css", "on }", "edited }")
	tab.wantStyle("body", "--s3", "edited")
	app.edit("src/sheets.js", "import './s70.css'\n", "")
	tab.wantStyle("body", "--s70", "")
	tab.wantStyle("body", "--s71", "on")
	tab.wantStyle("body", "order", "149")
	app.edit("src/sheets.js", "import './s101.css'", "import './s149.css'; import './s101.css'")
	tab.wantStyle("body", "order", "148")
	tab.wantNoReload()
}

func TestRobustLazyStylesCascadeInTheOrderOfTheImportCalls(t *testing.T) {
	app := serve(t, files{
		"src/main.js": `const send = fetch
let release
window.fetch = (url, options) => (options?.body.includes('"id":"/src/slow') ? new Promise((r) => (release = r)).then(() => send(url, options)) : send(url, options))
import('./slow.js').then(() => show('both'))
import('./quick.js').then(() => release())`,
		"src/slow.js": `import './slow.css'`, "src/slow.css": `p { order: 1 }`,
		"src/quick.js": `import './quick.css'`, "src/quick.css": `p { order: 2 }`,
	})
	tab := app.open("/")

	tab.wantOut("both")
	tab.wantStyle("#out", "order", "2")
}

func TestRobustLinkedSheetKeepsItsQuery(t *testing.T) {
	app := serve(t, files{"index.html": `<link rel="stylesheet" href="look.css?v=2"><p>`, "look.css": `p { order: 1 }`})
	tab := app.open("/")
	version := `new URL(` + query("link") + `.href).searchParams.get('v')`
	tab.want(version, "2")

	app.edit("look.css", "1", "2")

	tab.wantStyle("p", "order", "2")
	tab.want(version, "2")
	tab.wantNoReload()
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
