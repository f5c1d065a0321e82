package e2e

import (
	"strings"
	"testing"
)

// tinyJSX is a package whose elements are text that says which function made them.
var tinyJSX = files{
	"node_modules/tiny/jsx-runtime.js": `export const jsx = (tag) => 'automatic:' + tag`,
	"node_modules/tiny/index.js":       `export const h = (tag) => 'classic:' + tag, Frag = 'frag'`,
}

const fieldsProbe = `class A { field?: string }
export default 'field' in new A() ? 'defined' : 'assigned'`

func TestTsconfigThatCoversAFileWorks(t *testing.T) {
	tab := serve(t, tinyJSX.with(files{
		"tsconfig.json": `{"files": [], "references": [{"path": "./tsconfig.old.json"}, {"path": "./tsconfig.app.json"}]}`,
		"tsconfig.old.json": `{"include": ["src/old"], "compilerOptions":
			{"target": "ES2020", "jsx": "react", "jsxFactory": "h", "jsxFragmentFactory": "Frag", "experimentalDecorators": true}}`,
		"tsconfig.app.json": `{ // a comment
			"extends": "@acme/tsconfig", "include": ["src/**/*.ts", "src/**/*.tsx"],
			"compilerOptions": {"paths": {"@/*": ["./missing/*", "./src/*"]}, "verbatimModuleSyntax": true,},}`,
		"node_modules/@acme/tsconfig/tsconfig.json": `{"compilerOptions": {"target": "ESNext", "jsx": "react-jsx", "jsxImportSource": "tiny"}}`,

		"src/main.js":       `import a from '@/new'; import b from './old/old'; show([a, b].join(' '))`,
		"src/fields.ts":     fieldsProbe,
		"src/old/fields.ts": fieldsProbe,
		"src/kept.ts":       `log('kept'); export const unused = 1`,
		"src/old/gone.ts":   `log('gone'); export const unused = 1`,
		"src/new.tsx": `import { unused } from './kept'; import fields from './fields'
let seen; class A { @((_, context) => { seen = typeof context }) m() {} }
export default [<b />, fields, seen]`,
		"src/old/old.tsx": `import { unused } from './gone'; import { h, Frag } from 'tiny'; import fields from './fields'
let seen; const note = (_, key) => { seen = typeof key }; class A { @note m() {} }
export default [<></>, fields, seen]`,
	})).open("/")
	tab.wantOut("automatic:b,defined,object classic:frag,assigned,string")
	tab.wantLogs("kept")
	tab.wantNoErrors()
}

func TestTsconfigEditsAreHot(t *testing.T) {
	app := serve(t, files{
		"tsconfig.json":        `{"extends": "../presets/base"}`,
		"../presets/base.json": `{"compilerOptions": {"target": "ES2020", "paths": {"word": ["${configDir}/src/one.ts"]}}}`,
		"src/main.js":          `import fields from './fields'; import word from 'word'; show(fields + ' ' + word); import.meta.hot.accept()`,
		"src/fields.ts":        fieldsProbe,
		"src/one.ts":           `export default 'one'`,
		"src/two.ts":           `export default 'two'`,
	})
	tab := app.open("/")
	tab.wantOut("assigned one")

	app.edit("../presets/base.json", "ES2020", "ES2022", "one.ts", "two.ts")
	tab.wantOut("defined two")
	app.edit("tsconfig.json", `"}`, "\",\n oops}")
	tab.wantOverlay("tsconfig.json:2:2", "Invalid JSON")
	app.edit("tsconfig.json", "oops", `"compilerOptions": {"useDefineForClassFields": false}`)
	tab.wantOut("assigned two")
	tab.wantNoOverlay()
	tab.wantNoReload()
}

func TestNewFileThatPathsPreferTakesOver(t *testing.T) {
	app := serve(t, files{
		"tsconfig.json": `{"compilerOptions": {"paths": {"@/*": ["./theme/own/*", "./src/*"]}}}`,
		"src/main.js":   `import word from '@/word'; show(word); import.meta.hot.accept()`,
		"src/word.ts":   `export default 'plain'`,
	})
	tab := app.open("/")
	tab.wantOut("plain")

	app.write("theme/own/word.ts", `export default 'themed'`)
	tab.wantOut("themed")
	tab.wantNoReload()
}

func TestResolveConfigWorks(t *testing.T) {
	tab := serve(t, files{
		"vite.config.js": `export default { resolve: {
			alias: [{ find: '@', replacement: __dirname + '/src' }, { find: /^icon:(.*)$/, replacement: '/src/$1.svg' }, { find: 'old', replacement: 'fields' }],
			conditions: ['custom'], mainFields: ['mine'], extensions: ['.web.js', '.js'], dedupe: ['single'] } }`,
		"index.html": plainProject["index.html"] + `<img src="@/a.svg">`,
		"src/main.js": `import '@/a.css'; import a from '@/a'; import icon from 'icon:a'; import b from 'old'; import c from 'conditions'
show([a, b, c].join()); document.body.append(Object.assign(new Image(), { src: icon }))`,
		"src/a.web.js": `export default 'web'`, "src/a.js": ``,
		"src/a.css": `@import '@/b.css';`, "src/b.css": `#out { background: url(@/a.svg) }`, "src/a.svg": svgOfWidth(3),

		"node_modules/fields/package.json":                 `{"module": "no.js", "mine": "mine.js"}`,
		"node_modules/fields/mine.js":                      `export { default } from 'single'`,
		"node_modules/fields/no.js":                        ``,
		"node_modules/fields/node_modules/single/index.js": `export default 'nested'`,
		"node_modules/single/index.js":                     `export default 'deduped'`,
		"node_modules/conditions/package.json":             `{"exports": {"browser": "./no.js", "custom": "./yes.js"}}`,
		"node_modules/conditions/yes.js":                   `export default 'custom'`,
	}).open("/")
	tab.wantOut("web,deduped,custom")
	tab.wantBackground("#out", 3)
	tab.want(allImagesShow, "true")
	tab.wantNoErrors()
}

func TestPathsPluginWorks(t *testing.T) {
	serve(t, files{
		"vite.config.js": `import paths from 'vite-tsconfig-paths'
export default { plugins: [paths({ projects: ['config/paths.json'] })], resolve: { alias: { 'lib/': '/src/' } } }`,
		"config/paths.json":          `{"compilerOptions": {"baseUrl": "../src"}}`,
		"src/main.js":                `import a from 'word'; import b from 'lib/word'; show(a + b)`,
		"src/word.js":                `export default 'mine'`,
		"node_modules/word/index.js": `export default 'installed'`,
	}).open("/").wantOut("minemine")
}

func TestPreservedSymlinkFindsTheAppsPackagesAndStaysHot(t *testing.T) {
	app := newApp(t, plainProject.with(files{
		"vite.config.js":             `export default { resolve: { preserveSymlinks: true } }`,
		"src/main.js":                `import text from 'linked'; show(text); import.meta.hot.accept()`,
		"../linked/index.js":         `import peer from 'peer'; export default peer + ' one'`,
		"node_modules/peer/index.js": `export default 'peer'`,
	}))
	app.link("node_modules/linked", "../../linked")
	tab := app.start().open("/")
	tab.wantOut("peer one")

	app.edit("../linked/index.js", "one", "two")
	tab.wantOut("peer two")
	tab.wantNoReload()
}

func TestJSXConfigWorks(t *testing.T) {
	const inject = `jsxInject: "import { h } from 'tiny'; const mark = '!'"`
	for config, want := range map[string]string{
		`esbuild: { jsxFactory: 'h', ` + inject + ` }`:                                              "classic:b!",
		`oxc: { jsx: { runtime: 'classic', pragma: 'h' }, ` + inject + ` }`:                         "classic:b!",
		`plugins: [react({ jsxImportSource: 'tiny' })], esbuild: { ` + inject + ` }`:                "automatic:b!",
		`plugins: [react({ jsxRuntime: 'classic' })], esbuild: { jsxFactory: 'h', ` + inject + ` }`: "classic:b!",
	} {
		t.Run(strings.Fields(config)[0], func(t *testing.T) {
			serve(t, tinyJSX.with(files{
				"vite.config.js": `import react from '@vitejs/plugin-react'; export default { ` + config + ` }`,
				"tsconfig.json":  `{"compilerOptions": {"jsx": "preserve", "jsxImportSource": "other"}}`,
				"src/main.js":    `import './view'`,
				"src/view.tsx":   `show(<b /> + mark)`,
			})).open("/").wantOut(want)
		})
	}
}

func TestSWCPluginWithLoaderWorks(t *testing.T) {
	serve(t, files{
		"vite.config.js": `import react from '@vitejs/plugin-react-swc'
export default { plugins: [react({ tsDecorators: true })], esbuild: { loader: 'tsx', include: /src\/.*\.js$/ } }`,
		"src/main.js": `const note = (_: unknown, key: string) => { show(key) }; class A { @note method() {} }`,
	}).open("/").wantOut("method")
}

func TestExcludedFileGetsNoRefresh(t *testing.T) {
	app := serveReact(t, files{
		"vite.config.js": `import react from '@vitejs/plugin-react'; export default { plugins: [react({ exclude: /App/ })] }`,
		"src/App.tsx":    `export default function App() { return <h1>one</h1> }`,
	})
	tab := app.open("/")
	tab.wantText("h1", "one")

	app.edit("src/App.tsx", "one", "two")
	tab.wantText("h1", "two")
	tab.wantReloads(1)
}

const definesConfig = `export default { define: {
	__TEXT__: '"text"', __OBJECT__: { list: [1, 2] }, __SUM__: '1 + 2', global: 'window',
	'process.env': { KEY: 'key' }, 'import.meta.env.LIST': '[4, 5].length', 'import.meta.env.WORD': '"word"' } }`

func TestDefineWorks(t *testing.T) {
	tab := serve(t, files{
		"vite.config.js": definesConfig,
		"src/main.js": `const own = ((__TEXT__) => __TEXT__)('own')
show([__TEXT__, own, __OBJECT__.list[1], __SUM__, global === window, process.env.KEY, process.env.NODE_ENV.length > 0,
	import.meta.env.LIST, import.meta.env.WORD].join())`,
	}).open("/")
	tab.wantOut("text,own,2,3,true,key,true,2,word")
	tab.wantNoErrors()
}

func TestDefinesAreGlobals(t *testing.T) {
	tab := serve(t, files{
		"vite.config.js": definesConfig,
		"src/main.js":    `__OBJECT__.list.push(3); const window = global; show([window.__TEXT__, window.__OBJECT__.list])`,
	}).open("/")
	tab.wantOut("text,1,2,3")
}

func TestNodeBuiltinFailsOnlyWhenUsed(t *testing.T) {
	app := serve(t, files{
		"src/main.js": `import fs from 'node:fs'; import { join } from 'path'; import probe from 'probe'; import events from 'events'
for (const use of [() => fs.readFileSync, () => join('a')]) try { use() } catch (error) { log(error.message.split(':').slice(0, -1).join(':')) }
show(probe + ' ' + events)`,
		"node_modules/probe/index.js":  `module.exports = typeof require('crypto').randomBytes`,
		"node_modules/events/index.js": `module.exports = 'installed'`,
	})
	tab := app.open("/")
	tab.wantOut("undefined installed")
	tab.wantLogs(`Cannot use "readFileSync" of "node:fs"`, `Cannot use "join" of "path"`)
	tab.wantConsole(`Cannot use "randomBytes" of "crypto"`)
	app.wantOutput(`"node:fs" is a module of Node`)
}

func TestMissingOptionalPeerFailsOnlyWhenRun(t *testing.T) {
	tab := serve(t, files{
		"src/main.js":                   `import { load } from 'kit'; load().catch((error) => show(error.message))`,
		"node_modules/kit/package.json": `{"name": "kit", "peerDependencies": {"extra": "*"}, "peerDependenciesMeta": {"extra": {"optional": true}}}`,
		"node_modules/kit/index.js":     `export const load = () => import('./feature.js')`,
		"node_modules/kit/feature.js":   `import { thing } from 'extra/sub'; thing()`,
	}).open("/")
	tab.wantOut(`"kit" imports its optional peer dependency "extra", which is not installed. Add it with: npm install extra`)
}

var twoReacts = files{
	"src/main.js":                                  `import a from 'react'; import b from 'kit'; show(a + b)`,
	"node_modules/react/index.js":                  `export default 'root'`,
	"node_modules/kit/index.js":                    `export { default } from 'react'`,
	"node_modules/kit/node_modules/react/index.js": `export default 'nested'`,
}

func TestTwoCopiesOfAFrameworkGetAWarning(t *testing.T) {
	app := serve(t, twoReacts)
	app.open("/").wantOut("rootnested")
	app.wantOutput(`Two copies of react .*node_modules/kit/node_modules/react and node_modules/react`)
}

func TestTwoCopiesOfSolidGetAWarning(t *testing.T) {
	twoSolids := files{}
	for name, text := range twoReacts {
		twoSolids[strings.ReplaceAll(name, "react", "solid-js")] = strings.ReplaceAll(text, "react", "solid-js")
	}
	app := serve(t, twoSolids)
	app.open("/").wantOut("rootnested")
	app.wantOutput(`Two copies of solid-js .*node_modules/kit/node_modules/solid-js and node_modules/solid-js`)
}

func TestDedupeByTheReactPluginWorks(t *testing.T) {
	serve(t, twoReacts.with(files{
		"vite.config.js": `import react from '@vitejs/plugin-react'; export default { plugins: [react()] }`,
	})).open("/").wantOut("rootroot")
}
