package e2e

import (
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

func TestSyntaxErrorLosesNoState(t *testing.T) {
	app := serveReact(t, files{"src/App.tsx": counter})
	tab := app.open("/")
	tab.click("button")

	app.edit("src/App.tsx", "useState(0)", "useState(0 0)")
	tab.wantOverlay("src/App.tsx:3:40", `Expected ")" but found "0"`, "const [count, setCount] = useState(0 0)")
	app.wantOutput(`error src/App\.tsx:3:40: Expected "\)" but found "0"\n(.*\n)+.*useState\(0 0\)\n +│ {40}\^`)
	app.edit("src/App.tsx", "useState(0 0)", "useState(0)", "Clicks", "Taps")

	tab.wantNoOverlay()
	tab.wantText("button", "Taps: 1")
	tab.wantNoReload()
}

func TestErrorsOutliveARefreshAndOldCodeDoesNotRun(t *testing.T) {
	app := serve(t, files{"src/main.js": `import './lib.js'; show('ran')`, "src/lib.js": `let fine`})
	first := app.open("/")
	first.wantOut("ran")

	app.write("src/lib.js", `let let`)
	first.wantOverlay("src/lib.js:1:5")
	first.wantNoReload()
	first.visit(app.url)
	other := app.open("/")
	for _, each := range []*tab{first, other} {
		each.wantOverlay("src/lib.js:1:5")
		each.wantOut("")
	}

	app.write("src/lib.js", `let fine`)
	for _, each := range []*tab{first, other} {
		each.wantOut("ran")
		each.wantNoOverlay()
	}
}

func TestOverlayListsEveryErrorFromTheStart(t *testing.T) {
	app := serve(t, files{
		"src/main.js":   "import './syntax.ts'\nimport './theme.css'\nimport { greet } from './lib/greet'\n\nshow(greet())",
		"src/syntax.ts": "export function total(prices: number[]) {\n  const sum = prices.reduce((a, b) => a + b, 0\n  return '<img src=x>' + sum\n}",
		"src/theme.css": "p {\n  color: red;",
	})
	tab := app.open("/")
	tab.wantOverlay("3 errors", "src/main.js:3:23", `Cannot resolve "./lib/greet"`, "src/syntax.ts:3:3", "<img src=x>", "src/theme.css:1:3")
	tab.want(`document.querySelector('devserver-overlay').shadowRoot.querySelector('img')`, "null")
	tab.screenshotInBothSchemes("overlay")

	app.edit("src/syntax.ts", "b, 0", "b, 0)")
	app.edit("src/theme.css", "red;", "red }")
	tab.wantOverlay("1 error", "./lib/greet")
	app.write("src/lib/greet.js", `export const greet = () => 'hello'`)

	tab.wantOut("hello")
	tab.wantNoOverlay()
}

func TestCreatingTheMissingFileInNewFoldersKeepsState(t *testing.T) {
	app := serveReact(t, files{"src/App.tsx": counter})
	tab := app.open("/")
	tab.click("button")

	app.edit("src/App.tsx", "import {", "import { label } from './new/deep/label'\nimport {", "Clicks", "{label}")
	tab.wantOverlay("src/App.tsx:1:23", "./new/deep/label")
	app.write("src/new/deep/label.ts", `export const label = 'Taps'`)

	tab.wantText("button", "Taps: 1")
	tab.wantNoOverlay()
	tab.wantNoReload()
}

func TestDeletedFileAndItsReturn(t *testing.T) {
	app, tab := serveChild(t, `export default function Child() `+counting, nil)
	text := app.read("src/Child.tsx")

	app.remove("src/Child.tsx")
	tab.wantOverlay("1 error", "src/App.tsx:2:19", `Cannot resolve "./Child"`)
	app.write("src/Child.tsx", strings.Replace(text, "Clicks", "Taps", 1))

	tab.wantText("button", "Taps: 1")
	tab.wantNoOverlay()
	tab.wantParentKept()
}

func TestRemovedExportWaitsForItsImporter(t *testing.T) {
	app, tab := serveChild(t, `export default function Child() `+counting, nil)

	app.edit("src/Child.tsx", "export default", "export", "Clicks", "Taps")
	tab.wantOverlay("src/App.tsx:2:8", "src/Child.tsx")
	tab.wantText("button", "Clicks: 1")
	app.edit("src/App.tsx", "import Child", "import { Child }")

	tab.wantText("button", "Taps: 1")
	tab.wantParentKept()
}

func TestOtherEditsApplyWhileAFileIsBroken(t *testing.T) {
	app, tab := serveChild(t, `import './child.css'; export default function Child() `+counting, files{"src/child.css": "a { color: red }"})

	app.edit("src/Child.tsx", "Clicks", "{")
	tab.wantOverlay("src/Child.tsx")
	app.edit("src/child.css", "red", "blue")
	tab.wantStyle("a", "color", blue)
	app.edit("src/App.tsx", "<Child />", "", "import Child from './Child'", "")

	tab.wantNoOverlay()
	tab.wantParentKept()
}

func TestBrokenLazyImportWaitsForItsFix(t *testing.T) {
	app := serve(t, files{"src/main.js": `import('./lazy.js').then((lazy) => show(lazy.text))`, "src/lazy.js": `export const text = `})
	tab := app.open("/")
	tab.wantOverlay("src/lazy.js:1:21")

	app.write("src/lazy.js", `export const text = 'fixed'`)

	tab.wantOut("fixed")
	tab.wantNoReload()
}

func TestModuleThatThrowsInAnUpdate(t *testing.T) {
	app, tab := serveChild(t, "// here\nexport default function Child() "+counting, nil)

	app.edit("src/Child.tsx", "// here", "oops()", "Clicks", "Taps")
	tab.wantOverlay("src/Child.tsx", "oops is not defined")
	app.edit("src/Child.tsx", "oops()", "")

	tab.wantText("button", "Taps: 1")
	tab.wantNoOverlay()
	tab.wantParentKept()
}

func TestFixingAPageThatThrewStartsIt(t *testing.T) {
	app := serveReact(t, files{"src/App.tsx": "oops()\n" + counter})
	tab := app.open("/")
	tab.wantConsole("oops is not defined")

	app.edit("src/App.tsx", "oops()", "")

	tab.wantText("button", "Clicks: 0")
}

func TestEscapeHidesTheOverlay(t *testing.T) {
	app := serve(t, files{"src/main.js": `let let`})
	tab := app.open("/")
	tab.wantOverlay("src/main.js:1:5")

	tab.must(chromedp.Do(tab.ctx, chromedp.KeyEvent(kb.Escape)))
	tab.wantNoOverlay()
	app.write("src/main.js", "\nlet let")
	tab.wantOverlay("src/main.js:2:5")
}
