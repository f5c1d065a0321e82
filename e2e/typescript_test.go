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

func TestJSXConfigWorks(t *testing.T) {
	t.Parallel()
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
