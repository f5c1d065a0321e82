package e2e

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"sync/atomic"
	"testing"

	"devserver/internal/load"
)

// withSecrets writes a project that has files to keep in and around it, each of which says "s3cret".
func withSecrets(t *testing.T, f files) (a *app, spellings []string) {
	t.Helper()
	const secret = `"s3cret"`
	a = newApp(t, plainProject.with(files{"src/main.js": ``}).with(f))
	for _, name := range []string{".env", ".env.local", ".npmrc", ".git/config", ".git/index.html", "id.key", "tls.CRT", "public/.env", "../out.js", "../out.css", "../out.html", "../app-2/a.js"} {
		a.write(name, secret)
	}
	a.link("src/env.js", "../.env")
	a.link("page.html", "../out.html")
	for _, name := range []string{
		".env", ".ENV", "%2eenv.local", ".npmrc", ".git/config", ".git/", "id.key", "id.key.", "tls.CRT", "src/env.js", "src/env", "page", `src%5c..%5c.env`,
		"../out.js", "%2e%2e/out.css", "..%2fout", "../app-2/a.js",
	} {
		for _, prefix := range []string{"/", "/@id/", "/@id/" + a.dir + "/", "/@id/__x00__/", "/@fs" + a.dir + "/", "/__devserver/chunks/"} {
			spellings = append(spellings, prefix+name)
		}
	}
	return a, append(spellings, "/@fs"+a.path("../out.js"), "/@fs"+a.path("../app-2/a.js"), "/@id/"+a.path("../out.js"))
}

var chunkName = regexp.MustCompile(`"chunks":\["([^"]+)"`)

// wantSecretsKept asks for each path as a page, a module, a sheet and a worker.
func (a *app) wantSecretsKept(paths []string) {
	a.t.Helper()
	for _, path := range paths {
		for _, how := range [][]string{
			{"", "Accept", "text/html"}, {"?direct", "Accept", "text/css"}, {".map"},
			{"?import&raw??", "Sec-Fetch-Dest", "script", "Sec-Fetch-Mode", "cors"}, {load.WorkerQuery + load.ClassicWorker, "Sec-Fetch-Dest", "worker"},
		} {
			if got := a.get(path+how[0], how[1:]...); strings.Contains(got.body, "s3cret") {
				a.t.Errorf("%s as %v: %d %s", path, how, got.status, got.body)
			}
		}
	}
}

// loaded returns the first chunk that load.json names for an ID, and its source map.
func (a *app) loaded(id string) string {
	a.t.Helper()
	name := chunkName.FindStringSubmatch(a.load(id).body)
	if name == nil {
		return ""
	}
	return a.get("/__devserver/chunks/"+name[1]+".js").body + a.get("/__devserver/chunks/"+name[1]+".js.map").body
}

func TestRobustNoHandlerServesASecret(t *testing.T) {
	app, paths := withSecrets(t, files{
		"src/open.txt": "plain words",
		"vite.config.js": `export default { plugins: [{ name: 'passing', resolveId() {}, load() {}, configureServer(server) {
			server.middlewares.use('/rewritten', (req, res, next) => { req.originalUrl = req.url; next() }) } }] }`,
	})
	app.start().get("/")
	if !strings.Contains(app.loaded("/src/open.txt?raw"), "plain words") {
		t.Fatal("an open file is refused")
	}
	for _, path := range paths {
		if got := app.loaded(path) + app.loaded(path+"?raw"); strings.Contains(got, "s3cret") {
			t.Errorf("%s through load.json: %s", path, got)
		}
	}
	app.wantSecretsKept(append(paths, "/rewritten/.env", "/rewritten/../.env"))

	thrown := fmt.Sprintf(`{"token": %q, "message": "x", "stack": "at %s/.env:1:1\nat %s:1:1"}`, app.token(), app.url, app.path(".env"))
	if got := app.request("POST", "/__devserver/thrown.json", thrown, "Origin", app.url); strings.Contains(got.body, "s3cret") {
		t.Errorf("a thrown error has the frame %s", got.body)
	}
}

func TestRobustPreviewServesNoSecret(t *testing.T) {
	app, paths := withSecrets(t, nil)
	app.build()
	app.link("dist/page.html", "../../out.html")
	app.write("dist/id.key", "s3cret")
	app.launch("preview", "--port", "0").get("/").want(t, 200, `id="out"`)
	app.get("/", "Host", "other.test").want(t, 403)
	app.wantSecretsKept(paths)
}

func TestRobustCodeFramesShowNoSecret(t *testing.T) {
	app := serve(t, files{
		".env": "A=s3cret(", "id.key": "s3cret(", "src/main.js": `import '../.env'; import '../id.key?raw'; import './a.css'; import './b.js'`,
		"src/a.css": `@import '../id.key';`, "src/b.js": `new Worker(new URL('../.env', import.meta.url))`,
	})
	tab := app.open("/")
	tab.wantOverlay("not served")
	if got := tab.eval(overlayText); strings.Contains(got, "s3cret") {
		t.Errorf("the overlay shows %s", got)
	}
}

func TestRobustHostIsCheckedBeforeProxiesAndPlugins(t *testing.T) {
	var reached atomic.Int32
	mock := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { reached.Add(1); echo(w, r) }))
	t.Cleanup(mock.Close)
	app := serve(t, files{"src/main.js": ``, "vite.config.js": fmt.Sprintf(`export default {
		server: { proxy: { '/api': { target: %q, ws: true } } },
		plugins: [{ name: 'own', configureServer(server) { server.middlewares.use('/own', (req, res) => res.end('mine')) } }] }`, mock.URL)})
	upgrade := func(path, host string) int {
		return app.upgrade(path, http.Header{"Host": {host}, "Origin": {"http://" + host}})
	}
	for _, path := range []string{"/api", "/own", "/@id/x", "/deep/link", "/__devserver/entry.js", "/__devserver/socket?token=" + app.token()} {
		app.get(path, "Host", "other.test").want(t, 403)
		if got := upgrade(path, "other.test"); got != 403 {
			t.Errorf("an upgrade of %s: %d", path, got)
		}
	}
	app.get("/own").want(t, 200, "mine")
	if got := upgrade("/api", "localhost"); got != 101 || reached.Load() != 1 {
		t.Errorf("an allowed upgrade: %d, and the mock was reached %d times", got, reached.Load())
	}
}

func TestRobustErrorTextStaysText(t *testing.T) {
	const markup = `<img src=x onerror=ran=1>`
	app := serve(t, files{"src/main.js": `import './` + markup + `.js'`, "src/" + markup + ".js": "let = = '" + markup + "\x1b[2J'"})
	tab := app.open("/")
	tab.wantOverlay("src/" + markup + ".js:1:")
	tab.want(`String(document.querySelector('devserver-overlay').shadowRoot.querySelector('img') ?? window.ran)`, "undefined")
	app.wantOutput(`onerror=ran=1>.*\[2J`)
	if strings.Contains(app.output.String(), "\x1b[2J") {
		t.Error("a file's escape code reached the terminal")
	}
}
