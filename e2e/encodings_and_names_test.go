package e2e

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

var everyKindOfFile = files{
	"package.json":  "{\n\"type\": \"module\", \"imports\": {\"#data\": \"./src/data.json\"}}",
	"tsconfig.json": "// é\n{\"compilerOptions\": {\"paths\": {\"~/*\": [\"./src/*\"]}}}",
	".env":          "VITE_A=é\nVITE_B=\"b\"\n",
	"index.html":    "<!DOCTYPE HTML>\n<META CHARSET=utf-8><LINK REL=STYLESHEET HREF=/src/a.css><P ID=out>é</P>\n<SCRIPT TYPE=MODULE SRC=/src/main.ts></SCRIPT>",
	"src/main.ts": "import data from '#data'\nimport names from '~/b.module.css'\nout.className = names.b\n" +
		"out.textContent += [data.a, import.meta.env.VITE_A, import.meta.env.VITE_B, `é\n`.length].join(' ')",
	"src/data.json": "{\n\"a\": \"é\"}", "src/a.css": "@import './c.css';\n", "src/c.css": "p { font-family: é }\n", "src/b.module.css": ".b { top: 1px }\n",
}

func TestRobustEncodingsWorks(t *testing.T) {
	t.Parallel()
	for name, encode := range map[string]func(string) (string, error){
		"UTF-8 with a mark": unicode.UTF8BOM.NewEncoder().String,
		"UTF-16":            unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String,
	} {
		t.Run(name, func(t *testing.T) {
			app := newApp(t, nil)
			for file, text := range everyKindOfFile {
				saved, err := encode(strings.ReplaceAll(text, "\n", "\r\n"))
				app.must(err)
				app.write(file, saved)
			}
			tab := app.start().open("/")
			tab.wantOut("éé é b 2")
			tab.wantStyle("p", "font-family", "é")
			tab.wantStyle("p", "top", "1px")
		})
	}
}

func TestRobustLegacyEncodingIsNamed(t *testing.T) {
	app := serve(t, files{"src/main.js": "\nshow('caf\xE9')"})
	tab := app.open("/")
	tab.wantOverlay("src/main.js", "not UTF-8: line 2, column 10", "save it as UTF-8")
	app.write("src/main.js", "show('café')")
	tab.wantOut("café")
}

func TestRobustOddNamesWorks(t *testing.T) {
	const dir, url = "src/a b#c%20d é", "src/a%20b%23c%2520d%20%C3%A9"
	app := newApp(t, files{
		"vite.config.js": `export default { build: { assetsInlineLimit: 0 } }`,
		"index.html":     `<link rel="stylesheet" href="/` + url + `/linked.css"><p id="out"></p><img src="/` + url + `/1%25%20%23.svg"><script type="module" src="/` + url + `/main.js"></script>`,
		dir + "/main.js": `import image from './1% #.svg'; import './s é.css'
			const { word } = await import('./lazy 5%.js'), status = async (url) => (await fetch(url)).headers.get('content-type')
			const background = getComputedStyle(out).backgroundImage.slice(5, -2)
			const worker = new Worker(new URL('./w é.js', import.meta.url), { type: 'module' })
			const { data } = await new Promise((done) => worker.onmessage = done)
			out.textContent = [word, data, await status(image), await status(background), await status(document.images[0].src)].join(' ')`,
		dir + "/lazy 5%.js": `export const word = 'lazy'`, dir + "/w é.js": `postMessage('worker')`, dir + "/1% #.svg": svgOfWidth(1),
		dir + "/s é.css": `p { background: url('./1%25 %23.svg') }`, dir + "/linked.css": `p { top: 1px }`,
	})
	moved := app.dir + " #1 100% ü"
	app.rename(".", "../app #1 100% ü")
	app.dir = moved
	tab := app.start().open("/")
	tab.wantOut("lazy worker image/svg+xml image/svg+xml image/svg+xml")
	tab.wantStyle("p", "top", "1px")
}

func TestRobustClassicScriptImportsBelowTheBase(t *testing.T) {
	app := serve(t, files{
		"index.html": `<p id="out"></p><script>import('/src/x.js').then((x) => out.textContent = x.default)</script>`,
		"src/x.js":   `export default 'found'`, "public/a.ts": ``, "public/a.mts": ``,
	}, "--base", "/app/")
	app.open("/app/").wantOut("found")
	for _, path := range []string{"/app/a.ts", "/app/a.mts"} {
		app.get(path).wantHeaders(t, "Content-Type", "text/javascript; charset=utf-8")
	}
}
