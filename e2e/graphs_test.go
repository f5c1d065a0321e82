package e2e

import (
	"flag"
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
)

const graphsPerServer = 100

var (
	graphSeed  = flag.Uint64("graphs.seed", 1, "the seed of the first generated module graph")
	graphCount = flag.Uint64("graphs.count", graphsPerServer, "how many module graphs to generate")
)

// tracer runs a graph, and returns all that its modules saw, in order.
const tracer = `<!doctype html><link rel="icon" href="data:,"><script>
let lines, deferred, tasks = 0
const describe = (value, depth = 0) => {
  if (typeof value === 'function') return 'function ' + value.name
  if (value instanceof Error) return value.name === 'Error' ? value.message : value.name
  if (Array.isArray(value)) return '[' + value.map((item) => describe(item, depth)) + ']'
  if (value?.[Symbol.toStringTag] !== 'Module') return typeof value === 'object' ? 'object' : String(value)
  if (depth > 1) return 'namespace'
  const names = Reflect.ownKeys(value).filter((name) => typeof name === 'string')
  return '{' + names.map((name) => name + ': ' + describe(attempt(() => value[name]), depth + 1)) + '}' + Object.isExtensible(value)
}
const attempt = (get) => { try { return get() } catch (error) { return error } }
note = (...values) => void lines.push(values.map((value) => describe(value)).join(' '))
see = (get) => note(attempt(get))
later = (get) => deferred.push(get)

const waiting = [], channel = new MessageChannel()
channel.port1.onmessage = () => waiting.shift()()
task = () => new Promise((resolve) => { waiting.push(resolve); channel.port2.postMessage(0) })

trace = async (...entries) => {
  lines = []
  deferred = entries.map((url) => () => load(url))
  for (const get of deferred) {
    let result = attempt(get)
    if (result instanceof Promise) {
      result = await result.catch((error) => error)
      do await task(); while (waiting.length > 0)
    }
    note('then', result)
  }
  return lines.join('\n')
}
</script><script type="module">window.load = (url) => import(url)</script>`

// loaders is one project, open in the server and in the browser's own loader.
type loaders struct {
	app          *app
	ours, native *tab
}

func openLoaders(t *testing.T, graphs map[string]files) loaders {
	t.Helper()
	project := files{"index.html": tracer, "stop.js": "throw 'linked'"}
	for dir, graph := range graphs {
		// all.js links every module of the graph, and runs none.
		all := "import '../stop.js'\n"
		for i := range len(graph) {
			name := fmt.Sprintf("m%d.js", i)
			project[dir+"/"+name], all = graph[name], all+"import './"+name+"'\n"
		}
		project[dir+"/all.js"] = all
	}
	app := serve(t, project)
	static := httptest.NewServer(http.FileServer(http.Dir(app.dir)))
	t.Cleanup(static.Close)
	l := loaders{app, app.open("/"), newTab(t)}
	l.native.visit(static.URL)
	l.native.want("typeof load", "function")
	l.ours.want("typeof load", "function")
	return l
}

// compare returns how the two loaders differ on the graph in a folder, or "".
func (l loaders) compare(dir string) (difference string, linked bool) {
	verdict := l.native.eval(fmt.Sprintf(`load('/%s/all.js').catch(String)`, dir))
	linked = verdict == "linked"
	reply := l.app.load("/" + dir + "/all.js")
	if refused := strings.Contains(reply.body, `"blocked":true`); refused == linked {
		return fmt.Sprintf("the browser says %q, but the server says %s", verdict, reply.body), linked
	}
	if !linked {
		return "", false
	}
	run := fmt.Sprintf(`trace('/%s/m0.js', '/%[1]s/m1.js')`, dir)
	want, got := strings.Split(l.native.eval(run), "\n"), strings.Split(l.ours.eval(run), "\n")
	if slices.Equal(got, want) {
		return "", true
	}
	same := 0
	for same < min(len(got), len(want)) && got[same] == want[same] {
		same++
	}
	return fmt.Sprintf("after %q\nthe browser sees %q\nbut we see       %q", want[:same], want[same:min(same+2, len(want))], got[same:min(same+2, len(got))]), true
}

func TestGeneratedGraphsRunAsInTheBrowser(t *testing.T) {
	t.Parallel()
	for first, end := *graphSeed, *graphSeed+*graphCount; first < end; first += graphsPerServer {
		t.Run(fmt.Sprint(first), func(t *testing.T) {
			graphs := map[string]files{}
			for seed := first; seed < min(first+graphsPerServer, end); seed++ {
				graphs[fmt.Sprint(seed)] = generateGraph(seed)
			}
			l, ran := openLoaders(t, graphs), 0
			for seed := first; seed < min(first+graphsPerServer, end); seed++ {
				difference, linked := l.compare(fmt.Sprint(seed))
				if difference != "" {
					t.Errorf("-graphs.seed=%d -graphs.count=1: %s\n%s", seed, difference, printGraph(graphs[fmt.Sprint(seed)]))
				}
				if linked {
					ran++
				}
			}
			t.Logf("%d graphs ran, and %d were refused", ran, len(graphs)-ran)
			if len(graphs) == graphsPerServer && ran < graphsPerServer/2 {
				t.Error("too few graphs link to show anything")
			}
		})
	}
}

// These shapes are too rare for the generator to find in a short run.
func TestRareGraphsRunAsInTheBrowser(t *testing.T) {
	graphs := map[string]files{
		"stars-that-lead-to-each-other": {
			"m0.js": `export * from './m2.js'; export * from './m4.js'`,
			"m1.js": `export * from './m3.js'; export * from './m4.js'`,
			"m2.js": `export { x } from './m1.js'`,
			"m3.js": `export { x } from './m0.js'`,
			"m4.js": `export let x = 1`,
		},
		"awaited-import": {
			"m0.js": `note(await import('./m2.js')); export {}`,
			"m1.js": `note(...await Promise.all([import('./m3.js'), import('./m3.js')]))`,
			"m2.js": `export let x = 1; await task(); x++`,
			"m3.js": `export * from './m2.js'; note(await 3)`,
		},
		"dead-await": {
			"m0.js": `if (false) await 0; note(false && await 0); export {}`,
			"m1.js": `if (false) for await (const x of []); { await using x = null } note(1)`,
		},
		"data-url": {
			"m0.js": `export { default } from 'data:text/javascript,export default 1'`,
			"m1.js": `note(await import('data:text/javascript,export let x = 2'))`,
		},
		"imports-in-every-position": {
			"m0.js": `import { f, C, key } from './m2.js'
class D extends C { [key] = f(); static #p = key; static { note(D.#p) } m(x = key) { return x } }
label: for (const { [key]: x = key } of [{}]) switch (x) { case key: note(new D().m(), new D().k, f?.name, (0, f)(), (f)` + "``" + `); break label }
note((() => { try { return f.call(key) } finally { note(typeof import.meta.url) } })())`,
			"m1.js": `import * as ns from './m2.js'; see(() => delete ns.key); see(() => ns.key = 1); see(() => ns.other = 1); note('key' in ns, { ...ns }.key)`,
			"m2.js": `export function f() { return this } export class C {} export const key = 'k'`,
		},
		"names-of-values": {
			"m0.js": `export let a = class {}, b = class B { static x = B }, c = () => {}; export default class extends a { static y = this.name }`,
			"m1.js": `export class A { static #x = 1; static has = #x in A } export default /* @__PURE__ */ (() => class {})(); { function g() {} note(g) }`,
		},
		"functions-called-before-their-module-runs": {
			"m0.js": `import './m1.js'; export function App() { return [Row(), App.x] } function Row() { return Row } export { App as Again }; App.x = 1`,
			"m1.js": `import * as ns from './m0.js'; import { v, c } from './m2.js'; note(ns, ns.App(), v, c)`,
			"m2.js": `import './m3.js'; export var v = 1; export const c = 2; if (v) { var inner = 3 } export { inner }`,
			"m3.js": `import * as ns from './m2.js'; note(ns); later(() => ns)`,
		},
		"thenable-namespace": {
			"m0.js": `export function then(resolve) { resolve('unwrapped') }`,
			"m1.js": `for await (const x of [1, 2]) note(x)`,
		},
	}
	l := openLoaders(t, graphs)
	for dir := range graphs {
		if difference, linked := l.compare(dir); difference != "" || !linked {
			t.Errorf("%s (linked: %t): %s", dir, linked, difference)
		}
	}
}
