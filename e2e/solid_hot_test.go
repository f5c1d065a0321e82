package e2e

import (
	"strings"
	"testing"
)

func TestSolidKeepsTheParentsStateThroughErrors(t *testing.T) {
	eachSolid(t, func(t *testing.T, v solidVersion) {
		app := v.serve(t, nil)
		tab := openClicked(app)

		app.edit("src/Child.tsx", "one", "two")
		tab.wantText("h1", "two")
		app.edit("src/Child.tsx", "two", "{1 +}")
		tab.wantOverlay("src/Child.tsx:2:18", "return <h1>{1 +}</h1>")
		app.edit("src/Child.tsx", "{1 +}", "{gone}", "export", "// é\nimport { gone } from './gone'\nexport")
		tab.wantOverlay("src/Child.tsx:2:22", "import { gone } from './gone'", "export function Child() {")
		app.write("src/gone.ts", "export const other = 1")
		tab.wantOverlay("src/Child.tsx:2:10", "no such export")
		app.write("src/gone.ts", "export const gone = 'three'")

		tab.wantText("h1", "three")
		tab.wantNoOverlay()
		tab.wantText("button", "1")
		tab.wantNoReload()
	})
}

func TestSolidRecoversFromCodeThatThrows(t *testing.T) {
	eachSolid(t, func(t *testing.T, v solidVersion) {
		boundary := map[solidVersion]string{solid1: "ErrorBoundary", solid2: "Errored"}[v]
		app := v.serve(t, files{
			"src/Inner.tsx": "export const Inner = () => <i>{'inner'}</i>",
			"src/Child.tsx": "import { " + boundary + " as Boundary } from 'solid-js'; import { Inner } from './Inner'\n" +
				"export function Child() {\n  return <><h1>one</h1><h2><Boundary fallback='failed'><Inner /></Boundary></h2></>\n}",
		})
		tab := openClicked(app)

		app.edit("src/Child.tsx", "  return", "  inBody()\n  return")
		tab.wantConsole("inBody is not defined")
		app.edit("src/Child.tsx", "inBody()", "", "one", "two")
		tab.wantText("h1", "two")

		app.edit("src/Child.tsx", "export", "atTop()\nexport")
		tab.wantOverlay("atTop is not defined")
		app.edit("src/Child.tsx", "atTop()", "", "two", "three")
		tab.wantText("h1", "three")

		app.edit("src/Inner.tsx", "'inner'", "String(JSON.parse('?'))")
		tab.wantText("h2", "failed")
		app.edit("src/Inner.tsx", "String(JSON.parse('?'))", "'mended'")
		tab.wantText("h2", "mended")

		tab.click("button")
		tab.wantText("button", "2")
		tab.wantNoReload()
	})
}

func TestSolid1ReloadsOnceAnErrorHasStoppedItsUpdates(t *testing.T) {
	app := solid1.serve(t, nil)
	tab := openClicked(app)

	app.edit("src/Child.tsx", "export", "import { onMount } from 'solid-js'\nexport", "  return", "  onMount(() => missing())\n  return")
	tab.wantConsole("missing is not defined")
	app.edit("src/Child.tsx", "missing()", "{}", "one", "two")

	tab.wantReloads(1)
	tab.wantText("h1", "two")
}

func TestSolidLeavesNoOtherExportStale(t *testing.T) {
	eachSolid(t, func(t *testing.T, v solidVersion) {
		app := v.serve(t, files{
			"src/Child.tsx": `import { label, Badge } from './Badge'; import { Plain } from './Plain'
export const Child = () => <><h1>{label}</h1><Badge /><h3>{Plain()}</h3></>`,
			"src/Badge.tsx": "export const label = 'a1'\nexport const Badge = () => <h2>b1</h2>",
			"src/Plain.tsx": "export const Plain = () => <i>c1</i>",
		})
		tab := openClicked(app)

		for _, step := range [][4]string{
			{"Badge", "h2", "b1", "b2"}, {"Badge", "h2", "b2", "b3"}, {"Badge", "h1", "a1", "a2"}, {"Badge", "h1", "a2", "a3"},
			{"Plain", "h3", "c1", "c2"}, {"Plain", "h3", "c2", "c3"}, {"Badge", "h2", "b3", "b4"},
		} {
			app.edit("src/"+step[0]+".tsx", step[2], step[3])
			tab.wantText(step[1], step[3])
		}

		tab.wantText("button", "1")
		tab.wantNoReload()
		tab.wantNoErrors()
	})
}

func TestSolidContextKeepsItsIdentity(t *testing.T) {
	eachSolid(t, func(t *testing.T, v solidVersion) {
		provider := map[solidVersion]string{solid1: "Theme.Provider", solid2: "Theme"}[v]
		app := v.serve(t, files{
			"src/theme.tsx": "import { createContext } from 'solid-js'\nexport const Theme = createContext('plain')\nlog('run 1')",
			"src/Use.tsx":   "import { useContext } from 'solid-js'; import { Theme } from './theme'\nexport const Use = () => <i>one {useContext(Theme)}</i>",
			"src/Child.tsx": "import { Theme } from './theme'; import { Use } from './Use'\n" +
				"export const Child = () => <><h1><" + provider + " value='dark'><Use /></" + provider + "></h1><h2><Use /></h2></>",
		})
		tab := openClicked(app)

		app.edit("src/theme.tsx", "run 1", "run 2")
		tab.wantLogs("run 1", "run 2")
		app.edit("src/Use.tsx", "one", "two")
		tab.wantText("h1", "two dark")
		app.edit("src/theme.tsx", "plain", "light")

		tab.wantText("h2", "two light")
		tab.wantText("h1", "two dark")
		tab.wantText("button", "1")
		tab.wantNoErrors()
	})
}

func TestSolidRefreshComments(t *testing.T) {
	eachSolid(t, func(t *testing.T, v solidVersion) {
		app := v.serve(t, files{
			"src/App.tsx": "// @refresh granular\nconst Title = () => <h2>title 1</h2>\n" +
				solidProject["src/App.tsx"] + "\nexport { Title }",
			"src/main.tsx": `import { render } from 'WEB'; import App, { Title } from './App'
render(() => <><App /><Title /></>, document.getElementById('root')!)`,
			"src/Child.tsx":   "import { Skipped } from './Skipped'; import { Whole } from './Whole'\nexport const Child = () => { log('child'); return <><Skipped /><Whole /></> }",
			"src/Skipped.tsx": "// @refresh skip\nexport const Skipped = () => <h3>skip 1</h3>",
			"src/Whole.tsx":   "// @refresh reload\nexport const Whole = () => <h4>whole 1</h4>",
		})
		tab := openClicked(app)

		app.edit("src/App.tsx", "title 1", "title 2")
		tab.wantText("h2", "title 2")
		tab.wantLogs("child")
		app.edit("src/Skipped.tsx", "skip 1", "skip 2")
		tab.wantText("h3", "skip 2")
		tab.wantLogs("child")
		tab.wantText("button", "1")
		tab.wantNoReload()

		app.edit("src/Whole.tsx", "whole 1", "whole 2")
		tab.wantReloads(1)
		tab.wantText("h4", "whole 2")
	})
}

func TestSolidAppIsNeverThereTwice(t *testing.T) {
	t.Parallel()
	const fromServer = `<script>_$HY = { events: [], completed: new WeakSet(), r: {}, fe() {} }</script><div id="root"><h1 data-hk="0" _hk="0">one</h1>`
	for name, c := range map[string]struct {
		mount, options, root string
		reloads              int
	}{
		"render":         {"render(() => <App />, root)", "", `<div id="root">`, 0},
		"hydrate":        {"hydrate(App, root)", "{ ssr: true }", fromServer, 0},
		"not cleaned up": {"window.stop = render(() => <App />, root); window.free = (scene) => scene.dispose()", "", `<div id="root">`, 1},
	} {
		t.Run(name, func(t *testing.T) {
			eachSolid(t, func(t *testing.T, v solidVersion) {
				app := v.serve(t, files{
					"vite.config.js": solidConfig(c.options),
					"index.html":     strings.Replace(solidProject["index.html"], `<div id="root">`, c.root, 1),
					"src/main.tsx":   "import './a.css'\nimport { render, hydrate } from 'WEB'\nconst App = () => <h1>one</h1>\n" + c.mount + "\nshow('run 1')",
					"src/a.css":      "body { order: 1 }",
				})
				tab := app.open("/")
				tab.wantOut("run 1")
				app.edit("src/a.css", "1", "2") // once this arrives, the server knows which version of the entry runs
				tab.wantStyle("body", "order", "2")

				app.edit("src/main.tsx", "<h1>one", "<h1>two", "run 1", "run 2")

				tab.wantOut("run 2")
				tab.wantText("#root", "two")
				tab.wantReloads(c.reloads)
			})
		})
	}
}

func TestSolidEditBeforeTheFirstReportMountsOnce(t *testing.T) {
	const holdsReports = `<script>{ const { send } = WebSocket.prototype, held = []
if (!sessionStorage.released) WebSocket.prototype.send = function (data) { held.push(() => send.call(this, data)) }
window.release = () => { sessionStorage.released = 1; WebSocket.prototype.send = send; held.forEach((go) => go()) } }</script><div id="root">`
	eachSolid(t, func(t *testing.T, v solidVersion) {
		app := v.serve(t, files{
			"index.html":   strings.Replace(solidProject["index.html"], `<div id="root">`, holdsReports, 1),
			"src/main.tsx": "import { render } from 'WEB'\nconst App = () => <h1>one</h1>\nwindow.stop = render(() => <App />, root)",
		})
		tab := app.open("/")
		tab.wantText("#root", "one")
		witness := app.open("/")
		witness.wantText("#root", "one")
		witness.eval("release()")
		app.edit("src/main.tsx", "one", "two", "window.stop = ", "") // only the new version cleans up after itself
		witness.wantText("#root", "two")

		tab.eval("release()")

		tab.wantReloads(1)
		tab.wantText("#root", "two")
	})
}
