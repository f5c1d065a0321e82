package e2e

import "testing"

// fetchText lets a test's script read what a URL leads to.
const fetchText = "const text = (url) => fetch(url).then((response) => response.text())\n"

func TestImportQueriesWorks(t *testing.T) {
	tab := serve(t, files{
		"vite.config.js": `export default { assetsInclude: ['**/*.gltf'] }`,
		"src/a.svg":      dotImage, "src/a.gltf": "model", "src/a.glsl": "shader", "src/a.css": "p{}", "src/a.ts": "import.meta.glob(a as 1)",
		// It exports f, which returns what its import m.g does.
		"src/a.wasm": "\x00asm\x01\x00\x00\x00\x01\x05\x01\x60\x00\x01\x7f\x02\x07\x01\x01m\x01g\x00\x00\x03\x02\x01\x00\x07\x05\x01\x01f\x00\x01\x0a\x06\x01\x04\x00\x10\x00\x0b",
		"src/main.js": fetchText + `import svg from './a.svg?raw'; import css from './a.css?raw'; import ts from './a.ts?raw'
import shader from './a.glsl?url'; import model from './a.gltf'; import init from './a.wasm?init'
import inline from './a.svg?inline'; import apart from './a.svg?no-inline'; import part from './a.svg#id'
log(svg, css, ts)
log(await text(shader), await text(model), (await init({ m: { g: () => 7 } })).exports.f())
log(inline.split(';')[0], await text(inline) === svg, apart.endsWith('.svg'), part.endsWith('.svg#id'), await text(part) === svg)`,
	}).open("/")

	tab.wantLogs(dotImage+" p{} import.meta.glob(a as 1)", "shader model 7", "data:image/svg+xml true true true true")
	tab.wantNoErrors()
}

func TestNewURLWorks(t *testing.T) {
	tab := serve(t, files{
		"src/a.bin": "a", "src/data/b.txt": "b", "public/c.txt": "c",
		"node_modules/kit/package.json": `{"type": "module"}`, "node_modules/kit/d.bin": "d",
		"node_modules/kit/index.js": `export default new URL("d.bin",import.meta.url)`,
		"src/main.js": fetchText + `import inPackage from 'kit'
const named = (name) => new URL(` + "`./data/${name}.txt`" + `, import.meta.url)
const urls = [new URL('./a.bin', import.meta.url), named('b'), new URL('/c.txt', import.meta.url), inPackage, new URL('kit/d.bin', import.meta.url)]
log(...await Promise.all(urls.map(text)), new URL('./none.png', import.meta.url).pathname.endsWith('/none.png'))`,
	}).open("/")

	tab.wantLogs("a b c d d true")
	tab.wantNoErrors()
}

func TestGlobImportWorks(t *testing.T) {
	tab := serve(t, files{
		"vite.config.js": `export default { resolve: { alias: { '@': '/src' } } }`,
		"package.json":   `{"type": "module", "imports": {"#own/*": "./src/*"}}`,
		"src/dir/a.js":   `export default 'A'; export const n = 1`, "src/dir/b.js": `export default 'B'; export const n = 2`,
		"src/dir/sub/c.ts": `export default 'C'`, "src/dir/.d.js": `throw 1`, "src/dir/E.TXT": "e",
		"src/main.js": `import './globs'`,
		"src/globs.ts": `const json = (value: unknown) => log(JSON.stringify(value))
const lazy = import.meta.glob<{ default: string }>('./dir/*.js')
log(Object.keys(lazy), (await lazy['./dir/b.js']()).default, await import.meta.glob('./dir/*.js', { import: 'n' })['./dir/a.js']())
log((import.meta as any).glob('./dir/a.js', { eager: true })['./dir/a.js'].n)
json(import.meta.glob(['./dir/**/*.(js|ts)', '!**/b.js'], { eager: true, import: 'default' }))
json(import.meta.glob(['@/dir/a.*', '#own/dir/b.*', '/src/dir/sub/*'], { eager: true, import: 'default' }))
json(import.meta.glob('./*.txt', { base: './dir', caseSensitive: false, query: '?raw', import: 'default', eager: true }))
log(Object.keys(import.meta.glob('./dir/*.js', { exhaustive: true, eager: true })), Object.keys(import.meta.glob('./*.ts')).length)`,
	}).open("/")

	tab.wantLogs("./dir/a.js,./dir/b.js B 1", "1", `{"./dir/a.js":"A","./dir/sub/c.ts":"C"}`,
		`{"/src/dir/a.js":"A","/src/dir/b.js":"B","/src/dir/sub/c.ts":"C"}`, `{"./E.TXT":"e"}`, "./dir/.d.js,./dir/a.js,./dir/b.js 0")
	tab.wantNoErrors()
}

func TestVariableImportWorks(t *testing.T) {
	tab := serve(t, files{
		"vite.config.js":   `export default { resolve: { alias: { '@': '/src' } } }`,
		"src/lang/en.json": `{"hi": "hello"}`, "src/lang/de/hi.txt": "hallo",
		"src/main.js": "const [en, de] = ['en', 'de']\n" +
			"log((await import(`./lang/${en}.json`)).hi, (await import(`@/lang/${de}/hi.txt?raw`)).default)\n" +
			"await import(`./lang/${de}.json`).catch((error) => log(error.message.split('. ')[0]))",
	}).open("/")

	tab.wantLogs("hello hallo", "Unknown variable dynamic import: ./lang/de.json")
}

func TestGlobFollowsFiles(t *testing.T) {
	app := serve(t, files{"src/main.js": `show(Object.values(import.meta.glob('./pages/**/*.js', { eager: true, import: 'default' })).join() || 'none')
import.meta.hot.accept()`})
	tab := app.open("/")
	tab.wantOut("none")

	app.write("src/pages/a.js", `export default 'a'`)
	tab.wantOut("a")
	app.write("src/pages/new/deep/b.js", `export default 'b'`)
	tab.wantOut("a,b")
	app.write("src/pages/new/deep/c.js", `export default 'c'`)
	tab.wantOut("a,b,c")
	app.remove("src/pages/a.js")
	tab.wantOut("b,c")
	app.rename("src/pages/new", "src/old")
	tab.wantOut("none")
	tab.wantNoOverlay()
	tab.wantNoReload()
}

func TestErrorsAroundAGlobKeepTheirPlace(t *testing.T) {
	app := serve(t, files{"src/dir/a.js": `export {}`, "src/main.js": "import.meta.glob(\n'./dir/*.js', { eager: true }); import './gone'"})
	tab := app.open("/")
	tab.wantOverlay("src/main.js:2:40", `Cannot resolve "./gone"`)

	app.edit("src/main.js", "import './gone'", "", "true", "true, import: 'lacking'")
	tab.wantOverlay("src/main.js:1:13", "lacking")

	app.edit("src/main.js", "import:", "export:")
	tab.wantOverlay("src/main.js:1:13", `import.meta.glob has no option "export"`)
}

func TestWorkspacePackageIsAWatchedSource(t *testing.T) {
	app := newApp(t, plainProject.with(files{
		"../ui/package.json": `{"name": "ui", "exports": "./index.ts"}`, "../ui/note.txt": "one",
		"../ui/index.ts": fetchText + `export default 'note ' + await text(new URL('./note.txt', import.meta.url)) as string`,
		"src/main.js":    `import note from 'ui'; show(note); import.meta.hot.accept()`,
	}))
	app.link("node_modules/ui", app.path("../ui"))
	tab := app.start().open("/")
	tab.wantOut("note one")

	app.edit("../ui/index.ts", "'note '", "'memo '")
	tab.wantOut("memo one")
	app.write("../ui/note.txt", "two")
	tab.wantOut("memo two")
	tab.wantNoReload()
}

func TestGlobParenthesesWorks(t *testing.T) {
	serve(t, files{
		"vite.config.js": `export default { resolve: { alias: { '@[x]': '/src/d' } } }`,
		"src/d/a.js":     "", "src/d/a.test.js": "", "src/d/index.js": "", "src/(auth)/in.js": "",
		"src/main.js": `log(Object.keys(import.meta.glob('./d/!(index|*.test).js')))
			log(Object.keys(import.meta.glob(['./d/!(a*).js', './d/a.js'])))
			log(Object.keys(import.meta.glob('./\\(auth\\)/*.js')), Object.keys(import.meta.glob('@[x]/i*.js')))`,
	}).open("/").wantLogs("./d/a.js", "./d/a.js,./d/index.js", "./(auth)/in.js /src/d/index.js")
}

func TestFileURLEndingsWorks(t *testing.T) {
	serve(t, files{
		"src/img/a.svg": dotImage, "src/data.json": `"data"`,
		"src/main.js": "const name = window.none ?? 'a', url = new URL(`./img/${name}.svg?v=2#top`, import.meta.url)\n" +
			`log(url.search, url.hash, await (await fetch(new URL('./data', import.meta.url))).json())`,
	}).open("/").wantLogs("?v=2 #top data")
}
