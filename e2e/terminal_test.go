package e2e

import (
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

func (a *app) wantURL() {
	a.t.Helper()
	a.wantOutput(localURL.String() + "/")
	a.url = localURL.FindStringSubmatch(a.output.String())[1]
}

func TestKeys(t *testing.T) {
	app := newApp(t, plainProject.with(files{"src/main.js": "", "dist/index.html": "built"}))
	browser, wantArguments := app.mockProgram("browser")
	press := app.onTerminal(app.command("--port", "0"), "BROWSER="+browser)
	app.wantURL()
	app.wantOutput(`press h \+ Enter to show help`)

	press("x\n\x04 H \n") // neither an unknown key nor Ctrl-D does anything
	app.wantOutput(`(?s)Shortcuts.*r \+ Enter.*u \+ Enter.*o \+ Enter.*c \+ Enter.*q \+ Enter`)
	press("r\nu\no\n")
	app.wantOutput(`(?s)restart you asked for it.*Local: +` + app.url)
	wantArguments(app.url + "/")
	wantContains(t, app.get("/").body, `id="out"`)
	press("c\n")
	app.wantOutput(`\x1b\[H\x1b\[J`)
	press("q\n")
	app.must(app.cmd.Wait())

	browser, wantArguments = app.mockProgram("second")
	press = app.onTerminal(app.command("preview", "--port", "0"), "BROWSER="+browser)
	app.wantURL()
	press("h\no\n")
	app.wantOutput(`Shortcuts\s+press o .*\s+press q `)
	wantArguments(app.url + "/")
	press("q\n")
	app.must(app.cmd.Wait())
}

func TestKeysAreOffWithoutAPerson(t *testing.T) {
	app := newApp(t, files{"index.html": "page"})
	for _, line := range []string{`CI=1 exec "$0" --port 0`, `exec "$0" --port 0 <&-`, `exec "$0" --port 0 </dev/null`, `exec "$0" --port 0 < <(echo q)`} {
		press := app.onTerminal(exec.Command("bash", "-c", line, binary))
		press("q\n")
		app.wantURL()
		app.write("vite.config.js", "export default {} // "+line)
		app.wantOutput("restart vite.config.js changed")
		wantContains(t, app.get("/").body, "page")
		if code := app.stop(); code != 0 || strings.Contains(app.output.String(), "press") {
			t.Errorf("%s: exit code %d after %q", line, code, app.output)
		}
	}
}

func TestBackgroundJobServesAndGetsItsKeysBack(t *testing.T) {
	app := newApp(t, files{"index.html": "page"})
	press := app.onTerminal(exec.Command("bash", "-mc", `"$0" --port 0 & trap "kill $!" HUP INT; read line; echo "shell got $line"; fg; echo "code $?"`, binary))
	app.wantURL()
	app.wantOutput("to show help")
	wantContains(t, app.get("/").body, "page")
	press("q\n")
	app.wantOutput("shell got q")
	press("h\n")
	app.wantOutput("Shortcuts")
	press("q\n")
	app.wantOutput("code 0")
	app.must(app.cmd.Wait())
}

func TestLongFirstCrawlShowsProgress(t *testing.T) {
	app := newApp(t, plainProject.with(files{
		"src/main.js": `import './broken.js'`, "src/broken.js": "let =",
		"vite.config.js": `import { existsSync } from 'node:fs'
export default { plugins: [{ name: 'slow', async transform(_, id) {
  while (!existsSync('go')) await new Promise((done) => setTimeout(done, 10))
  if (id.endsWith('main.js')) console.log('plugin speaks')
} }] }`,
	}))
	press := app.onTerminal(app.command("--port", "0"))
	app.wantOutput(`compiling: \d+ modules, [\d.]+ s`)
	app.write("go", "")
	app.wantOutput("error src/broken.js")
	press("q\n")
	app.must(app.cmd.Wait())

	wantContains(t, app.output.String(), "plugin speaks")
	erased := regexp.MustCompile(`compiling: [^\r]*\r+\x1b\[K`)
	if rest := erased.ReplaceAllString(app.output.String(), ""); strings.Contains(rest, "compiling") {
		t.Errorf("a progress line was left, or written over: %q", rest)
	}
}

func TestMistakesSayWhatToDoNext(t *testing.T) {
	app := newApp(t, files{
		"pnpm-lock.yaml": "", "notes/a.txt": "", "package.json": "{}",
		"apps/web/package.json": reactProject["package.json"], "apps/web/index.html": reactProject["index.html"],
		"apps/web/src/main.tsx": reactProject["src/main.tsx"], "apps/web/src/App.tsx": `import { useId } from 'react'; export default useId`,
		"apps/typo/package.json": "{}", "apps/typo/index.html": plainProject["index.html"], "apps/typo/src/cart.js": `export const total = 1`,
		"apps/typo/src/main.js":    `import { totla } from './cart'; import './catr'; show(totla)`,
		"apps/typo/vite.config.js": `export default { plugin: [], port: 1, server: { hmr: { overlya: false } }, devserver: { staus: false }, other: 1 }`,
	})
	for args, want := range map[string]string{
		"biuld":             `Did you mean "devserver build"?`,
		"biuld apps/web":    `Did you mean "devserver build"?`,
		"biuld --outDir x":  `Did you mean "devserver build"?`,
		"start":             `Did you mean "devserver serve"?`,
		"build apps/wbe":    `Did you mean "apps/web"?`,
		"--prot 1":          `Did you mean "--port"?`,
		"-port 1":           `Did you mean "--port"?`,
		"build --out-dir x": `Did you mean "--outDir"?`,
		"--sourcemap":       `It is a flag of "devserver build"`,
		"--nothing":         "lists the flags",
		"build":             "devserver build apps/web",
		"preview":           "devserver preview apps/web",
		"preview notes":     "or name it: devserver preview path/to/app",
		"preview apps/web":  `run "devserver build" first`,
		"build apps/web":    "pnpm install\n  That also mends 2 more like this",
	} {
		if out, code := app.run(strings.Fields(args)...); code != 1 || !strings.HasSuffix(out, want+"\n") {
			t.Errorf("%q: exit code %d, want 1 and %q:\n%s", args, code, want, out)
		}
	}

	app.start("apps/web/src").wantOutput(`has no index.html.*\n.*Run: devserver apps/web\n`)
	app.start("apps/web").wantOutput("pnpm install\n  That also mends 2 more")
	app.start("apps/typo")
	for _, guess := range []string{"plugins", "server.port", "overlay", "status", "total", "./cart"} {
		app.wantOutput(`Did you mean "` + guess + `"\?`)
	}
	app.wantOutput("other is not supported, and has no effect\n")
}

func TestCompletion(t *testing.T) {
	app := newApp(t, files{"bundles/a": "", "book.txt": ""})
	for _, shell := range []string{"bash", "zsh", "fish", "powershell"} {
		out, _ := app.run("completion", shell)
		wantContains(t, out, "__complete")
	}
	// The number is an order to the shell: 4 for no files, 8 for files by extension, 16 for folders.
	for line, want := range map[string]string{
		"b": "build bundles :4", "./": ":16", "build ": ":16", "build web ": ":4", "build --outD": "--outDir :4",
		"--logLevel ": "info warn error silent :4", "build --sourcemap ": "true false inline hidden :4",
		"preview --outDir ": ":16", "check --baseline ": "json :8", "--port ": ":4", "completion z": "zsh :4",
	} {
		out, err := app.command(append([]string{"__completeNoDesc"}, strings.Split(line, " ")...)...).Output()
		if got := strings.Join(strings.Fields(string(out)), " "); err != nil || got != want {
			t.Errorf("%q: %q, want %q (%v)", line, got, want, err)
		}
	}
}
