package e2e

import (
	"strings"
	"testing"
)

func TestSelfAcceptGetsTheNewModule(t *testing.T) {
	app := serve(t, files{
		"src/main.js": `import { word } from './word.js'; log('main'); window.word = () => word`,
		"src/word.js": `export const word = 'one'
import.meta.hot?.accept((next) => log(word, 'became', next.word, 'and main sees', window.word()))`,
	})
	tab := app.open("/")
	tab.wantLogs("main")

	app.edit("src/word.js", "'one'", "'two'")
	tab.wantLogs("one became two and main sees one")
	app.edit("src/word.js", "'two'", "'three'")
	tab.wantLogs("two became three and main sees two")

	tab.want("word()", "three")
	tab.wantNoReload()
}

func TestAcceptDependencies(t *testing.T) {
	app := serve(t, files{
		"src/main.js": `import './a'; import './b.js'; import './c.js'; log('main')
import.meta.hot.accept('./a.js', (a) => log('one', a.value))
import.meta.hot.accept(['./b', './c.js'], ([b, c]) => log('list', b?.value, c?.value))`,
		"src/a.js":    `export { value } from './deep.js'`,
		"src/deep.js": `export const value = 'a1'`,
		"src/b.js":    `export const value = 'b1'`,
		"src/c.js":    `export const value = 'c1'`,
	})
	tab := app.open("/")
	tab.wantLogs("main")

	app.edit("src/deep.js", "a1", "a2")
	tab.wantLogs("one a2")
	app.edit("src/c.js", "c1", "c2")
	tab.wantLogs("list  c2")

	tab.wantNoReload()
	app.wantOutput(`update src/deep\.js → src/main\.js \d+ ms`)
}

func TestAcceptKnownOnlyAtRunTime(t *testing.T) {
	app := serve(t, files{
		"src/main.js": `import './a.js'; import './never.js'
const { hot } = import.meta, name = 'a'
hot.accept('./' + name, (a) => log(a.value)); log('main')`,
		"src/a.js":     `export const value = 1`,
		"src/never.js": `show('old'); if (window.nothing) import.meta.hot.accept()`,
	})
	tab := app.open("/")
	tab.wantLogs("main")

	app.edit("src/a.js", "1", "2")
	tab.wantLogs("2")
	tab.wantNoReload()

	app.edit("src/never.js", "old", "new")
	tab.wantReloads(1)
	tab.wantOut("new")
}

func TestAcceptExportsSparesImportersOfThoseNames(t *testing.T) {
	app := serve(t, files{
		"src/main.js":   `import './spared.js'; import './other.js'`,
		"src/spared.js": `import { a } from './lib.js'; log('spared')`,
		"src/other.js":  `import { b } from './lib.js'; log('other', b); import.meta.hot.accept()`,
		"src/lib.js":    `export const a = 1, b = 1; import.meta.hot.acceptExports(['a'], (next) => log('a is', next.a))`,
	})
	tab := app.open("/")
	tab.wantLogs("spared", "other 1")

	app.edit("src/lib.js", "= 1", "= 2")

	tab.wantLogs("other 2", "a is 2")
	tab.wantNoReload()
}

func TestUnacceptedUpdateReloadsOnce(t *testing.T) {
	app := serve(t, files{
		"src/main.js": `import { text } from './mid.js'; show(text)
import.meta.hot.decline()
import.meta.hot.on('vite:beforeFullReload', ({ type }) => sessionStorage.told = (sessionStorage.told ?? '') + type)`,
		"src/mid.js":  `export * from './leaf.js'`,
		"src/leaf.js": `export const text = 'old'`,
	})
	tab := app.open("/")
	tab.wantOut("old")

	app.edit("src/leaf.js", "old", "new")

	tab.wantOut("new")
	tab.wantReloads(1)
	tab.want("sessionStorage.told", "full-reload")
	app.wantOutput(`reload src/leaf\.js \d+ ms \(no module accepts the change: src/leaf\.js → src/mid\.js → src/main\.js → index\.html\)`)
}

// traced is a module that logs its runs and disposals.
func traced(name, code string) string {
	return strings.ReplaceAll(code+`
log('run NAME'); import.meta.hot.dispose(() => log('dispose NAME'))`, "NAME", name)
}

func TestDisposeRunsOnceForEachModuleThatRunsAgain(t *testing.T) {
	app := serve(t, files{
		"src/main.js":  traced("main", `import './left.js'; import './right.js'; import './aside.js'; import.meta.hot.accept()`),
		"src/left.js":  traced("left", `import './base.js'`),
		"src/right.js": traced("right", `import './base.js'`),
		"src/aside.js": traced("aside", ``),
		"src/base.js":  traced("base", `// 1`),
	})
	tab := app.open("/")
	tab.wantLogs("run base", "run left", "run right", "run aside", "run main")

	app.edit("src/base.js", "// 1", "void 2")

	tab.wantLogs("dispose main", "dispose right", "dispose left", "dispose base", "run base", "run left", "run right", "run main")
}

func TestDataOutlivesUpdatesAndAsyncDisposeIsAwaited(t *testing.T) {
	app := serve(t, files{"src/main.js": `const { hot } = import.meta; hot.accept()
show('v1 ' + JSON.stringify(hot.data))
hot.dispose(async (data) => { await fetch('/index.html'); data.runs = (data.runs ?? 0) + 1 })`})
	tab := app.open("/")
	tab.wantOut("v1 {}")

	app.edit("src/main.js", "v1", "v2")
	tab.wantOut(`v2 {"runs":1}`)
	app.edit("src/main.js", "v2", "v3")
	tab.wantOut(`v3 {"runs":2}`)
}

func TestPruneAndReturn(t *testing.T) {
	app := serve(t, files{
		"src/main.js": `import './extra.js'; import.meta.hot.accept()
import.meta.hot.on('vite:beforePrune', ({ paths }) => log(paths.sort()))`,
		"src/extra.js": traced("extra", `import './inner.js'; import.meta.hot.prune(() => log('prune extra'))`),
		"src/inner.js": `log('inner', import.meta.hot.data.seen); import.meta.hot.data.seen = true; import.meta.hot.accept()`,
	})
	tab := app.open("/")
	tab.wantLogs("inner ", "run extra")

	app.edit("src/main.js", "import './extra.js';", "/* gone */")
	tab.wantLogs("/src/extra.js,/src/inner.js", "dispose extra", "prune extra")
	app.edit("src/inner.js", "'inner'", "'edited'")
	app.edit("src/main.js", "/* gone */", "import './extra.js';")
	tab.wantLogs("edited ", "run extra")
	app.edit("src/inner.js", "'edited'", "'again'")
	tab.wantLogs("again true")
	tab.wantNoReload()
}

func TestInvalidatePassesTheUpdateOn(t *testing.T) {
	app := serve(t, files{
		"src/main.js": `import { n } from './child.js'; log('main', n); import.meta.hot.accept()
import.meta.hot.on('vite:invalidate', ({ path, message }) => log(path, message))`,
		"src/child.js": traced("child", `export const n = 1
import.meta.hot.accept((next) => next.n > 2 && import.meta.hot.invalidate('too big'))`),
	})
	tab := app.open("/")
	tab.wantLogs("run child", "main 1")

	app.edit("src/child.js", "n = 1", "n = 2")
	tab.wantLogs("dispose child", "run child")
	app.edit("src/child.js", "n = 2", "n = 3")
	tab.wantLogs("dispose child", "run child", "/src/child.js too big", "main 3")

	tab.wantNoReload()
	app.wantOutput(`update src/child\.js → src/main\.js \d+ ms \(too big\)`)
}

func TestInvalidateInACycleEnds(t *testing.T) {
	const refuses = `import.meta.hot.accept(); import.meta.hot.invalidate()`
	app := serve(t, files{
		"src/main.js": `import { text } from './a.js'; show(text); import.meta.hot.accept()`,
		"src/a.js":    `import './b.js'; export const text = 'old'; ` + refuses,
		"src/b.js":    `import './a.js'; ` + refuses,
	})
	tab := app.open("/")
	tab.wantOut("old")

	app.edit("src/a.js", "old", "new")
	tab.wantOut("new")
	app.edit("src/main.js", "show(text)", "show(text + '!')") // updates apply in order, so a loop would starve this one

	tab.wantOut("new!")
	tab.wantNoReload()
	if updates := strings.Count(app.output.String(), " update "); updates > 5 {
		t.Errorf("the cycle took %d updates", updates)
	}
}

func TestEditInACycleRunsInTheOriginalOrder(t *testing.T) {
	app := serve(t, files{
		"src/main.js": `import { a } from './a.js'; log('main', a); import.meta.hot.accept()`,
		"src/a.js":    `import { b } from './b.js'; export function early() { return 'early' }; export const a = b + 'a'; log('a')`,
		"src/b.js":    `import { c } from './c.js'; export const b = c + 'b'; log('b')`,
		"src/c.js":    `import { early } from './a.js'; export const c = early() + 'c'; log('c')`,
	})
	tab := app.open("/")
	tab.wantLogs("c", "b", "a", "main earlycba")

	app.edit("src/b.js", "+ 'b'", "+ 'B'")
	tab.wantLogs("c", "b", "a", "main earlycBa")
	app.edit("src/c.js", "+ 'c'", "+ 'C'")
	tab.wantLogs("c", "b", "a", "main earlyCBa")
	tab.wantNoReload()
}

func TestUpdateWithTopLevelAwait(t *testing.T) {
	app := serve(t, files{
		"src/main.js": `import { value } from './slow.js'; show(value); import.meta.hot.accept()`,
		"src/slow.js": `export const value = await fetch('/index.html').then(() => 'old')`,
	})
	tab := app.open("/")
	tab.wantOut("old")

	app.edit("src/slow.js", "old", "new")

	tab.wantOut("new")
	tab.wantNoReload()
}

func TestEventsReachListenersOfTheCurrentRunOnly(t *testing.T) {
	app := serve(t, files{"src/main.js": `const { hot } = import.meta; hot.accept(); log('v1')
const removed = () => log('removed'); hot.on('vite:beforeUpdate', removed); hot.off('vite:beforeUpdate', removed)
hot.on('vite:beforeUpdate', ({ updates: [u] }) => log('before', u.type, u.path, u.acceptedPath))
hot.on('vite:afterUpdate', () => log('after v1'))
hot.on('vite:error', ({ err }) => log('error', err.loc.file))
hot.on('vite:ws:disconnect', () => log('disconnect'))
hot.send('unheard', { by: 'anyone' })`})
	tab := app.open("/")
	tab.wantLogs("v1")

	app.edit("src/main.js", "v1", "v2")
	tab.wantLogs("before js-update /src/main.js /src/main.js", "v2", "after v2")
	app.edit("src/main.js", "hot.accept()", "hot.accept(")
	tab.wantLogs("error src/main.js")
	app.stop()
	tab.wantLogs("disconnect")
}

func TestTabsOnLazyRoutesGetWhatTheyNeed(t *testing.T) {
	const route = `import { word } from './shared.js'; show('NAME ' + word); log('NAME'); import.meta.hot.accept()`
	app := serve(t, files{
		"src/main.js":   `location.pathname === '/a' ? import('./a.js') : import('./b.js')`,
		"src/a.js":      strings.ReplaceAll(route, "NAME", "a"),
		"src/b.js":      `import './onlyB.js'; ` + strings.ReplaceAll(route, "NAME", "b") + `; window.stuck = import('./stuck.js')`,
		"src/shared.js": `export const word = 'old'`,
		"src/onlyB.js":  ``,
		"src/stuck.js":  `export default 1`,
	})
	a, b := app.open("/a"), app.open("/b")
	a.wantLogs("a")
	b.want("stuck.then((m) => m.default)", "1")

	app.edit("src/shared.js", "old", "new")
	a.wantOut("a new")
	b.wantOut("b new")
	app.write("src/onlyB.js", `void 0`)
	b.wantLogs("b", "b", "b")

	a.wantLogs("a")
	a.wantNoReload()
	b.wantNoReload()
}

func TestNewImportsNeedNoReload(t *testing.T) {
	app := newApp(t, plainProject.with(files{"src/main.js": `show('none'); import.meta.hot.accept()`})).install("", "lodash-es").start()
	tab := app.open("/")
	tab.wantOut("none")

	app.edit("src/main.js", "show('none')", "import { kebabCase } from 'lodash-es'; show(kebabCase('New Package'))")

	tab.wantOut("new-package")
	tab.wantNoReload()
}

func TestNewExportPassesThroughABarrel(t *testing.T) {
	app := serve(t, files{
		"src/main.js":   `import { a } from './barrel.js'; show(a); import.meta.hot.accept()`,
		"src/barrel.js": `export * from './leaf.js'`,
		"src/leaf.js":   `export const a = 'a'; log('leaf'); import.meta.hot.accept()`,
	})
	tab := app.open("/")
	tab.wantLogs("leaf")

	app.edit("src/leaf.js", "a = 'a'", "a = 'a', b = 'b'")
	tab.wantLogs("leaf")
	app.edit("src/main.js", "{ a }", "{ b }", "show(a)", "show(b)")

	tab.wantOut("b")
	tab.wantNoReload()
}

func TestUpdatesWorkWhereEvalIsForbidden(t *testing.T) {
	app := serve(t, files{
		"index.html":  `<meta http-equiv="Content-Security-Policy" content="script-src 'self'"><p id="out"></p><script type="module" src="/src/main.js"></script>`,
		"src/main.js": `out.textContent = 'old'; import.meta.hot.accept()`,
	})
	tab := app.open("/")
	tab.wantOut("old")

	app.edit("src/main.js", "old", "new")

	tab.wantOut("new")
	tab.wantNoReload()
}

func TestEditedPageReloadsOnlyItsTabs(t *testing.T) {
	app := serve(t, files{"src/main.js": `show('main'); import.meta.hot.accept()`, "about.html": `<p id="out">old</p>`})
	main, about := app.open("/"), app.open("/about.html")

	app.edit("about.html", "old", "new")
	about.wantOut("new")
	app.edit("src/main.js", "main", "edited")

	main.wantOut("edited")
	main.wantNoReload()
}

func TestRobustEditDuringAnUpdateIsAccepted(t *testing.T) {
	app := serve(t, files{"src/main.js": `show('one'); import.meta.hot.accept()`})
	tab := app.open("/")
	tab.wantOut("one")
	app.edit("src/main.js", "'one');", "'two'); await new Promise((resolve) => (window.resume = resolve));")
	tab.wantOut("two")

	app.write("src/main.js", `show('three'); import.meta.hot.accept()`)
	app.wantOutput(`(?s)update src/main.js.*(update|reload) src/main.js`)
	tab.eval("window.resume?.()")

	tab.wantOut("three")
	tab.wantNoReload()
}
