package e2e

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

// hosted serves a folder of the app below a path, as any static host would.
func (a *app) hosted(folder, below string) *tab {
	host := httptest.NewServer(http.StripPrefix(below, http.FileServer(http.Dir(a.path(folder)))))
	a.t.Cleanup(host.Close)
	b := newTab(a.t)
	b.visit(host.URL + below + "/")
	return b
}

const loggingHead = `<!doctype html><html><head><link rel="icon" href="data:,"><script>logs = []; log = (...all) => logs.push(all.join(' '))</script></head>`

// The browser runs each graph from its sources and from the build. Module 0 imports others lazily, one at a time.
func TestBuiltGraphsRunInTheOrderOfTheirSources(t *testing.T) {
	const graphs, size = 40, 9
	tree, start := files{}, ""
	for g := range graphs {
		random := rand.New(rand.NewPCG(uint64(g), 1))
		for m := range size {
			text := ""
			for range random.IntN(4) {
				if other := 1 + random.IntN(size-1); other > m || random.IntN(4) == 0 {
					text += fmt.Sprintf("import './m%d.js'\n", other)
				}
			}
			text += fmt.Sprintf("log('g%d.m%d')\nexport const next = [", g, m)
			for i := 0; m == 0 && i < 3; i++ {
				text += fmt.Sprintf("() => import('./m%d.js'),", 1+random.IntN(size-1))
			}
			tree[fmt.Sprintf("g%d/m%d.js", g, m)] = text + "]"
		}
		start += fmt.Sprintf("for (const load of (await import('./g%d/m0.js')).next) await load()\n", g)
	}
	tree["index.html"] = loggingHead + `<script type="module">` + start + `window.done = true</script>`
	app := newApp(t, tree)
	app.build()

	native, output := app.hosted(".", ""), app.hosted("dist", "")
	native.want("window.done", "true")
	output.wantLogs(strings.Split(native.eval("logs.join()"), ",")...)
}

func TestSharedModulesRunInOrderWorks(t *testing.T) {
	tab := serve(t, files{
		"src/main.js":   `import './first.js'; import './shared.js'; import './last.js'; import('./lazy.js')`,
		"src/first.js":  `log('first')`,
		"src/shared.js": `log('shared'); await null; log('awaited')`,
		"src/last.js":   `import './shared.js'; log('last')`,
		"src/lazy.js":   `import './shared.js'; log('lazy')`,
	}).open("/")
	tab.wantLogs("first", "shared", "awaited", "last", "lazy")
}

func TestLazyStylesComeWithTheirChunkWorks(t *testing.T) {
	tab := serve(t, files{
		"src/main.js": `import './shared.css'; import './main.css'
const color = () => getComputedStyle(document.body).color
log(color()); await import('./a.js'); await import('./only.css'); log(color())`,
		"src/a.js":       `import './shared.css'; import './a.css'; log(getComputedStyle(document.body).color)`,
		"src/shared.css": `body { color: rgb(1, 1, 1) }`, "src/main.css": `body { color: rgb(2, 2, 2) }`,
		"src/a.css": `body { color: rgb(3, 3, 3) }`, "src/only.css": `body { color: rgb(4, 4, 4) }`,
	}).open("/")
	tab.wantLogs("rgb(2, 2, 2)", "rgb(3, 3, 3)", "rgb(4, 4, 4)")
}

func TestImportThatIsLeftToRunTimeWorks(t *testing.T) {
	tab := serve(t, files{
		"src/main.js": "const name = location.hash + 'gone'\nlog(await import(/* @vite-ignore */ './' + name).catch(() => 'no'), await import(`./${name}`).catch(() => 'no'))",
	}).open("/")
	tab.wantLogs("no no")
}

var everyURL = files{
	"index.html":      loggingHead + `<a href="docs/">docs</a>`,
	"docs/index.html": loggingHead + `<link rel="stylesheet" href="/src/page.css"><img src="/logo.svg"><script type="module" src="/src/main.js"></script>`,
	"src/page.css":    `img { background: url(./big.svg) }`,
	"src/main.js": `import big from './big.svg'; import Echo from './worker.js?worker'
const found = async (url) => (await fetch(url)).ok
log(await found(big), await found(getComputedStyle(document.images[0]).backgroundImage.slice(5, -2)), await found(document.images[0].src))
await import('./lazy.js')
new Echo().onmessage = async ({ data }) => log(await found(data))`,
	"src/lazy.js":     `import './lazy.css'; log(getComputedStyle(document.body).color)`,
	"src/lazy.css":    `body { color: rgb(1, 2, 3) }`,
	"src/worker.js":   `import big from './big.svg'; postMessage(big)`,
	"src/big.svg":     `<svg xmlns="http://www.w3.org/2000/svg">` + strings.Repeat(" ", 5000) + `</svg>`,
	"public/logo.svg": dotImage,
	"vite.config.js": `export default { base: './', devserver: { integrity: true },
  build: { assetsDir: 'static/files', rollupOptions: { input: ['index.html', 'docs/index.html'] } } }`,
}

func TestARelativeBuildRunsBelowAnyPath(t *testing.T) {
	app := newApp(t, everyURL)
	app.build()
	tab := app.hosted("dist", "/some/where")
	tab.click("a")
	tab.wantLogs("true true true", "rgb(1, 2, 3)", "true")
	tab.want("document.querySelectorAll('link[rel=stylesheet][integrity], script[src][integrity]').length", "3")
	tab.wantNoErrors()
}

func TestIntegrityRefusesAChangedLazyChunk(t *testing.T) {
	app := newApp(t, files{
		"index.html":     loggingHead + `<script type="module">import('./lazy.js').catch(() => log('refused'))</script>`,
		"lazy.js":        `log('ran')`,
		"vite.config.js": `export default { devserver: { integrity: true }, build: { manifest: true } }`,
	})
	app.build()
	app.hosted("dist", "").wantLogs("ran")

	_, rest, _ := strings.Cut(app.read("dist/.vite/manifest.json"), `"assets/lazy-`)
	name, _, _ := strings.Cut(rest, `"`)
	app.edit("dist/assets/lazy-"+name, "ran", "changed")
	app.hosted("dist", "").wantLogs("refused")
}

func TestSharedCycleAboveTopLevelAwaitWorks(t *testing.T) {
	tab := serve(t, files{
		"src/main.js": `import './a.js'; import('./lazy.js')`,
		"src/a.js":    `import './slow.js'; import './b.js'; log('a')`,
		"src/b.js":    `import './slow.js'; import './a.js'; log('b')`,
		"src/slow.js": `await null; log('slow')`,
		"src/lazy.js": `import './a.js'; log('lazy')`,
	}).open("/")
	tab.wantLogs("slow", "b", "a", "lazy")
}

func TestLazyReactRoutesThatShareStateWorks(t *testing.T) {
	const route = `import { useContext } from 'react'; import { Name } from './name'; export default () => <b id="ID">{useContext(Name)}</b>`
	tab := serveReact(t, files{
		"src/name.js": `import * as React from 'react'; export const Name = React.createContext('none')`,
		"src/A.jsx":   strings.Replace(route, "ID", "a", 1), "src/B.tsx": strings.Replace(route, "ID", "b", 1),
		"src/App.jsx": `import React, { lazy } from 'react'; import { Name } from './name'
const A = lazy(() => import('./A')), B = lazy(() => import('./B'))
export default () => <Name.Provider value="shared"><React.Suspense><A /><B /></React.Suspense></Name.Provider>`,
	}).open("/")
	tab.wantText("#a", "shared")
	tab.wantText("#b", "shared")
}
