package e2e

import (
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

func TestTypeScriptSyntaxWorks(t *testing.T) {
	tab := serve(t, files{
		"src/main.js":  `import './app'`,
		"src/types.ts": `log('types ran'); export interface Shape { sides: number }`,
		"src/kinds.ts": `export enum Color { Red, Green }
export enum Color { Blue = 5 }
export const enum Size { Big = 'big' }
export namespace Geo { export const pi = 3; export namespace Deep { export const tau = pi * 2 } }
export type Id = string
export type { Shape } from './types'`,
		"src/app.ts": `import type { Shape } from './types'
import { Color, Size, Geo, Id } from './kinds'
import Deep = Geo.Deep
const _init = 'mine', __decorateElement = 'also mine'
const twice = (method: any) => function (this: any) { return method.call(this) * 2 }
const tagged = (_: any, context: any) => { log('decorates', context.name) }
@tagged class Box { @tagged accessor id: Id = 'x'; constructor(private sides: number) {} @twice count() { return this.sides } }
log(Color[1], Color.Blue, Size.Big, Deep.tau)
log(Box.name, new Box(4).count(), new Box(4).id, _init, __decorateElement)`,
	}).open("/")
	tab.wantLogs("decorates id", "decorates Box", "Green 5 big 6", "Box 8 x mine also mine")
}

func TestJSXInPlainScriptWorks(t *testing.T) {
	tab := serveReact(t, files{
		"src/App.js": `const jsx = 'a', jsxDEV = 'b', Fragment = 'c', props = { id: 'it' }
export default () => <><b {...props} key="k">{jsx}{jsxDEV}{Fragment}</b></>`,
	}).open("/")
	tab.wantText("#it", "abc")
}

func TestJSONImportWorks(t *testing.T) {
	tab := serve(t, files{
		"src/data.json": `{"name": "app", "a-b": [1], "default": "inner"}`,
		"src/list.json": `[1, 2]`,
		"src/null.json": `null`,
		"src/main.js": `import data, { name, 'a-b' as ab } from './data.json'
import list from './list.json' with { type: 'json' }
import nothing from './null.json'
log(name, ab === data['a-b'], data.default, list.length, nothing === null)
log(Object.keys(await import('./data.json')).sort())`,
	}).open("/")
	tab.wantLogs("app true inner 2 true", "a-b,default,name")
}

func TestImportMetaURL(t *testing.T) {
	app := serve(t, files{
		"src/main.js": `log(import.meta.url, import.meta.resolve('./x.js'), import.meta === import.meta)`,
	})
	app.open("/").wantLogs(app.url + "/src/main.js " + app.url + "/src/x.js true")
}

func TestImportMetaEnvWorks(t *testing.T) {
	tab := serve(t, files{
		"src/main.js": `const { env } = import.meta; log(import.meta.env.DEV, env.PROD, env.MODE, env.BASE_URL, typeof import.meta.hot)`,
	}).open("/")
	tab.wantLogs(byMode("true false development / object", "false true production / undefined"))
}

func TestDynamicImportsShareOneInstance(t *testing.T) {
	tab := serve(t, files{
		"src/pages/a.ts": `log('a runs'); export const name: string = 'a'`,
		"src/pages/b.js": `export { name as default } from './a'`,
		"src/main.js": `log('main runs')
const page = (name) => import('./pages/' + name)
const a = await import('./pages/a')
log(a === await page('a.ts'), (await page('b.js')).default)
log(await page('c.js').catch((error) => error.name))`,
	}).open("/")
	tab.wantLogs("main runs", "a runs", "true a", "TypeError")
}

func TestImportOfURLWorks(t *testing.T) {
	remote := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/javascript")
		w.Header().Set("Access-Control-Allow-Origin", "*")
		_, _ = io.WriteString(w, `export let n = 1; export const add = () => n++; export default 'remote'`)
	}))
	t.Cleanup(remote.Close)
	url := "'" + remote.URL + "/lib.js'"
	tab := serve(t, files{
		"src/star.js": `export * from ` + url,
		"src/main.js": `import name, { n } from ` + url + `; import { add } from './star.js'
add(); log(name, n, (await import(` + url + `)).n)`,
	}).open("/")
	tab.wantLogs("remote 2 2")
}

func TestMissingExportNamesBothFiles(t *testing.T) {
	app := serve(t, files{
		"src/lib.js":  `export const one = 1`,
		"src/main.js": "log('ran')\nimport { two } from './lib.js'\nshow(two)",
	})
	tab := app.open("/")
	tab.wantOverlay("src/main.js:2:10", `src/main.js imports "two", but src/lib.js has no such export`)
	tab.wantLogs()

	app.edit("src/lib.js", "one = 1", "two = 2")

	tab.wantOut("2")
	tab.wantNoOverlay()
}

func TestBarrelsLoadOnlyWhatIsUsed(t *testing.T) {
	app := newApp(t, plainProject.with(files{
		"src/main.js": `import { chunk } from 'lodash-es'
import { addDays } from 'date-fns'
log(chunk([1, 2, 3], 2).length, addDays(new Date(2020, 0, 31), 1).getMonth())
window.whole = async () => (await import('lodash-es')).chunk === chunk`,
	})).install("", "lodash-es", "date-fns").start()
	tab := app.open("/")
	tab.wantLogs("2 1")

	code := tab.eval(`Promise.all([...document.querySelectorAll('[rel=modulepreload]')].map(async (link) => (await fetch(link.href)).text()))`)
	for file, want := range map[string]bool{"/chunk.js": true, "/addDays.js": true, "/debounce.js": false, "/format.js": false} {
		if strings.Contains(code, file) != want {
			t.Errorf("%s is loaded: %t, want %t", file, !want, want)
		}
	}
	tab.want("whole()", "true")
}

func TestDecoratedDefaultExportAndRequireInTypeScriptWorks(t *testing.T) {
	tab := serve(t, files{
		"src/box.ts":  `const mark = (value: any) => { value.marked = true }; export default @mark class { static self = this }`,
		"src/old.cts": `import data = require('./a.json'); export = data.a`,
		"src/a.json":  `{"a": 1}`,
		"src/main.js": `import Box from './box'; import a from './old.cts'; log(Box.marked, Box.self === Box, a)`,
	}).open("/")
	tab.wantLogs("true true 1")
}

func TestAmbiguityThroughStarsWorks(t *testing.T) {
	tab := serve(t, files{
		"src/a.js":     `export let x, a`,
		"src/b.js":     `export let x, b`,
		"src/inner.js": `export * from './a.js'; export * from './b.js'`,
		"src/outer.js": `export * from './inner.js'; export * from './a.js'`,
		"src/main.js":  `import * as all from './outer.js'; log(Object.keys(all))`,
	}).open("/")
	tab.wantLogs("a,b")
}

func TestComputedImportKeepsItsQuery(t *testing.T) {
	serve(t, files{
		"src/a.js": `export default new URL(import.meta.url).search`,
		"src/main.js": `const get = async (query) => (await import('./a.js' + query)).default
log(await get('?v=1'), await get('?v=2'), (await get('?raw')).slice(0, 6))`,
	}).open("/").wantLogs("?v=1 ?v=2 export")
}

func TestExportsStayLiveAndReadOnly(t *testing.T) {
	tab := serve(t, files{
		"src/a.js": `import './early.js'
export function swapped() { return 'old' }
export function swap() { [swapped] = [() => 'new'] }
export const late = 1`,
		"src/early.js": `import { late, swapped } from './a.js'; try { late } catch (error) { log(error.name, swapped()) }`,
		"src/main.js": `import * as a from './a.js'; import { swap, swapped, late } from './a.js'
swap(); log(swapped(), late, Reflect.set(a, 'late', 2), Object.keys(a).join())`,
	}).open("/")
	tab.wantLogs("ReferenceError old", "new 1 false late,swap,swapped")
}
