package e2e

import (
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/security"
	"github.com/chromedp/chromedp"
)

// withSettings is an app whose config has these keys.
func withSettings(keys string) files {
	return files{"vite.config.js": "export default {" + keys + "}", "src/main.js": `show('one'); import.meta.hot?.accept()`}
}

func TestEverythingIsServedBelowTheBase(t *testing.T) {
	app := serve(t, withSettings(`base: '/my app/'`).with(files{
		"index.html":      plainProject["index.html"] + `<img src="/logo.svg"><link rel="stylesheet" href="/src/a.css">`,
		"src/main.js":     `import('./lazy.js')`,
		"src/lazy.js":     `show('one'); import.meta.hot.accept()`,
		"src/a.css":       `#out { background: url(/logo.svg) }`,
		"public/logo.svg": svgOfWidth(7),
	}))
	tab := app.open("/?a=1")
	tab.wantOut("one")
	tab.want(`location.pathname + location.search`, "/my%20app/?a=1")
	tab.want(`document.images[0].naturalWidth`, "7")
	tab.wantStyle("#out", "background-image", `url("`+app.url+`/my%20app/logo.svg")`)
	app.edit("src/lazy.js", "one", "two")
	tab.wantOut("two")
	tab.wantNoReload()

	app.get("/my%20app").want(t, 302).wantHeaders(t, "Location", "/my%20app/")
	app.get("/my%20app/deep/link", "Accept", "text/html").want(t, 200, `id="out"`)
	app.get("/about?<b>", "Accept", "text/html").want(t, 404, `<a href="/my%20app/about?&lt;b&gt;">`)
	app.get("/logo.svg").want(t, 404, "Try /my%20app/logo.svg")
}

func TestAppTypeChoosesThePage(t *testing.T) {
	t.Parallel()
	for kind, want := range map[string][3]int{"spa": {200, 200, 200}, "mpa": {200, 200, 404}, "custom": {404, 404, 404}} {
		t.Run(kind, func(t *testing.T) {
			app := serve(t, withSettings(`appType: '`+kind+`'`).with(files{"about.html": ""}))
			for i, path := range []string{"/index.html", "/about", "/other"} {
				app.get(path, "Accept", "text/html").want(t, want[i])
			}
		})
	}
}

func TestHeadersHostsAndCORS(t *testing.T) {
	app := serve(t, withSettings(`server: { headers: { 'X-One': 1, 'X-Two': ['a', 'b'] }, allowedHosts: ['App.test', '.team.test'],
		cors: { origin: ['http://a.test', /\.b\.test$/], credentials: true, maxAge: 5 } }`))
	app.get("/").wantHeaders(t, "X-One", "1", "X-Two", "a | b")
	for host, want := range map[string]int{"app.test:1": 200, "team.test": 200, "x.team.test": 200, "x.app.test": 403, "myteam.test": 403} {
		app.get("/", "Host", host).want(t, want)
	}
	load := func(headers ...string) response {
		return app.request("POST", "/__devserver/load.json", `{"id": "/src/main.js"}`, headers...)
	}
	for _, origin := range []string{"http://a.test", "http://x.b.test"} {
		load("Origin", origin).want(t, 200).wantHeaders(t, "Access-Control-Allow-Origin", origin, "Access-Control-Allow-Credentials", "true")
		app.request("OPTIONS", "/", "", "Origin", origin, "Access-Control-Request-Method", "PUT", "Access-Control-Request-Headers", "x-a").
			want(t, 204).wantHeaders(t, "Access-Control-Allow-Headers", "x-a", "Access-Control-Max-Age", "5")
	}
	load("Origin", "http://c.test").want(t, 403).wantHeaders(t, "Access-Control-Allow-Origin", "")
	load("Origin", "https://app.test", "X-Forwarded-Host", "app.test").want(t, 200)
	load("Origin", "https://c.test", "X-Forwarded-Host", "c.test").want(t, 403)
}

func TestAnotherServersPageRunsTheAppWithOrigin(t *testing.T) {
	app := serve(t, withSettings(`server: { origin: 'http://assets.localhost:1' }`).with(files{
		"src/main.js": `import url from './a.svg'; document.title = url`, "src/a.svg": svgOfWidth(1),
	}))
	backend := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		_, _ = fmt.Fprintf(w, `<!doctype html><script type="module" src="%s/src/main.js"></script>`, app.url)
	}))
	defer backend.Close()
	tab := newTab(t)
	tab.visit(backend.URL)
	tab.want(`document.title`, "http://assets.localhost:1/src/a.svg")
}

func TestHTTPS(t *testing.T) {
	issuer := httptest.NewTLSServer(nil) // for its certificate, and a client that trusts it
	defer issuer.Close()
	key, _ := x509.MarshalPKCS8PrivateKey(issuer.TLS.Certificates[0].PrivateKey)
	app := serve(t, files{
		"vite.config.js": `import fs from 'node:fs'
			export default { server: { host: '127.0.0.1', https: { key: fs.readFileSync('a.key'), cert: 'a.crt' } } }`,
		"a.key":       string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})),
		"a.crt":       string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: issuer.Certificate().Raw})),
		"src/main.js": `show('one'); import.meta.hot.accept()`,
	})
	wantContains(t, app.url, "https://127.0.0.1:")
	reply, err := issuer.Client().Get(app.url)
	app.must(err)
	defer reply.Body.Close()
	page, _ := io.ReadAll(reply.Body)
	wantContains(t, string(page), `id="out"`)

	tab := newTab(t)
	_, err = chromedp.Call(tab.ctx, security.SetIgnoreCertificateErrors, security.SetIgnoreCertificateErrorsParams{Ignore: true})
	tab.must(err)
	tab.visit(app.url)
	tab.wantOut("one")
	app.edit("src/main.js", "one", "two")
	tab.wantOut("two")
	tab.wantNoReload()

	app.previewBuild()
	if doubted, err := http.Get(app.url); err == nil { // this client does not know the issuer
		doubted.Body.Close()
		t.Fatal("the certificate was trusted")
	}
	previewed, err := issuer.Client().Get(app.url)
	app.must(err)
	previewed.Body.Close()
	app.stop()
	if out := app.output.String(); strings.Contains(out, "handshake") {
		t.Errorf("a client that doubts the certificate is no news, but the preview printed:\n%s", out)
	}
}

func TestBadServerSettingsAreNamed(t *testing.T) {
	out, code := newApp(t, withSettings(`appType: 'x', server: { port: 'abc', https: { key: 'no.key', cert: 'no.crt' }, proxy: { '^(': 'http://localhost' } }`)).run()
	wantContains(t, out, "appType must be one of", "server.port must be a number", "server.https.key is neither", `server.proxy["^("] is a regular expression`)
	if code != 1 {
		t.Errorf("exit code %d", code)
	}
}

func TestHMROptions(t *testing.T) {
	app := serve(t, withSettings(`server: { hmr: { overlay: false, host: 'socket.localhost' } }`).with(files{
		"src/main.js": `import.meta.hot.accept(); import.meta.hot.on('vite:ws:connect', ({ webSocket }) => log(new URL(webSocket.url).hostname)); show('one')`,
	}))
	tab := app.open("/")
	tab.wantLogs("socket.localhost")
	app.edit("src/main.js", "'one'", "'two' +")
	tab.wantConsole("src/main.js:1:")
	tab.wantNoOverlay()
	app.edit("src/main.js", "show('two' +)", "setTimeout(() => show('threw')); missing()")
	tab.wantOut("threw")
	tab.wantNoOverlay()
}

func TestHMROffLeavesThePageAlone(t *testing.T) {
	app := serve(t, withSettings(`server: { hmr: false }`))
	tab := app.open("/")
	tab.wantOut("one")
	app.edit("src/main.js", "one", "two")
	app.wantOutput("src/main.js")
	app.edit("src/main.js", "'two'", "'two' +")
	tab.wantOverlay("src/main.js") // it comes after the update
	tab.wantOut("one")
	tab.wantNoReload()
}

func TestServerFSGovernsFiles(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		fs             string
		more           files
		named, unnamed int
	}{
		"default":    {``, nil, 403, 404},
		"workspace":  {``, files{"../package.json": `{"workspaces": ["*"]}`}, 200, 200},
		"pnpm":       {``, files{"../pnpm-workspace.yaml": ``}, 200, 200},
		"narrowed":   {`allow: ['.']`, files{"../pnpm-workspace.yaml": ``}, 403, 404},
		"allowed":    {`allow: ['../ui']`, nil, 200, 200},
		"not strict": {`strict: false`, nil, 200, 404},
		"denied":     {`allow: ['..'], deny: ['*.SVG']`, nil, 404, 404},
	} {
		t.Run(name, func(t *testing.T) {
			app := newApp(t, plainProject.with(withSettings(`server: { fs: {`+c.fs+`} }`)).with(c.more).with(files{
				"src/main.js": `import './a.css'`, "../ui/a.svg": svgOfWidth(1), "../ui/b.svg": svgOfWidth(1), "../ui/.env": "",
			}))
			app.write("src/a.css", `p { background: url(`+app.path("../ui/a.svg")+`) }`)
			app.start().get("/")
			app.get("/@fs"+app.path("../ui/a.svg")).want(t, c.named)
			app.get("/@fs"+app.path("../ui/b.svg")).want(t, c.unnamed)
			app.get("/@fs"+app.path("../ui/.env")).want(t, 404)
		})
	}
}

func TestServerFSGovernsImports(t *testing.T) {
	app := serve(t, withSettings(`server: { fs: { deny: ['**/secret/**'] } }`).with(files{
		"src/main.js": `import './secret/a.js'; import '../../notes.txt?raw'; import '../.env?raw'; import './a.css'; import './b.css'`,
		"src/a.css":   `@import './secret/c.txt';`, "src/secret/c.txt": ``, "src/b.css": `@import '../.env';`,
		"src/secret/a.js": ``, "public/secret/b.txt": ``, "../notes.txt": ``, ".env": ``,
	}))
	app.open("/").wantOverlay("matches server.fs.deny", "add its folder to server.fs.allow", "it is a dotfile", "takes in src/secret/c.txt", "takes in .env")
	app.get("/src/secret/a.js").want(t, 404)
	app.get("/secret/b.txt").want(t, 404)
}

func TestCORSFlagOverridesTheConfig(t *testing.T) {
	app := serve(t, withSettings(`server: { cors: false }`), "--cors")
	app.get("/", "Origin", "http://a.test").want(t, 200).wantHeaders(t, "Access-Control-Allow-Origin", "*")
}

func TestServerFSLetsAStylesheetImportFromOutside(t *testing.T) {
	serve(t, files{
		"src/main.js": `import css from './a.css?inline'; import './a.css'; show(css.includes('outside'))`,
		"src/a.css":   `@import '../../theme.styles';`, "../theme.styles": `.outside { color: red }`,
	}).open("/").wantOut("true")
}
