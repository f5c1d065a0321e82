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

func TestSolidProductionOutputWorks(t *testing.T) {
	eachSolid(t, func(t *testing.T, v solidVersion) {
		tab := openClicked(v.serve(t, files{
			"vite.config.js": solidConfig("{ dev: false }"),
			"src/Child.tsx":  "import { DEV } from 'solid-js'\nexport const Child = () => <h1>{String(DEV)}</h1>",
		}))
		tab.wantText("h1", "undefined")
		tab.wantNoErrors()
	})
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
