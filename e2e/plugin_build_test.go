package e2e

import "testing"

func TestBuildHooksRunInOrder(t *testing.T) {
	app := newApp(t, plainProject.with(files{"src/main.js": `show(1)`, "vite.config.js": `import { existsSync, writeFileSync } from 'node:fs'
const seen = new Set(), names = 'options buildStart transform moduleParsed buildEnd renderStart renderChunk generateBundle writeBundle'
const hooks = Object.fromEntries(names.split(' ').map((name) => [name, () => void seen.add(name)]))
export default { build: { rollupOptions: { plugins: [{ name: 'spy', ...hooks, resolveFileUrl() {},
  closeBundle: () => writeFileSync('seen.txt', [([...seen].join(' ') === names) || [...seen], existsSync('dist/index.html')].join()) }] } } }`}))

	out, _ := app.run("check")
	wantContains(t, out, "[plugin spy] Its resolveFileUrl hook is not supported")
	app.wantNoFile("seen.txt")

	app.build()
	wantContains(t, app.read("seen.txt"), "true,true")
}

func TestPluginsChangeTheBundle(t *testing.T) {
	app := newApp(t, plainProject.with(withPlugins("", `{ name: 'edit', banner: '/* top */',
  transform(code, id) {
    if (!id.endsWith('main.js')) return
    const url = (file) => 'import.meta.ROLLUP_FILE_URL_' + this.emitFile(file)
    return code.replace('NOTE', url({ type: 'asset', name: 'note.txt', source: 'noted' })).replace('EXTRA', url({ type: 'chunk', id: 'src/extra.js' }))
  },
  renderChunk: (code) => code.replace('@render', 'rendered'),
  generateBundle(_, bundle) {
    const entry = Object.values(bundle).find((item) => item.facadeModuleId?.endsWith('index.html'))
    const main = this.getModuleInfo(entry.moduleIds.find((id) => id.endsWith('main.js')))
    entry.code = entry.code.replace('@facts', [entry.dynamicImports.length, entry.viteMetadata.importedCss.size, main.dynamicallyImportedIds[0].split('/').pop()].join('+'))
    this.emitFile({ type: 'asset', fileName: 'gone.txt', source: '' })
  },
  transformIndexHtml: (html, { chunk }) => html + '<!--' + chunk.name + '-->',
}, { name: 'last', enforce: 'post', generateBundle(_, bundle) { delete bundle['gone.txt']; bundle['index.html'].source += '<!--last-->' } }`)).with(files{
		"src/main.js": `import './a.css'
Promise.all([fetch(NOTE).then((r) => r.text()), import(EXTRA), import('./lazy.js')]).then(([note, a, b]) => show([note, a.word, b.word, '@facts'].join(' ')))`,
		"src/a.css": `p { color: red }`, "src/extra.js": `export const word = 'extra'`, "src/lazy.js": `export const word = '@render'`,
	}))

	app.previewBuild().open("/").wantOut("noted extra rendered 1+1+lazy.js")
	wantContains(t, app.read("dist/index.html"), "<!--index--><!--last-->")
	app.wantNoFile("dist/gone.txt")
}

func TestFailingBuildHookIsNamed(t *testing.T) {
	app := newApp(t, plainProject.with(files{"src/main.js": ``}).with(withPlugins("",
		`{ name: 'stray', generateBundle() { this.emitFile({ type: 'asset', fileName: '../out.txt', source: '' }) } }`)))

	out, code := app.run("build")

	wantContains(t, out, "[plugin stray] emitFile needs a fileName inside the output folder")
	if app.wantNoFile("dist"); code != 1 {
		t.Errorf("the exit code is %d", code)
	}
}

func TestWatchedBuildRunsPluginsAgain(t *testing.T) {
	app := newApp(t, plainProject.with(files{"src/main.js": ``, "data/word.txt": "one"}).with(withPlugins("import { readFileSync } from 'node:fs'", `{ name: 'copy',
  buildStart() { this.addWatchFile('data/word.txt'); this.emitFile({ type: 'asset', fileName: 'word.txt', source: readFileSync('data/word.txt') }) },
  watchChange: (id, { event }) => console.log(event, id.split('/').pop()),
  writeBundle() { console.log('wrote', readFileSync('dist/word.txt', 'utf8'), this.meta.watchMode) } }`)))
	app.background("build", "--watch")
	app.wantOutput("wrote one true")

	app.write("data/word.txt", "two")

	app.wantOutput("update word.txt")
	app.wantOutput("wrote two true")
}

func TestPWAPrecachesTheBuild(t *testing.T) {
	app := newApp(t, plainProject.with(withPlugins("import { VitePWA } from 'vite-plugin-pwa'", "VitePWA({ manifest: { name: 'Tea' }, workbox: { mode: 'development' } })")).with(files{
		"src/main.js": `navigator.serviceWorker.ready.then(() => caches.match(import.meta.url, { ignoreSearch: true })).then((found) => show(found.status))`,
	})).install("serverhooks", "vite-plugin-pwa").previewBuild()

	app.open("/").wantOut("200")
	app.wantAnswer("GET", "/manifest.webmanifest", "", 200, `"name":"Tea"`)
}

func TestVisualizerReportsOnBuildsAlone(t *testing.T) {
	app := newApp(t, plainProject.with(withPlugins("import { visualizer } from 'rollup-plugin-visualizer'", "visualizer()")).with(files{
		"src/main.js": `import { word } from './word.js'; show(word)`, "src/word.js": `export const word = location.href`,
	})).install("buildhooks", "rollup-plugin-visualizer")

	app.wantCheck(0)
	app.wantNoFile("stats.html")

	app.build()
	wantContains(t, app.read("stats.html"), `/src/word.js"`, `"importedBy":[{`)
}

func TestTypeErrorFailsTheBuild(t *testing.T) {
	app := newApp(t, plainProject.with(withPlugins("import checker from 'vite-plugin-checker'", "checker({ typescript: true })")).with(files{
		"tsconfig.json": `{"compilerOptions": {"noEmit": true, "lib": ["es5"], "types": [], "skipLibCheck": true}, "include": ["src"]}`,
		"src/main.js":   `import './count'`,
		"src/count.ts":  `export const count: number = 'one'`,
	})).install("serverhooks", "vite-plugin-checker", "typescript", ".bin/tsc")

	out, code := app.run("build")
	wantContains(t, out, "not assignable to type")
	if app.wantNoFile("dist"); code != 1 {
		t.Errorf("the exit code is %d", code)
	}

	app.edit("src/count.ts", "'one'", "1")
	app.build()
}

func TestInjectedGlobalsReachTheBuild(t *testing.T) {
	newApp(t, plainProject.with(files{
		"vite.config.js":            `export default { build: { rolldownOptions: { transform: { inject: { tea: 'tea', cup: ['tea', 'cup'] } } } } }`,
		"src/main.js":               `import old from 'old'; show(old + cup)`,
		"node_modules/old/index.js": `module.exports = tea`,
		"node_modules/tea/index.js": `export default 'tea'; export const cup = 'cup'`,
	})).previewBuild().open("/").wantOut("teacup")
}

func TestNodePolyfillsUnderVite8Works(t *testing.T) {
	newApp(t, plainProject.with(withPlugins(`import { nodePolyfills } from 'vite-plugin-node-polyfills'`, `nodePolyfills()`)).with(files{
		"src/main.js":                        `import old from 'old'; show(old + Buffer.from('hi').toString('hex') + (global === window))`,
		"node_modules/old/index.js":          `module.exports = typeof process.nextTick`,
		"node_modules/vite/package.json":     `{"name": "vite", "version": "8.0.0"}`,
		"node_modules/rolldown/package.json": `{"name": "rolldown", "version": "1.0.0"}`,
	})).install("plugins", "vite-plugin-node-polyfills").start().open("/").wantOut("function6869true")
}

func TestTransformHooksGetABuiltPage(t *testing.T) {
	app := newApp(t, files{"index.html": `<p>one two three</p>`, "vite.config.js": `
const swap = (enforce, from, to) => ({ name: from, enforce, transform: (code, id) => id.endsWith('/index.html') ? code.replace(from, to) : null })
export default { plugins: [swap('pre', 'one', '1'), swap(undefined, 'two', '2'), swap('post', 'three', '3')] }`})

	app.build()

	wantContains(t, app.read("dist/index.html"), "<p>1 2 three</p>")
}

func TestBuildWaitsForACommandThatAPluginLeavesRunning(t *testing.T) {
	app := newApp(t, plainProject.with(withPlugins(`import { spawn } from 'node:child_process'`, `{ name: 'late', buildStart() {
  const code = 'setTimeout(() => { console.log("late verdict"); process.exit(3) }, 500)'
  spawn(process.execPath, ['-e', code], { stdio: 'inherit' }).on('exit', (status) => process.exit(status))
} }`)).with(files{"src/main.js": `show('built')`}))

	out, code := app.run("build")

	wantContains(t, out, "late verdict")
	if app.wantNoFile("dist"); code != 1 {
		t.Errorf("the exit code is %d", code)
	}
}
