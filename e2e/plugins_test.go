package e2e

import (
	"strings"
	"testing"
)

// withPlugins is a config file: its imports, and the items of its list of plugins.
func withPlugins(imports, plugins string) files {
	return files{"vite.config.js": imports + "\nexport default { plugins: [" + plugins + "] }"}
}

func TestPluginOrderAndConfigWorks(t *testing.T) {
	tab := serve(t, withPlugins(`const tag = (name, more, order) => ({ name, ...more, transform: { order, filter: { id: '**/typed.ts' },
  handler: (code) => code.replace('END', name + (code.includes(': string') ? ':typed' : '') + ' END') } })`, `
tag('post', { enforce: 'post' }), tag('normal'), tag('pre', { enforce: 'pre' }), tag('first', { enforce: 'post' }, 'pre'),
tag('never', { apply: () => false }), tag('server', { applyToEnvironment: ({ name }) => name === 'ssr' }),
{ name: 'defines', config: () => ({ define: { A: '1' } }), configEnvironment: (name) => ({ define: { B: JSON.stringify(name) } }) }`).with(files{
		"src/main.js":  `import { text } from './typed'; show([text, A, B].join(' '))`,
		"src/typed.ts": `export const text: string = 'END'`,
	})).open("/")

	tab.wantOut("first:typed pre:typed normal post END 1 client")
}

func TestVirtualModulesWorks(t *testing.T) {
	tab := serve(t, withPlugins(`import { transformWithOxc } from 'vite'; let started`, `{
  name: 'virtual',
  config: () => ({ resolve: { alias: { nickname: 'virtual:b?n=2' } } }),
  async buildStart() { started = (await this.load({ id: '\0virtual:b?n=1' })).code.includes('1') && 'started' },
  resolveId: (id) => id.startsWith('virtual:') ? '\0' + id : null,
  async load(id) {
    if (id === '\0virtual:a.css') return '#out { color: rgb(1, 2, 3) }'
    if (id.startsWith('\0virtual:b')) return transformWithOxc('export default ' + id.at(-1) + ' as number', 'b.ts')
    if (id !== '\0virtual:a') return
    const { code } = await this.load(await this.resolve('/src/real'))
    return code + ';export const state = ' + JSON.stringify(started + ' ' + this.environment.name)
  },
}`).with(files{
		"src/main.js": `import 'virtual:a.css'; import { real, state } from 'virtual:a'; import two from 'nickname'
import('virtual:b?n=3').then((three) => show([real, state, two, three.default].join(' ')))`,
		"src/real.ts": `export const real: string = 'real'`,
	})).open("/")

	tab.wantOut("real started client 2 3")
	tab.wantStyle("#out", "color", "rgb(1, 2, 3)")
}

func TestPluginsOnStylesAndDataWorks(t *testing.T) {
	tab := serve(t, withPlugins("", `
{ name: 'pre', enforce: 'pre', transform: (code, id) => id.includes('.css') ? code.replace('ONE', '1') : null },
{ name: 'normal', transform(code, id) {
  if (id.endsWith('.list')) return 'export default ' + JSON.stringify(code.split(','))
  return /\.(css|json)/.test(id) && !id.endsWith('x.json') ? code.replace('TWO', '2') : null
} }`).with(files{
		"src/main.js": `import './a.css'; import names from './b.module.css'; import list from './c.list'; import data from './d.json'
out.className = names.wide; show(list.length + data.text)`,
		"src/a.css": `@import './imported.css';`, "src/imported.css": `#out { color: rgb(TWO, 0, 0) }`,
		"src/b.module.css": `.wide { width: ONETWOpx }`, "src/c.list": "a,b,c", "src/d.json": `{"text": " TWO"}`,
	})).open("/")

	tab.wantOut("3 2")
	tab.wantStyle("#out", "color", "rgb(2, 0, 0)")
	tab.wantStyle("#out", "width", "12px")
}

func TestWatchedFileUpdatesVirtualModule(t *testing.T) {
	app := serve(t, withPlugins(`import fs from 'node:fs'`, `{ name: 'note', resolveId: (id) => id === 'note' ? '\0note' : null,
  load(id) { if (id === '\0note') { this.addWatchFile('data/note.txt'); return 'export default ' + fs.readFileSync('data/note.txt') } } }`).with(files{
		"src/main.js": `import note from 'note'; show(note); import.meta.hot.accept()`, "data/note.txt": `"one"`,
	}))
	tab := app.open("/")
	tab.wantOut("one")

	app.edit("data/note.txt", "one", "two")

	tab.wantOut("two")
	tab.wantNoReload()
}

func TestPluginErrorShowsInOverlay(t *testing.T) {
	app := serve(t, withPlugins("", `{ name: 'strict', transform(code) { if (code.includes('bad')) this.error('No bad words', code.indexOf('show')) } }`).with(files{
		"src/main.js": `import './word'`, "src/word.ts": "type A = 1\ntype B = 2\nshow('bad')",
	}))
	tab := app.open("/")
	tab.wantOverlay("[plugin strict] No bad words", "src/word.ts:3:1")

	app.edit("src/word.ts", "bad", "good")

	tab.wantOut("good")
}

func TestPluginsStartAgainAfterTheHelperDies(t *testing.T) {
	app := serve(t, withPlugins(`import fs from 'node:fs'; let state`, `{ name: 'fragile', buildStart() { state = 'ready' },
  transform(code) {
    if (fs.existsSync('crash')) { fs.rmSync('crash'); process.exit(3) }
    return code.replace('STATE', state)
  },
  closeBundle: () => console.log('closed') }`).with(files{"src/main.js": `show('one STATE'); import.meta.hot.accept()`}))
	tab := app.open("/")
	tab.wantOut("one ready")

	app.write("crash", "")
	app.edit("src/main.js", "one", "two")

	tab.wantOut("two ready")
	app.wantOutput(`the Node helper ended \(exit status 3\)`)
	app.stop()
	app.wantOutput("closed")
}

func TestPluginThatNeedsAServerIsNamed(t *testing.T) {
	app := serve(t, withPlugins("", `{ name: 'meta-framework', config: () => ({ environments: { rsc: {} } }) }`).with(files{"src/main.js": ""}))

	app.wantOutput(`\[plugin meta-framework\] .*\(SSR\)`)
}

func TestSourceMapsLeadThroughPlugins(t *testing.T) {
	tools := openDevTools(newApp(t, plainProject.with(withPlugins(`import { transformAsync } from '@babel/core'
const pad = (enforce) => ({ name: enforce, enforce, transform: (code) => transformAsync(code, {
  sourceMaps: true, auxiliaryCommentBefore: '\n\n', parserOpts: { plugins: ['typescript'] },
  plugins: [({ template }) => ({ visitor: { Program: (path) => void path.unshiftContainer('body', template.ast('log(1); log(2)')) } })] }) })`,
		`pad('pre'), pad('post')`)).with(files{
		"src/main.js": `import './fail'; show('ran')`, "src/fail.ts": "type A = 1\n\n\n   window.failure = new Error('x' as string)",
	})).install("plugins", "@babel/core").start())
	tools.tab.wantOut("ran")

	tools.wantOrigin("failure", "src/fail.ts")
}

func TestOlderFormOfTransformIndexHtmlWorks(t *testing.T) {
	tab := serve(t, withPlugins("", `
{ name: 'late', transformIndexHtml: { transform: (html) => html.replace('WORD', 'late') } },
{ name: 'early', transformIndexHtml: { enforce: 'pre', transform: () => [{ tag: 'h1', children: 'early WORD', injectTo: 'body' }] } }`).with(files{
		"src/main.js": `show('ran')`,
	})).open("/")

	tab.wantText("h1", "early late")
}

func TestHooksWithNoEffectAreNamed(t *testing.T) {
	out, code := newApp(t, withPlugins("", `
{ name: 'changes', options(options) { options.external = ['x'] } },
{ name: 'styles', enforce: 'post', transform: { filter: { id: /\.css$/ }, handler() {} } },
{ name: 'harmless', enforce: 'post', options: (options) => ({ ...options, onwarn() {} }), transform() {} }`).with(files{
		"index.html": `<h1>page</h1>`,
	})).run("build")

	if code != 0 || !strings.Contains(out, "[plugin changes] What its options hook") || !strings.Contains(out, "[plugin styles] Its post transform") || strings.Contains(out, "harmless") {
		t.Errorf("exit %d:\n%s", code, out)
	}
}
