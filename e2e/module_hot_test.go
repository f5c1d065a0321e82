package e2e

import (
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
	if code := app.read("dist/assets/" + filepath.Base(scripts[0])); strings.Contains(code, "only in dev") || strings.Contains(code, "devserverModule") {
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
