package e2e

import (
	"fmt"
	"net/http"
	"testing"
)

func TestPageScriptsRunInOrderBeforeDOMContentLoaded(t *testing.T) {
	app := serve(t, files{
		"index.html": `<!doctype html><head>
<script>logs = []; log = (text) => logs.push(text); addEventListener('DOMContentLoaded', () => log('ready'))</script>
<script type="module">import { next } from './src/count.ts'; log('inline ' + next() + ' ' + late.id)</script>
<script defer src="/src/classic.js"></script>
<script type="module" src="src/main.js"></script>
<script type="module" src="/plain.js"></script>
</head><body><script type="module">import { next } from '/src/count'; log('last ' + next())</script><p id="late"></p>`,
		"src/count.ts":    `let n: number = 0; export const next = () => ++n`,
		"src/classic.js":  `var classic = 'classic'; log(window.classic)`,
		"src/main.js":     `import { next } from './count'; log('main ' + next())`,
		"public/plain.js": `log('public')`,
	})
	tab := app.open("/deep/link")
	tab.wantLogs("inline 1 late", "classic", "main 2", "public", "last 3", "ready")
	tab.wantNoErrors()
}

func TestSeveralScriptsOfAPageWorks(t *testing.T) {
	tab := serve(t, files{
		"index.html": `<!doctype html><head><script>logs = []; log = (text) => logs.push(text)</script>
<script type="module">import { next } from './src/count.ts'; log('inline ' + next() + ' ' + late.id)</script>
<script type="module" src="src/main.js"></script>
</head><body><script type="module">import { next } from '/src/count'; log('last ' + next())</script><p id="late"></p>`,
		"src/count.ts": `let n: number = 0; export const next = () => ++n`,
		"src/main.js":  `import { next } from './count'; log('main ' + next())`,
	}).open("/deep/link")
	tab.wantLogs("inline 1 late", "main 2", "last 3")
	tab.wantNoErrors()
}

func TestDeepLinkAmongSeveralPagesWorks(t *testing.T) {
	app := serve(t, files{
		"vite.config.js":  `export default { build: { rollupOptions: { input: ['index.html', 'about.html', 'docs/index.html'] } } }`,
		"src/main.js":     `show('home')`,
		"about.html":      `<p id="out"></p><script type="module">out.textContent = 'about'</script>`,
		"docs/index.html": `<p id="out"></p><script type="module" src="./docs.ts"></script>`,
		"docs/docs.ts":    `out.textContent = 'docs' as string`,
	})
	tab := newTab(t)
	for path, want := range map[string]string{
		"/about.html": "about", "/about": "about", "/docs/": "docs", "/docs/index.html": "docs",
		"/users/7?tab=1": "home", "/users/jane.doe": "home", "/v1.2/vue.js": "home", "/src": "home",
	} {
		tab.visit(app.url + path)
		tab.wantOut(want)
	}
	tab.wantNoErrors()
}

func TestNotFoundForAMissingScriptOrAssetWorks(t *testing.T) {
	tab := serve(t, files{"src/main.js": ``}).open("/")
	for _, path := range []string{"/a.js", "/src/a.tsx", "/a.css", "/a.png", "/a.woff2", "/a.json", "/a.js.map", "/a.wasm"} {
		tab.want(fmt.Sprintf(`fetch(%q).then((reply) => reply.status)`, path), "404")
	}
	tab.eval(`import('/no-extension').catch(() => {})`)
	tab.want(`performance.getEntriesByName(location.origin + '/no-extension')[0]?.responseStatus`, "404")
}

func TestPublicFolderWorks(t *testing.T) {
	app := newApp(t, plainProject.with(files{
		"src/main.js":       ``,
		"public/robots.txt": "public", "robots.txt": "root", "public/raw.js": "import 'untouched'",
		"public/a b#ü.txt": "odd name", "public/.well-known/id": "known", "docs/guide.txt": "guide",
	}))
	app.link("public/docs-link", "../docs")
	app.start()
	for path, want := range map[string]string{
		"/robots.txt": "public", "/raw.js": "import 'untouched'", "/a%20b%23%C3%BC.txt?v=1": "odd name",
		"/.well-known/id": "known", "/docs-link/guide.txt": "guide",
	} {
		if got := app.get(path); got.body != want {
			t.Errorf("%s: %d %q, want %q", path, got.status, got.body, want)
		}
	}
	if got := app.get("/robots.txt", "Range", "bytes=0-2"); got.body != "pub" {
		t.Errorf("a range gave %q", got.body)
	}
}

func TestEditedPublicFileIsSentAgain(t *testing.T) {
	app := serve(t, files{"public/robots.txt": "public", "src/main.js": ``})
	tag := app.get("/robots.txt").header.Get("ETag")
	if got := app.get("/robots.txt", "If-None-Match", tag); got.status != http.StatusNotModified {
		t.Errorf("an unchanged file gave %d", got.status)
	}
	app.write("public/robots.txt", "changed")
	if got := app.get("/robots.txt", "If-None-Match", tag); got.body != "changed" {
		t.Errorf("a changed file gave %d %q", got.status, got.body)
	}
}

var imagesAndFonts = files{
	"src/main.js": `import logo from './my logo#1.svg'; import font from './a.woff2'; import open from '/open.svg'
for (const src of [logo, open]) document.body.append(Object.assign(new Image(), { src }))
fetch(font).then(async (reply) => show(reply.headers.get('Content-Type') + ' ' + await reply.text()))`,
	"src/my logo#1.svg": svgOfWidth(3), "public/open.svg": svgOfWidth(4), "src/a.woff2": "glyphs",
}

func TestImageAndFontImportWorks(t *testing.T) {
	app := serve(t, imagesAndFonts)
	tab := app.open("/deep/link")
	tab.wantOut("font/woff2 glyphs")
	tab.want(`[...document.images].map((image) => image.naturalWidth)`, "[3,4]")
}

func TestEditedImportedImageIsShownAgain(t *testing.T) {
	app := serve(t, imagesAndFonts)
	tab := app.open("/")
	tab.want(`[...document.images].map((image) => image.naturalWidth)`, "[3,4]")

	app.write("src/my logo#1.svg", svgOfWidth(5))
	tab.want(`[...document.images].map((image) => image.naturalWidth)`, "[5,4]")
}

var nestedSheets = files{
	"index.html": `<!doctype html><link rel="stylesheet" href="src/linked.css"><style>#c { background: url(src/c.svg) }</style>
<p id="a"></p><p id="b"></p><p id="c"></p><p id="d" style="background: url(src/d.svg)"></p><img src="src/c.svg">
<script type="module">import './src/imported.css'</script>`,
	"src/linked.css":      `@import "parts/a.css"; @import "parts/print.css" print;`,
	"src/parts/a.css":     `#a { background: url(a.svg); order: 1 }`,
	"src/parts/print.css": `#a { order: 9 }`,
	"src/imported.css":    `@import "theme";`,
	"src/parts/a.svg":     svgOfWidth(1), "src/c.svg": svgOfWidth(3), "src/d.svg": svgOfWidth(4),

	"node_modules/theme/package.json": `{"style": "theme.css", "main": "index.js"}`,
	"node_modules/theme/theme.css":    `#b { background: url("./b.svg") }`,
	"node_modules/theme/b.svg":        svgOfWidth(2),
}

func TestStylesheetFromADeepLinkWorks(t *testing.T) {
	app := serve(t, nestedSheets)
	tab := app.open("/deep/link")
	for i, selector := range []string{"#a", "#b", "#c", "#d"} {
		tab.wantBackground(selector, i+1)
	}
	tab.want(allImagesShow, "true")
	tab.wantStyle("#a", "order", "1")
	tab.wantNoErrors()
}

func TestImportOfALinkedSheetIsHot(t *testing.T) {
	app := serve(t, nestedSheets)
	tab := app.open("/deep/link")
	tab.wantStyle("#a", "order", "1")

	app.edit("src/parts/a.css", "order: 1", "order: 2")
	tab.wantStyle("#a", "order", "2")
	tab.wantNoReload()
	tab.wantNoErrors()
}

func TestImportFromTheConsoleGetsTheAppsInstance(t *testing.T) {
	app := serve(t, files{
		"src/main.js":   `import { store } from './store'; store.push('app'); show('ready')`,
		"src/store.ts":  `export const store: string[] = []; export default 'default'`,
		"src/unused.js": `export { store as same } from './store'`,
	})
	tab := app.open("/")
	tab.wantOut("ready")
	tab.want(`import('/src/store.ts').then((m) => [m.store, m.default])`, `[["app"],"default"]`)
	tab.want(`import('/src/store').then((m) => m.store)`, `["app"]`)
	tab.want(`import('/src/unused.js').then((m) => m.same)`, `["app"]`)
	tab.wantNoErrors()

	// A browser on another device sends no Sec-Fetch headers.
	wantContains(t, app.get("/src/unused.js", "Origin", app.url).body, "__devserver/")
}

func TestLookingAtASourceFileShowsItsText(t *testing.T) {
	tab := serve(t, files{"notes.ts": `import 'not-installed'`}).open("/notes.ts")
	tab.wantText("body", `import 'not-installed'`)
}

func TestMetaImageWorks(t *testing.T) {
	tab := serve(t, files{
		"src/card.svg": dotImage,
		"index.html":   `<meta property="og:image" content="./src/card.svg"><meta name="description" content="./src/card.svg">`,
	}).open("/")
	tab.want(`[...document.querySelectorAll('meta[content*=card]')].map((meta) => meta.content[0]).join(' ')`, "/ .")
}
