package e2e

import "testing"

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
