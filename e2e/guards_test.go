package e2e

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
)

func TestHostHeaderIsChecked(t *testing.T) {
	app := serve(t, files{"src/main.js": ``})
	for host, want := range map[string]int{
		"localhost": 200, "LOCALHOST:1": 200, "app.localhost:1": 200, "127.0.0.1:1": 200, "[::1]:1": 200,
		"other.test": 403, "localhost.other.test": 403, "127.0.0.1.other.test:1": 403, "notlocalhost": 403,
	} {
		for _, path := range []string{"/", "/src/main.js", "/__devserver/ping"} {
			if got := app.get(path, "Host", host).status; got != want {
				t.Errorf("%s with Host %s: %d, want %d", path, host, got, want)
			}
		}
	}
}

func TestSocketNeedsOwnOriginAndToken(t *testing.T) {
	app := serve(t, files{"src/main.js": ``})
	token := app.token()
	for _, c := range []struct {
		origin, token string
		want          int
	}{
		{app.url, token, 101},
		{app.url, "", 403}, {app.url, "wrong", 403},
		{"http://other.test", token, 403}, {"http://localhost:1", token, 403}, {"null", token, 403}, {"", token, 403},
	} {
		if got := app.upgrade("/__devserver/socket?token="+c.token, http.Header{"Origin": {c.origin}}); got != c.want {
			t.Errorf("origin %q, token %q: %d, want %d", c.origin, c.token, got, c.want)
		}
	}
}

func TestAnotherOriginCannotReadOrRunTheProject(t *testing.T) {
	app := serve(t, files{"src/main.js": `window.ran = true`})
	for _, method := range []string{"GET", "OPTIONS", "POST"} {
		for _, path := range []string{"/", "/src/main.js", "/__devserver/load.json"} {
			if got := app.request(method, path, "{}", "Origin", "http://other.test").header.Get("Access-Control-Allow-Origin"); got != "" {
				t.Errorf("%s %s allows the origin %s", method, path, got)
			}
		}
	}

	tab := writeApp(t, files{"index.html": `another app`}).start().open("/")
	script := fmt.Sprintf("%q", app.url+"/src/main.js")
	tab.want(`fetch(`+script+`).then(() => 'read', () => 'refused')`, "refused")
	tab.want(`new Promise((done) => document.head.append(Object.assign(document.createElement('script'),
		{ src: `+script+`, onload: () => done('ran'), onerror: () => done('refused') })))`, "refused")
}

func TestPrivateAndOutsideFilesAreNeverServed(t *testing.T) {
	const secret = `"s3cret"`
	app := newApp(t, plainProject.with(files{
		"src/main.js": `import '../../ui/used.svg'`, "src/open.json": `"open"`, "../ui/used.svg": svgOfWidth(1),
		".env": secret, ".git/config": secret, "src/.hidden.json": secret, "public/.env": secret, "tls.PEM": secret,
		"../ui/package.json": `{"name": "ui"}`, "../outside.json": secret, "../app-2/a.json": secret, "../ui/unused.json": secret,
	}))
	app.link("node_modules/ui", "../../ui")
	app.link("src/out.json", "../../outside.json")
	app.link("src/env.json", "../.env")
	app.link("public/up", "../..")
	app.link("public/env.txt", "../.env")
	app.start().get("/")
	if app.get("/@fs"+app.path("../ui/used.svg")).status != 200 || app.load("/src/open.json").status != 200 {
		t.Fatal("a file that the app may use is refused")
	}

	for _, path := range []string{
		"/.env", "/%2eenv", "/.env?raw", "/.env/", "//.env", "/src/../.env", "/public/.env", "/.git/config", "/.well-known/../.env",
		"/src/.hidden.json", "/tls.PEM", "/src/env.json", "/env.txt", "/.env%00.js",
		"/../outside.json", "/%2e%2e/outside.json", "/..%2foutside.json", "/..%5coutside.json", "/%252e%252e/outside.json",
		"/../app-2/a.json", "/src/out.json", "/up/outside.json", "/__devserver/chunks/..%2f..%2f.env",
		app.path("../outside.json"), "/" + app.path("../outside.json"), "/@fs" + app.path("../outside.json"), "/@fs" + app.path(".env"),
		"/@fs" + app.path("../ui/unused.json"), "/@fs" + app.path("../ui/used.svg") + "/../unused.json",
	} {
		for _, accept := range []string{"*/*", "text/html", "text/css"} {
			if got := app.get(path, "Accept", accept); strings.Contains(got.body, "s3cret") || got.status >= 500 {
				t.Errorf("%s as %s: %d %s", path, accept, got.status, got.body)
			}
		}
		if got := app.load(path); got.status != 404 {
			t.Errorf("%s as a module: %d %s", path, got.status, got.body)
		}
	}
}

func TestOpenInEditorTakesOnlyTheAppsFilesFromItsOwnPage(t *testing.T) {
	app := newApp(t, plainProject.with(files{"src/main.js": "\nlet a = ;", ".env": "", "../outside.js": ""}))
	editor, wantArguments := app.mockProgram("code")
	app.env = []string{"LAUNCH_EDITOR=" + editor}
	token := app.start().token()
	for _, c := range []struct {
		origin, token, file string
		want                int
	}{
		{"http://other.test", token, "src/main.js", 403}, {"", token, "src/main.js", 403}, {app.url, "wrong", "src/main.js", 403},
		{app.url, token, "../outside.js", 404}, {app.url, token, ".env", 404}, {app.url, token, "--help", 404},
	} {
		body := fmt.Sprintf(`{"token": %q, "file": %q}`, c.token, c.file)
		if got := app.request("POST", "/__devserver/open-in-editor", body, "Origin", c.origin).status; got != c.want {
			t.Errorf("%+v: %d", c, got)
		}
	}

	tab := app.open("/")
	tab.wantOverlay("src/main.js:2:9")
	tab.eval(`document.querySelector('devserver-overlay').shadowRoot.querySelector('a').click()`)
	wantArguments("-g " + app.path("src/main.js") + ":2:9")
}
