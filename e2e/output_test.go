package e2e

import (
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var showsOne = plainProject.with(files{"src/main.js": `show('one')`})

func (a *app) wantBuiltScript(text string) {
	a.t.Helper()
	eventually(a.t, "a built script with "+text, func() (any, bool) {
		scripts, _ := filepath.Glob(a.path("dist/assets/*.js"))
		for _, script := range scripts {
			if code, _ := os.ReadFile(script); strings.Contains(string(code), text) {
				return nil, true
			}
		}
		return scripts, false
	})
}

func TestBuildFlagsWinOverTheConfig(t *testing.T) {
	app := newApp(t, plainProject.with(files{
		"vite.config.js": `export default { build: { outDir: 'other', assetsDir: 'other', minify: true } }`,
		"src/main.js":    `import a from './a.svg'; window.f = (longName) => longName ?? a + import.meta.env.MODE`, "src/a.svg": svgOfWidth(1),
	}))
	out := app.build(strings.Fields(`. --outDir out --assetsDir static --base /shop/ -m staging --sourcemap hidden
		--minify false --target es2019 --manifest m.json --assetsInlineLimit 0`)...)

	for _, row := range []string{`out/index\.html +0\.\d\d kB │ gzip 0\.\d\d kB`, `out/m\.json`, `out/static/\S+\.svg`, `out/static/\S+\.js\.map +\S+ kB\n`, `built in \d+ ms`} {
		if !regexp.MustCompile(row).MatchString(out) {
			t.Errorf("no %s in:\n%s", row, out)
		}
	}
	script := app.read(regexp.MustCompile(`(out/static/\S+\.js) `).FindStringSubmatch(out)[1])
	wantContains(t, script, "longName != null", "staging")
	wantContains(t, app.read("out/index.html"), `"/shop/static/`)
	if strings.Contains(script, "sourceMappingURL") || strings.Contains(out, "\x1b") {
		t.Errorf("a hidden map is named, or a pipe got escapes:\n%s\n%q", script, out)
	}
}

func TestFailedBuildNamesEachErrorAndKeepsTheOutput(t *testing.T) {
	app := newApp(t, showsOne)
	app.build()
	before := app.tree("dist")

	app.write("src/main.js", "import './a.js'\nimport './b.js'")
	app.write("src/a.js", "\nlet x = ;")
	app.write("src/b.js", "import './absent'")
	out, code := app.run("build", "-l", "silent")

	if code != 1 {
		t.Errorf("exit code %d", code)
	}
	wantContains(t, out, "src/a.js:2:9", "2 │ let x = ;", "^", "src/b.js:1:8")
	app.wantTree("dist", before)
}

func TestOnlyAnOutputFolderInsideTheRootIsEmptiedUnasked(t *testing.T) {
	app := newApp(t, showsOne.with(files{"dist/old.txt": "", "../site/old.txt": ""}))
	for _, c := range []struct {
		args, dir string
		keeps     bool
		warns     bool
	}{
		{"--emptyOutDir false", "dist", true, false},
		{"", "dist", false, false},
		{"--outDir ../site", "../site", true, true},
		{"--outDir ../site --emptyOutDir", "../site", false, false},
	} {
		out := app.build(strings.Fields(c.args)...)
		if _, kept := app.tree(c.dir)["old.txt"]; kept != c.keeps || strings.Contains(out, "old files stay") != c.warns {
			t.Errorf("%q: the old file is kept: %t\n%s", c.args, kept, out)
		}
	}
}

func TestBuildRefusesAFolderWithSources(t *testing.T) {
	app := newApp(t, plainProject.with(files{
		"src/main.js": `import './a.css'`, "src/a.css": `p { background: url(../images/a.png) }`, "images/a.png": "", "public/a.txt": "",
	}))
	app.link("linked", "src")
	before := app.tree("..")
	for dir, want := range map[string]string{
		".": "the project", "..": "the project", "src": "holds the source src/", "linked": "holds the source src/",
		"images": "images/a.png", "public": "public folder", "public/out": "public folder", "index.html": "is a file",
	} {
		if out, code := app.run("build", "--outDir", dir, "--emptyOutDir"); code != 1 || !strings.Contains(out, want) {
			t.Errorf("%s: exit code %d, want 1 and %q:\n%s", dir, code, want, out)
		}
	}
	app.wantTree("..", before)
}

func TestSlowBuildShowsProgressAndCanBeInterrupted(t *testing.T) {
	app := newApp(t, plainProject.with(files{
		"vite.config.js": `export default { build: { assetsInlineLimit: () => new Promise(() => {}) } }`,
		"src/main.js":    `import a from './a.svg'; show(a)`, "src/a.svg": svgOfWidth(1), "dist/index.html": "old",
	}))
	app.onTerminal(app.command("build"), "NO_COLOR=")
	app.wantOutput("building: ")

	if code := app.stop(); code != 1 {
		t.Errorf("exit code %d", code)
	}
	app.wantOutput("interrupted")
	app.wantTree("dist", files{"index.html": "old"})
}

func TestWatchBuildsAfterEachEditAndOutlivesErrors(t *testing.T) {
	app := newApp(t, showsOne.with(files{"vite.config.js": `export default { define: { WORD: '"first"' } }`, "public/a.txt": ""}))
	app.background("build", "--watch")
	app.wantBuiltScript("one")

	app.write("src/main.js", `import word from './new/word.js'; show(word)`)
	app.wantOutput(`src/main\.js:1:18`)
	app.wantBuiltScript("one")
	app.write("src/new/word.js", `export default WORD`)
	app.wantBuiltScript("first")

	app.edit("vite.config.js", "} }", "} ]")
	app.wantOutput(`vite\.config\.js:1:`)
	app.edit("vite.config.js", "} ]", "} }", "first", "second")
	app.wantBuiltScript("second")

	app.write("public/b.txt", "added")
	eventually(t, "the public file", func() (any, bool) { _, err := os.Stat(app.path("dist/b.txt")); return err, err == nil })
	if code := app.stop(); code != 0 {
		t.Errorf("exit code %d", code)
	}
}

func TestPreviewHasTheServersGuardsProxyAndFallback(t *testing.T) {
	mock := httptest.NewServer(http.HandlerFunc(echo))
	t.Cleanup(mock.Close)
	app := newApp(t, files{
		"vite.config.js": `export default ({ command, mode, isPreview }) => ({ base: '/app/',
  server: { port: 'not read', proxy: { '/api': '` + mock.URL + `' }, headers: { From: 'server' } },
  preview: { allowedHosts: ['shop.test'], headers: { From: [command, mode, isPreview].join() } } })`,
		"source.js": "", "out/index.html": "home", "out/about.html": "about", "out/a.js": "code", "out/.env": "secret",
	})
	app.link("out/link.js", "../source.js")
	if out, code := app.run("preview"); code != 1 || !strings.Contains(out, `run "devserver build" first`) {
		t.Errorf("without output: exit code %d\n%s", code, out)
	}
	app.start("preview", "--outDir", "out")

	app.get("/app/a.js").want(t, 200, "code").wantHeaders(t, "From", "serve,production,true", "Content-Type", "text/javascript; charset=utf-8")
	app.get("/app/about").want(t, 200, "about")
	app.get("/app/users/7", "Host", "shop.test").want(t, 200, "home")
	app.get("/app/", "Host", "other.test").want(t, 403)
	app.get("/api/users").want(t, 200, "GET /api/users")
	app.get("/").want(t, 302)
	for _, path := range []string{"missing.js", ".env", "link.js", "../source.js"} {
		app.get("/app/"+path).want(t, 404)
	}
	if code := app.stop(); code != 0 {
		t.Errorf("exit code %d", code)
	}
}
