package e2e

import "testing"

const importReactPlugin = "import react, { reactCompilerPreset } from '@vitejs/plugin-react'\n"

func serveWithPackages(t *testing.T, f files, names ...string) *app {
	t.Helper()
	return newApp(t, reactProject.with(f)).install("plugins", append(names, "react", "react-dom")...).start()
}

var svgAndMDX = withPlugins(importReactPlugin+`import svgr from 'vite-plugin-svgr'; import mdx from '@mdx-js/rollup'`, `mdx(), react(), svgr()`).with(files{
	"src/App.tsx": `import Icon from './icon.svg?react'; import address from './icon.svg'; import Post from './post.mdx'
export default function App() { return <><Icon id="icon" /><i>{typeof address}</i><Post /></> }`,
	"src/icon.svg": `<svg xmlns="http://www.w3.org/2000/svg"><text>star</text></svg>`,
	"src/post.mdx": "import Clicks from './Clicks'\n\n# Hello\n\n<Clicks />",
	"src/Clicks.tsx": `import { useState } from 'react'
export default function Clicks() { const [n, set] = useState(0); return <button onClick={() => set(n + 1)}>{n}</button> }`,
})

func TestSvgrAndMDXWorks(t *testing.T) {
	tab := serveWithPackages(t, svgAndMDX, "vite-plugin-svgr", "@mdx-js/rollup").open("/")

	tab.wantText("#icon text", "star")
	tab.wantText("i", "string")
	tab.wantText("h1", "Hello")
}

func TestSvgrAndMDXEditsKeepState(t *testing.T) {
	app := serveWithPackages(t, svgAndMDX, "vite-plugin-svgr", "@mdx-js/rollup")
	tab := app.open("/")
	tab.click("button")

	app.edit("src/icon.svg", "star", "moon")
	app.edit("src/post.mdx", "Hello", "Goodbye")

	tab.wantText("#icon text", "moon")
	tab.wantText("h1", "Goodbye")
	tab.wantText("button", "1")
	tab.wantNoReload()
}

func TestReactCompilerWorks(t *testing.T) {
	t.Parallel()
	for name, config := range map[string]files{
		"babel option": withPlugins(importReactPlugin, `react({ babel: { plugins: ['babel-plugin-react-compiler'] } })`),
		"preset":       withPlugins(importReactPlugin+`import babel from '@rolldown/plugin-babel'`, `react(), babel({ presets: [reactCompilerPreset()] })`),
	} {
		t.Run(name, func(t *testing.T) {
			tab := serveWithPackages(t, config.with(files{"src/App.tsx": `import { useState } from 'react'
function Child() { log('child'); return <i /> }
export default function App() { const [n, set] = useState<number>(0); return <button onClick={() => set(n + 1)}>{n}<Child /></button> }`,
			}), "@babel/core", "@rolldown/plugin-babel", "babel-plugin-react-compiler").open("/")

			tab.click("button")

			tab.wantText("button", "1")
			tab.wantLogs("child") // without the compiler it renders twice
		})
	}
}

func TestTanStackRouterSplitsAndTakesEdits(t *testing.T) {
	const imports = "import { createFileRoute, createRootRoute, createRouter, RouterProvider } from '@tanstack/react-router'\n"
	app := serveWithPackages(t, withPlugins(importReactPlugin+`import { tanstackRouter } from '@tanstack/router-plugin/vite'`,
		`tanstackRouter({ target: 'react', autoCodeSplitting: true }), react()`).with(files{
		"src/App.tsx": imports + `import { routeTree } from './routeTree.gen'
const router = createRouter({ routeTree }); export default function App() { return <RouterProvider router={router} /> }`,
		"src/routes/__root.tsx": imports + `export const Route = createRootRoute()`,
		"src/routes/index.tsx": imports + `import { useState } from 'react'
export const Route = createFileRoute('/')({ component: Home })
function Home() { const [n, set] = useState(0); return <button title={import.meta.url} onClick={() => set(n + 1)}>Clicks: {n}</button> }`,
	}), "@tanstack/router-plugin", "@tanstack/react-router")
	tab := app.open("/")
	tab.click("button")
	tab.want(query("button")+".title.includes('tsr-split')", "true")

	app.edit("src/routes/index.tsx", "Clicks", "Taps")

	tab.wantText("button", "Taps: 1")
	tab.wantNoReload()
}

func TestNodePolyfillsInSourcesAndPackagesWorks(t *testing.T) {
	tab := newApp(t, plainProject.with(withPlugins(`import { nodePolyfills } from 'vite-plugin-node-polyfills'`, `nodePolyfills()`)).with(files{
		"src/main.js":               `import old from 'old'; import path from 'node:path'; show([old, path.join('a', 'b'), Buffer.from('hi').toString('hex')].join(' '))`,
		"node_modules/old/index.js": `module.exports = Buffer.from('a').toString('base64') + typeof process.nextTick`,
	})).install("plugins", "vite-plugin-node-polyfills", "acorn").start().open("/")

	tab.wantOut("YQ==function a/b 6869")
}

func TestSolidDevtoolsNamesSignals(t *testing.T) {
	tab := newApp(t, plainProject.with(withPlugins(`import devtools from 'solid-devtools/vite'; import solid from 'vite-plugin-solid'`,
		`devtools({ autoname: true }), solid()`)).with(files{
		"src/main.js": `import 'solid-devtools'; import './App'`,
		"src/App.tsx": `import { createSignal, getOwner } from 'solid-js'; import { render } from 'solid-js/web'
function App() { const [count] = createSignal<number>(1); const { name } = getOwner().sourceMap[0]; return <b>{name} {count()}</b> }
render(() => <App />, out)`,
	})).install("plugins", "solid-devtools", "solid-js", "babel-preset-solid", "@babel/core", "solid-refresh").start().open("/")

	tab.wantText("b", "count 1")
	tab.want("typeof SolidDevtools$$", "object")
}
