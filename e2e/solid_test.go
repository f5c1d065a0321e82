package e2e

import (
	"strings"
	"testing"
)

// solidVersion is a major version of Solid, named after its set of packages.
type solidVersion struct{ set, web, plugin string }

var (
	solid1 = solidVersion{"solid1", "solid-js/web", "vite-plugin-solid"}
	solid2 = solidVersion{"solid2", "@solidjs/web", "@solidjs/vite-plugin"}
)

func eachSolid(t *testing.T, test func(*testing.T, solidVersion)) {
	t.Parallel()
	for _, v := range []solidVersion{solid1, solid2} {
		t.Run(v.set, func(t *testing.T) { test(t, v) })
	}
}

// solidProject is a parent with a counter, and a child.
var solidProject = reactProject.with(files{
	"package.json": `{"type": "module", "dependencies": {"solid-js": "*"}}`,
	"src/main.tsx": "import { render } from 'WEB'\nimport App from './App'\nrender(() => <App />, document.getElementById('root')!)",
	"src/App.tsx": `import { createSignal } from 'solid-js'
import { Child } from './Child'
export default function App() {
  const [n, setN] = createSignal<number>(0)
  return <main><button onClick={() => setN(n() + 1)}>{n()}</button><Child /></main>
}`,
	"src/Child.tsx": "export function Child() {\n  return <h1>one</h1>\n}",
})

// project writes an app in which WEB and PLUGIN stand for this version's packages.
func (v solidVersion) project(t *testing.T, f files) *app {
	t.Helper()
	f = solidProject.with(f)
	for name, text := range f {
		f[name] = strings.NewReplacer("WEB", v.web, "PLUGIN", v.plugin).Replace(text)
	}
	return v.installRuntime(newApp(t, f))
}

func (v solidVersion) installRuntime(a *app) *app {
	if v == solid2 {
		a.install(v.set, v.web)
	}
	return a.install(v.set, "solid-js")
}

// serve installs the compilers as pnpm does: only the plugin can see them.
func (v solidVersion) serve(t *testing.T, f files) *app {
	t.Helper()
	return v.project(t, f).install(v.set, v.plugin).start()
}

// openClicked gives the parent some state.
func openClicked(a *app) *tab {
	a.t.Helper()
	tab := a.open("/")
	tab.click("button")
	tab.wantText("button", "1")
	return tab
}

func solidConfig(options string) string {
	return "import solid from 'PLUGIN'\nexport default { plugins: [solid(" + options + ")] }"
}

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
	const fromServer = `<script>_$HY = { events: [], completed: new WeakSet(), r: {}, fe() {} }</script><div id="root"><h1 data-hk="0" _hk="0">one</h1>`
	for name, c := range map[string]struct {
		mount, options, root string
		reloads              int
	}{
		"render":         {"render(() => <App />, root)", "", `<div id="root">`, 0},
		"hydrate":        {"hydrate(App, root)", "{ ssr: true }", fromServer, 0},
		"not cleaned up": {"window.stop = render(() => <App />, root)", "", `<div id="root">`, 1},
	} {
		t.Run(name, func(t *testing.T) {
			eachSolid(t, func(t *testing.T, v solidVersion) {
				app := v.serve(t, files{
					"vite.config.js": solidConfig(c.options),
					"index.html":     strings.Replace(solidProject["index.html"], `<div id="root">`, c.root, 1),
					"src/main.tsx":   "import { render, hydrate } from 'WEB'\nconst App = () => <h1>one</h1>\n" + c.mount + "\nshow('run 1')",
				})
				tab := app.open("/")
				tab.wantOut("run 1")

				app.edit("src/main.tsx", "<h1>one", "<h1>two", "run 1", "run 2")

				tab.wantOut("run 2")
				tab.wantText("#root", "two")
				tab.wantReloads(c.reloads)
			})
		})
	}
}

func TestSolidPackagesWithRawJSXWorks(t *testing.T) {
	const manifest = `{"type": "module", "exports": {"solid": "./index.jsx", "default": "./missing.js"}}`
	const outer, nested = "node_modules/outer/", "node_modules/outer/node_modules/"
	eachSolid(t, func(t *testing.T, v solidVersion) {
		tab := openClicked(v.serve(t, files{
			"src/Child.tsx":                  "export { Outer as Child } from 'outer'",
			outer + "package.json":           manifest,
			outer + "index.jsx":              "import { Inner } from 'inner'\nexport const Outer = () => <h1><Inner /></h1>",
			nested + "inner/package.json":    manifest,
			nested + "inner/index.jsx":       "import { createSignal } from 'solid-js'\nexport const Inner = () => <i>{createSignal('deep')[0]()}</i>",
			nested + "solid-js/package.json": `{"name": "solid-js", "version": "1.0.0"}`,
			nested + "solid-js/index.js":     "throw new Error('a second copy')",
		}))
		tab.wantText("h1", "deep")
		tab.wantNoErrors()
	})
}

func TestSolidPluginOptionsWorks(t *testing.T) {
	app := solid1.serve(t, files{
		"vite.config.js": solidConfig(`{ extensions: [['.view', { typescript: true }]], solid: { delegateEvents: false },
  babel: () => ({ plugins: [{ visitor: { StringLiteral({ node }) { if (node.value === 'before') node.value = 'after' } } }] }) }`),
		"src/Child.tsx": "export { Child } from './a.view'",
		"src/a.view":    "const word: string[] = ['before']\nexport const Child = () => <h1>{word[0]}</h1>",
	})
	tab := openClicked(app)
	tab.wantText("h1", "after")
	tab.want(`'$$click' in document.querySelector('button')`, "false")
}

func TestSolid2ImportsTheAssetsOfElementsWorks(t *testing.T) {
	const image = `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>`
	tab := solid2.serve(t, files{
		"src/Child.tsx": `const Own = (props) => <h1>{props.src}</h1>
export const Child = () => <><img src="./a.svg#top" /><img srcset='./a.svg 1x, ../b.svg 2x' /><img src="/c.svg" /><Own src="./left" /></>`,
		"src/a.svg": image, "b.svg": image, "public/c.svg": image,
		"vite.config.js": "export default { base: '/base/' }",
	}).open("/base/a/deep/route")
	tab.wantText("h1", "./left")
	tab.want(allImagesShow, "true")
	tab.want(`document.images[0].src.endsWith('#top')`, "true")
}

func TestSolidFollowsAGlobInsideAComponent(t *testing.T) {
	eachSolid(t, func(t *testing.T, v solidVersion) {
		app := v.serve(t, files{
			"src/Child.tsx":  "export const Child = () => <h1>{Object.values(import.meta.glob('./words/*', { eager: true, import: 'default' })).join()}</h1>",
			"src/words/a.js": "export default 'a'",
		})
		tab := openClicked(app)

		app.write("src/words/b.js", "export default 'b'")

		tab.wantText("h1", "a,b")
		tab.wantText("button", "1")
	})
}

func TestSolidExample(t *testing.T) {
	app := solid2.installRuntime(copyApp(t, "solid-example")).install(solid2.set, "@solidjs/compiler").start()
	tab := app.open("/")
	tab.click("li input")
	tab.wantText(".progress", "1 of 4 done")

	app.edit("src/Progress.tsx", "} done", "} ticked")

	tab.wantText(".progress", "1 of 4 ticked")
	tab.wantNoErrors()
	tab.screenshot("solid-example")
}

func TestSolidCompilerErrorHasItsPlace(t *testing.T) {
	app := solid2.serve(t, files{"src/Child.tsx": "export function Child() {\n  return <h1 use:old>one</h1>\n}"})
	app.open("/").wantOverlay("src/Child.tsx:2:14", "removed in Solid 2", "return <h1 use:old>")
}

func TestSolidNamesItsMissingCompiler(t *testing.T) {
	eachSolid(t, func(t *testing.T, v solidVersion) {
		command := map[solidVersion]string{solid1: "babel-preset-solid @babel/core@7 solid-refresh", solid2: "@solidjs/compiler"}[v]
		app := v.project(t, nil).start()
		tab := app.open("/")
		tab.wantOverlay("npm install -D " + command)

		app.install(v.set, strings.Fields(strings.Replace(command, "@7", "", 1))...)

		tab.wantText("h1", "one")
	})
}

func TestSolidWarmStartNeedsNoCompiler(t *testing.T) {
	eachSolid(t, func(t *testing.T, v solidVersion) {
		app := v.serve(t, nil)
		app.open("/").wantText("h1", "one")
		app.stop()

		app.env = []string{"PATH=" + t.TempDir()}
		tab := openClicked(app.start())

		app.edit("src/Child.tsx", "one", "two")
		tab.wantOverlay("src/Child.tsx", "Node.js was not found")
	})
}

func TestSolidSourceMaps(t *testing.T) {
	eachSolid(t, func(t *testing.T, v solidVersion) {
		tools := openDevTools(v.serve(t, files{
			"src/Child.tsx": "export function Child() {\n  window.fail = (é: string) => new Error(é)\n  return <h1>one</h1>\n}",
		}))
		tools.tab.wantText("h1", "one")
		tools.wantOrigin("fail()", "src/Child.tsx")
	})
}

func TestSolidTemplatesRunUnchanged(t *testing.T) {
	for name, file := range map[string]string{"solid": "src/App.jsx", "solid-ts": "src/App.tsx"} {
		t.Run(name, func(t *testing.T) {
			app := solid2.installRuntime(copyTemplate(t, name)).install(solid2.set, solid2.plugin).start()
			tab := app.open("/")
			tab.want(allImagesShow, "true")

			app.edit(file, "Count is", "Total is")
			tab.wantText("button", "Total is 0")
			tab.click("button")
			app.write("src/App.css", app.read("src/App.css")+"\n.counter { letter-spacing: 2px }")
			tab.wantStyle("button", "letter-spacing", "2px")

			tab.wantText("button", "Total is 1")
			tab.wantNoReload()
			tab.wantNoErrors()
		})
	}
}

func TestVanillaTemplatesRunUnchanged(t *testing.T) {
	for name, file := range map[string]string{"vanilla": "src/counter.js", "vanilla-ts": "src/counter.ts"} {
		t.Run(name, func(t *testing.T) {
			app := copyTemplate(t, name).start()
			tab := app.open("/")
			tab.want(allImagesShow, "true")
			tab.click("button")

			app.write("src/style.css", app.read("src/style.css")+"\n.counter { letter-spacing: 2px }")
			tab.wantStyle("button", "letter-spacing", "2px")
			tab.wantText("button", "Count is 1")
			app.edit(file, "Count is", "Total is")

			tab.wantText("button", "Total is 0")
			tab.wantReloads(1)
			tab.wantNoErrors()
		})
	}
}
