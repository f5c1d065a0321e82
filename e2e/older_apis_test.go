package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

var reduxProject = plainProject.with(files{
	"src/reducers/index.js": `export default (n = 0, action) => action.type === 'add' ? n + 1 : n`,
	"src/main.js": `import { legacy_createStore } from 'redux'; import reducer from './reducers'
const store = legacy_createStore(reducer)
window.add = () => { store.dispatch({ type: 'add' }); show(store.getState()) }
if (module.hot) module.hot.accept('./reducers', () => {
  store.replaceReducer(require('./reducers').default)
  log('only in dev', reducer === require('./reducers').default, module.hot.status())
})
add()`,
})

func TestReduxReplacesItsReducer(t *testing.T) {
	app := newApp(t, reduxProject).install("legacy", "redux").start()
	tab := app.open("/")
	tab.wantOut("1")

	app.edit("src/reducers/index.js", "n + 1", "n + 10")

	tab.wantLogs("only in dev true apply")
	tab.eval("add()")
	tab.wantOut("11")
	tab.wantNoReload()
}

func TestBuildDropsModuleHot(t *testing.T) {
	app := newApp(t, reduxProject).install("legacy", "redux")
	app.build()
	scripts, _ := filepath.Glob(app.path("dist/assets/*.js"))
	if len(scripts) != 1 {
		t.Fatalf("the build made %v", scripts)
	}
	if code, _ := os.ReadFile(scripts[0]); strings.Contains(string(code), "only in dev") || strings.Contains(string(code), "devserverModule") {
		t.Errorf("hot code is left in %s", code)
	}
}

func TestModuleHotWorks(t *testing.T) {
	app := serve(t, files{
		"src/common.cjs": `module.exports = typeof module.hot`,
		"src/typed.ts":   `export default typeof (module as any).hot`,
		"src/main.js": `import common from './common.cjs'; import typed from './typed'
import { persist } from 'devserver/hot'; import { persist as theirs } from '@dkamyshov/hot-persist'
log(common, typed, typeof import.meta.webpackHot, typeof (typeof module !== 'undefined' && module.hot))
log(typeof module, ((module) => module.hot)({ hot: 'local' }))
log(persist(module)(() => 'a'), theirs(() => import.meta.hot)(() => 'b'))`,
	})
	app.open("/").wantLogs(byMode("object object object object", "undefined undefined undefined boolean"), "undefined local", "a b")
}

func TestModuleHotHandsOnDataAndErrors(t *testing.T) {
	app := serve(t, files{"src/main.js": `import { persist } from 'devserver/hot'
log('v1', JSON.stringify(module.hot.data), persist(module)(() => 'v1'))
// fault
module.hot.accept((error) => log('handler', error.message))
module.hot.addDisposeHandler((data) => { log(module.hot.status(), JSON.stringify(data)); data.from = 'v1' })`})
	tab := app.open("/")
	tab.wantLogs("v1  v1")

	app.edit("src/main.js", "v1", "v2")
	tab.wantLogs("dispose {}", `v2 {"from":"v1"} v1`)
	app.edit("src/main.js", "// fault", "throw new Error('broken')")
	tab.wantLogs("dispose {}", `v2 {"from":"v2"} v1`, "handler broken")
	app.edit("src/main.js", "throw new Error('broken')", "")
	tab.wantLogs(`v2 {"from":"v2"} v1`)
	tab.wantNoReload()
}

func TestModuleHotInvalidateRunsTheAcceptorAgain(t *testing.T) {
	app := serve(t, files{
		"src/dep.js": `export const fixed = 'f1', free = 'r1'`,
		"src/user.js": `import { fixed, free } from './dep'; const first = fixed; log('runs', fixed)
module.hot.accept(['./dep'], () => fixed === first ? log('takes', free) : module.hot.invalidate())`,
		"src/main.js": `import './user'; module.hot.accept('./user', (ids) => log('main', ids))`,
	})
	tab := app.open("/")
	tab.wantLogs("runs f1")

	app.edit("src/dep.js", "f1", "f2")
	tab.wantLogs("runs f2", "main /src/user.js")
	app.edit("src/dep.js", "r1", "r2")
	tab.wantLogs("takes r2")
	tab.wantNoReload()
}

func TestModuleHotDeclineReloads(t *testing.T) {
	app := serve(t, files{
		"src/a.js":    `import.meta.webpackHot.decline(); export default 'a1'`,
		"src/b.js":    `export default 'b1'`,
		"src/main.js": `import a from './a'; import b from './b'; module.hot.accept(); module.hot.decline('./b'); show(a + b)`,
	})
	tab := app.open("/")
	tab.wantOut("a1b1")

	app.edit("src/a.js", "a1", "a2")
	tab.wantOut("a2b1")
	tab.wantReloads(1)
	app.edit("src/b.js", "b1", "b2")
	tab.wantOut("a2b2")
	tab.wantReloads(2)
	app.wantOutput("declines the change")
}

// onOldAndNewReact runs a test on React 16.9 and 19. src/mount.js exports the function that renders an element.
func onOldAndNewReact(t *testing.T, f files, test func(*app, *tab)) {
	for set, mount := range map[string]string{
		"react16": `import DOM from 'react-dom'; export default (element) => DOM.render(element, root)`,
		"":        `import { createRoot } from 'react-dom/client'; export default (element) => createRoot(root).render(element)`,
	} {
		t.Run("set="+set, func(t *testing.T) {
			app := newApp(t, reactProject.with(files{
				"src/mount.js": mount,
				"src/main.tsx": `import React from 'react'; import mount from './mount'; import App from './App'; mount(<App />)`,
			}).with(f)).install(set, "react", "react-dom").install("legacy", "create-react-class").start()
			test(app, app.open("/"))
		})
	}
}

var hotLoaderProject = files{
	"src/main.tsx": `import 'react-hot-loader/patch'; import './setup'; import React from 'react'; import mount from './mount'
import { AppContainer } from 'react-hot-loader'; import App from './App'
mount(<AppContainer><App /></AppContainer>)`,
	"src/setup.js": `import { setConfig } from 'react-hot-loader'
setConfig({ pureSFC: true, onComponentRegister: (type, name, file) => name === 'Cold' && log(name, file) })`,
	"src/App.jsx": `import React from 'react'; import { hot } from 'react-hot-loader/root'; import { cold, areComponentsEqual } from 'react-hot-loader'
function Cold() { const [n, set] = React.useState(0); return <i onClick={() => set(n + 1)}>Clicks {n}</i> }
cold(Cold)
class Frozen extends React.Component { state = { n: 0 }; render() { return <s onClick={() => this.setState({ n: 1 })}>Clicks {this.state.n}</s> } }
cold(Frozen)
function App() { const [n, set] = React.useState(0); return <><b onClick={() => set(n + 1)}>Clicks {n}</b><Cold /><Frozen /></> }
window.First ??= App
window.same = () => [hot(App) === App, areComponentsEqual(First, App), areComponentsEqual(Cold, App)].join()
export default hot(App)`,
}

func TestReactHotLoaderWorks(t *testing.T) {
	onOldAndNewReact(t, hotLoaderProject, func(_ *app, tab *tab) {
		tab.wantText("b", "Clicks 0")
		tab.want("same()", "true,true,false")
		tab.wantNoErrors()
	})
}

func TestReactHotLoaderKeepsAllButColdState(t *testing.T) {
	onOldAndNewReact(t, hotLoaderProject, func(app *app, tab *tab) {
		tab.wantLogs("Cold /src/App.jsx")
		tab.click("b")
		tab.click("s")
		tab.click("i")
		tab.wantText("i", "Clicks 1")

		app.edit("src/App.jsx", "Clicks", "Taps")

		tab.wantText("b", "Taps 1")
		tab.wantText("i", "Taps 0")
		tab.wantText("s", "Taps 0")
		tab.want("same()", "true,true,false")
		tab.wantNoReload()
	})
}

func TestReactHotLoaderShowsTheErrorReporter(t *testing.T) {
	onOldAndNewReact(t, files{
		"src/Text.jsx": `import React from 'react'; export default function Text() { return <b>fine</b> }`,
		"src/App.jsx": `import React from 'react'; import { hot } from 'react-hot-loader'; import Text from './Text'
const Reporter = ({ error, component }) => { window.retry = () => component.retryHotLoaderError(); return <u>{error.name}</u> }
export default hot(module)(() => <Text />, { errorReporter: Reporter })`,
	}, func(app *app, tab *tab) {
		tab.wantText("b", "fine")

		app.edit("src/Text.jsx", "fine", "{late}")
		tab.wantText("u", "ReferenceError")
		tab.eval("window.late = 'retried', retry()")
		tab.wantText("b", "retried")
		app.edit("src/Text.jsx", "{late}", "{absent}")
		tab.wantText("u", "ReferenceError")
		app.edit("src/Text.jsx", "{absent}", "mended")
		tab.wantText("b", "mended")
		tab.wantNoReload()
	})
}

func TestReactHotLoaderTakesItsOptions(t *testing.T) {
	onOldAndNewReact(t, files{
		"src/setup.js": `import loader, { setConfig, cold, enterModule } from 'react-hot-loader'
enterModule({}); loader.register(Date, 'Date', 'compiled.js')
window.setConfig = setConfig
const Overlay = ({ errors: [{ error, errorInfo }] }) => error.message + (errorInfo?.componentStack.includes('AppContainer') ? ' in a container' : '')
setConfig({ logLevel: false, ErrorOverlay: Overlay, onComponentCreate: (type, name) => name === 'Cold' && cold(type) })`,
		"src/parts.jsx": `import React from 'react'
export function Cold() { const [n, set] = React.useState(0); return <i onClick={() => set(n + 1)}>cold {n}</i> }
export function Shown() { return 'shown' }
export function Bare() { return 'bare' }`,
		"src/App.jsx": `import './setup'; import React from 'react'; import { AppContainer, hot } from 'react-hot-loader'; import { Cold, Shown, Bare } from './parts'
function App() {
  const [n, set] = React.useState(0)
  return <><b onClick={() => set(n + 1)}>Clicks {n}</b><Cold /><u><AppContainer><Shown /></AppContainer></u></>
}
const Hot = hot(module)(App)
export default () => <><Hot /><s><AppContainer errorBoundary={false}>beside <Bare /></AppContainer></s></>`,
	}, func(app *app, tab *tab) {
		tab.click("b")
		tab.click("i")
		tab.wantText("i", "cold 1")
		app.edit("src/App.jsx", "Clicks", "Taps")
		tab.wantText("b", "Taps 1")

		app.edit("src/parts.jsx", "'shown'", "first")
		tab.wantText("u", "first is not defined in a container")
		tab.wantText("i", "cold 0")
		tab.eval(`setConfig({ logLevel: 'warn' })`)
		app.edit("src/parts.jsx", "first", "second")
		tab.wantConsole("[react-hot-loader] ReferenceError: second")
		if strings.Contains(tab.console.String(), "[react-hot-loader] ReferenceError: first") {
			app.t.Error("an error was logged with logLevel: false")
		}

		app.edit("src/parts.jsx", "second", "'mended'", "'bare'", "third")
		tab.wantText("u", "mended")
		tab.wantOverlay("third is not defined", "src/parts.jsx:4:")
		tab.wantText("s", "beside ")
		tab.wantText("b", "Taps 1")
		tab.wantNoReload()
	})
}

func TestModuleHotCallsBackAsWebpackDoes(t *testing.T) {
	app := serve(t, files{
		"src/a.js": `export default 'a1'`,
		"src/b.js": `import a from './a'; export default a + 'b1'
const hot = module.hot; window.wasActive ??= () => hot.active`,
		"src/main.js": `import a from './a'; import b from './b'
function take(ids) {
  module.hot.accept('./a', take)
  module.hot.accept('./b', take)
  if (ids) log(ids.sort(), a, b, wasActive())
  if (b.endsWith('!')) throw new Error('not taken')
}
module.hot.accept(['./a', './b'], () => log('replaced'))
take()
const note = (status) => log(status)
window.watch = (on) => on ? module.hot.addStatusHandler(note) : module.hot.removeStatusHandler(note)
show(module.hot.status() + ' ' + wasActive())`,
	})
	tab := app.open("/")
	tab.wantOut("idle true")

	app.edit("src/a.js", "a1", "a2")
	tab.wantLogs("/src/a.js,/src/b.js a2 a2b1 false")
	tab.eval("watch(true)")
	app.edit("src/b.js", "b1", "b!")
	tab.wantLogs("check", "prepare", "dispose", "apply", "/src/b.js a2 a2b! false", "fail")
	tab.wantOverlay("not taken")
	app.edit("src/b.js", "b!", "b2")
	tab.wantLogs("check", "prepare", "dispose", "apply", "/src/b.js a2 a2b2 false", "idle")
	tab.eval("watch(false)")
	app.edit("src/b.js", "b2", "b3")
	tab.wantLogs("/src/b.js a2 a2b3 false")
	tab.wantNoOverlay()
	tab.wantNoReload()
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

func TestImporterIsToldOfAnUpdateThatWasPassedOn(t *testing.T) {
	app := serve(t, files{
		"src/dep.js":     `export default 'v1'; module.hot.accept(); if (module.hot.data) module.hot.invalidate()`,
		"src/webpack.js": `import v from './dep'; module.hot.accept('./dep', () => log('webpack', v))`,
		"src/main.js":    `import './webpack'; import v from './dep'; import.meta.hot.accept('./dep', (next) => log('vite', next.default)); show(v)`,
	})
	tab := app.open("/")
	tab.wantOut("v1")

	app.edit("src/dep.js", "v1", "v2")

	tab.wantLogs("vite v2", "webpack v2")
	tab.wantNoReload()
}
