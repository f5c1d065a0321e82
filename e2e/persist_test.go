package e2e

import "testing"

const persistPrelude = `const { hot } = import.meta; hot.accept()
const make = (name) => () => { log('make', name); return { name } }
const cleanup = (value) => log('cleanup', value.name)
`

func TestPersistKeepsValuesByCallOrder(t *testing.T) {
	app := serve(t, files{"src/main.js": persistPrelude + `
const first = hot.persist(make('first')), second = hot.persist(make('second'))
log('v1', first.name, second.name, first === (window.first ??= first))`})
	tab := app.open("/")
	tab.wantLogs("make first", "make second", "v1 first second true")

	app.edit("src/main.js", "v1", "v2", "make('first')", "make('edited')")

	tab.wantLogs("v2 first second true")
}

func TestPersistRemakesWhenADependencyDiffers(t *testing.T) {
	app := serve(t, files{"src/main.js": persistPrelude + `
const socket = hot.persist(make('socket'), ['url1', NaN], { cleanup })
hot.persist(make('store'), [socket], { key: 'store', cleanup })
hot.persist(make('fixed'), [], { cleanup })
log('v1')`})
	tab := app.open("/")
	tab.wantLogs("make socket", "make store", "make fixed", "v1")

	app.edit("src/main.js", "v1", "v2")
	tab.wantLogs("v2")
	app.edit("src/main.js", "url1", "url2")
	tab.wantLogs("cleanup socket", "make socket", "cleanup store", "make store", "v2")
}

func TestPersistKeysSurviveReordering(t *testing.T) {
	const a, b = "log(hot.persist(make('a'), undefined, 'a').name)\n", "log(hot.persist(make('b'), undefined, { key: 'b', cleanup }).name)\n"
	app := serve(t, files{"src/main.js": persistPrelude + a + b})
	tab := app.open("/")
	tab.wantLogs("make a", "a", "make b", "b")

	app.write("src/main.js", persistPrelude+b+a)
	tab.wantLogs("b", "a")
	app.write("src/main.js", persistPrelude+a)
	tab.wantLogs("a", "cleanup b")
}

func TestPersistCleansUpWhenPruned(t *testing.T) {
	app := serve(t, files{
		"src/main.js":  `import './timer.js'; import.meta.hot.accept()`,
		"src/timer.js": persistPrelude + `hot.persist(make('timer'), undefined, { cleanup })`,
	})
	tab := app.open("/")
	tab.wantLogs("make timer")

	app.edit("src/main.js", "import './timer.js';", "/* gone */")
	tab.wantLogs("cleanup timer")
	app.edit("src/main.js", "/* gone */", "import './timer.js';")
	tab.wantLogs("make timer")
}

func TestHotPersistTakesAnyOwnerAndYieldsToThePackage(t *testing.T) {
	app := serve(t, files{
		// It keeps its value as the published package does, with nothing but data and dispose.
		"src/own/node_modules/@dkamyshov/hot-persist/package.json": `{"name": "@dkamyshov/hot-persist"}`,
		"src/own/node_modules/@dkamyshov/hot-persist/index.js": `exports.persist = ({ hot }) => (make) => {
  const value = hot.data?.kept ?? 'installed ' + make()
  hot.dispose((data) => { data.kept = value })
  return value
}`,
		"src/version.js":  `export default 'v1'`,
		"src/own/user.js": `import { persist } from '@dkamyshov/hot-persist'; import v from '../version'; export default persist(module)(() => v)`,
		"src/main.js": `import { persist } from '@dkamyshov/hot-persist'; import v from './version'; import own from './own/user'
module.hot.accept()
log(v, own, [import.meta, import.meta.hot, module.hot, () => import.meta.webpackHot, null].map((owner) => persist(owner)(() => v)))`,
	})
	tab := app.open("/")
	tab.wantLogs("v1 installed v1 v1,v1,v1,v1,v1")

	app.edit("src/version.js", "v1", "v2")

	tab.wantLogs("v2 installed v1 v1,v1,v1,v1,v2")
}
