package e2e

import (
	"encoding/json"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// wantCheck runs the check command, and returns its standard output and its standard error.
func (a *app) wantCheck(code int, args ...string) (stdout, stderr string) {
	a.t.Helper()
	var out, errors strings.Builder
	cmd := a.command(append([]string{"check"}, args...)...)
	cmd.Stdout, cmd.Stderr = &out, &errors
	_ = cmd.Run()
	if got := cmd.ProcessState.ExitCode(); got != code {
		a.t.Fatalf("check %v ended with %d, want %d:\n%s%s", args, got, code, &out, &errors)
	}
	return out.String(), errors.String()
}

func (a *app) everyPath() (paths []string) {
	a.must(filepath.WalkDir(a.dir, func(path string, _ fs.DirEntry, err error) error {
		paths = append(paths, path)
		return err
	}))
	return paths
}

func withBudgets(list string) string {
	return `export default { devserver: { budgets: [` + list + `] } }`
}

var checkedProject = plainProject.with(files{
	"src/main.js":                     `show('main'); import('./lazy.js')`,
	"src/lazy.js":                     `log('` + strings.Repeat("lazy ", 1000) + `')`,
	"node_modules/heavy/package.json": `{"name": "heavy", "version": "2.0.0"}`,
	"node_modules/heavy/index.js":     `log('The quick brown fox jumps over the lazy dog, and 1234567890 sphinxes of black quartz judge its vow.')`,
})

func TestCheckHoldsBudgets(t *testing.T) {
	app := newApp(t, checkedProject.with(files{
		"vite.config.js": withBudgets(`{ initial: 'index.html', raw: '4 kB' }, { files: '**/*.js', gzip: '4 kB' }`),
	}))
	out, _ := app.wantCheck(0)
	wantContains(t, out, "All 5 checks passed")

	app.edit("vite.config.js", "gzip", "raw")
	out, _ = app.wantCheck(1, "--logLevel", "silent")
	wantContains(t, out, "FAIL budget { files: '**/*.js', raw: '4 kB' }: ", " over", "assets/lazy-")

	app.edit("vite.config.js", "*.js", "*.wasm")
	out, _ = app.wantCheck(1, "--markdown")
	wantContains(t, out, "| ❌ | budget `{ files: '**/*.wasm', raw: '4 kB' }` | matches no file")
}

func TestBudgetsAreNothingToTheDevServer(t *testing.T) {
	app := serve(t, checkedProject.with(files{"vite.config.js": `export default { devserver: { budgets: [{ gzp: 1 }] }, zzz: 1 }`}))
	app.wantOutput("zzz is not supported")
	if out := app.output.String(); strings.Contains(out, "budgets") {
		t.Error(out)
	}
}

func TestCheckJSONIsAloneAndIsTheBaseline(t *testing.T) {
	app := newApp(t, checkedProject.with(files{"vite.config.js": `console.log('noise'); export default {}`}))
	out, errors := app.wantCheck(0, "--json")
	var report struct {
		Version int
		OK      bool
		Files   []struct{ Path string }
	}
	if err := json.Unmarshal([]byte(out), &report); err != nil || report.Version != 1 || !report.OK || len(report.Files) < 3 {
		t.Fatalf("%v in %s", err, out)
	}
	wantContains(t, errors, "noise")
	app.write("report.json", out)
	app.wantCheck(0, "--baseline", "report.json", "--max-growth", "0%")

	app.edit("src/lazy.js", "log(", "import 'heavy'; log(")
	out, _ = app.wantCheck(1, "--baseline", "report.json", "--max-growth", "1%")
	wantContains(t, out, "over --max-growth 1%", "package heavy: +", "file assets/lazy.js: +")
	app.wantCheck(0, "--baseline", "report.json")
}

func TestCheckWritesNothing(t *testing.T) {
	app := newApp(t, plainProject.with(files{"src/main.js": `import './a.scss'`, "src/a.scss": `$c: red; p { color: $c }`})).install("styles", "sass")
	before := app.everyPath()
	app.wantCheck(0)
	if after := app.everyPath(); !slices.Equal(before, after) {
		t.Errorf("the project had %v, and now has %v", before, after)
	}
}

func TestCheckFindsWhatIsUnsound(t *testing.T) {
	app := newApp(t, checkedProject.with(files{
		".env":           "API_TOKEN=hunter2-hunter2\nUNUSED_SECRET=never-in-the-output\nVITE_KEY=meant-for-the-browser",
		"vite.config.js": `import { loadEnv } from 'vite'; export default { define: { LEAK: JSON.stringify(loadEnv('production', '.', '').API_TOKEN) } }`,
		"index.html":     plainProject["index.html"] + `<img src="/gone.png"><img src="/here.png">`, "public/here.png": "",
		"src/main.js": `import 'heavy'; import 'other'; import './a.css'; log(LEAK, import.meta.env.VITE_KEY)`,
		"src/a.css":   `p { background: url(/gone.svg) }`,

		"node_modules/other/package.json":                    `{"name": "other"}`,
		"node_modules/other/index.js":                        `import 'heavy'`,
		"node_modules/other/node_modules/heavy/package.json": `{"name": "heavy", "version": "1.0.0"}`,
		"node_modules/other/node_modules/heavy/index.js":     `log('old')`,
	}))
	out, errors := app.wantCheck(1, "--json", "--report", "map.html")
	wantContains(t, out, "2 references", "index.html refers to /gone.png", ".css refers to /gone.svg",
		"holds 1 secret", "the value of API_TOKEN is in assets/", "heavy@1.0.0", "heavy@2.0.0")

	app.write("src/main.js", `log('hunter2-hunter2' +)`)
	brokenOut, brokenErrors := app.wantCheck(2, "--json")
	wantContains(t, brokenOut, `"ok": false`, `"kind": "build"`, "src/main.js:1:")
	if shown := out + errors + brokenOut + brokenErrors + app.read("map.html"); strings.Contains(shown, "hunter2") {
		t.Errorf("the secret is shown in %s", shown)
	}
}

func TestCheckCalledWrongly(t *testing.T) {
	app := newApp(t, checkedProject.with(files{
		"typo.js": withBudgets(`{ files: '**', raw: 1, gzp: 1 }`), "size.js": withBudgets(`{ files: '**', gzip: 'small' }`),
		"both.js": withBudgets(`{ files: '**', initial: 'index.html', raw: 1 }`),
	}))
	for args, message := range map[string]string{
		"--nonsense": "unknown flag", "a b": "at most 1", "gone": "does not exist", "--json --markdown": "together",
		"--max-growth 5%": "needs a --baseline", "--baseline=": "needs a value", "--baseline gone.json": "baseline gone.json",
		"--baseline package.json": "not the output of", "--baseline a --max-growth 5": "such as 5%", "--report index.html": "not a report",
		"-c typo.js": "devserver.budgets[0].gzp is unknown", "-c size.js": "not 'small'", "-c both.js": "either files or initial",
	} {
		_, errors := app.wantCheck(2, strings.Fields(args)...)
		wantContains(t, errors, message)
	}
}

func TestTreemapShowsImportChains(t *testing.T) {
	const odd = "src/<img src=x onerror=alert(1)><!--<script>.js"
	app := newApp(t, checkedProject.with(files{"src/lazy.js": `import '/` + odd + `'; log(1)`, odd: `import 'heavy'; log(2)`}))
	app.wantCheck(0, "--report", "out/map.html")
	app.wantCheck(0, "--report", "out/map.html") // it replaces its own
	tab := newTab(t)
	tab.visit("file://" + filepath.ToSlash(app.path("out/map.html")))

	tab.click(`.box[title^="node_modules/heavy/index.js"]`)
	tab.want(`[...document.querySelectorAll('li')].slice(-4).map((li) => li.textContent).join(' | ')`,
		"src/main.js | src/lazy.js | "+odd+" | node_modules/heavy/index.js")
	tab.screenshot("treemap")

	tab.eval(`search.value = 'ONERROR', search.dispatchEvent(new Event('input'))`)
	tab.wantText("h1", "1 match")
	tab.click(".row")
	tab.wantText("h1", odd)
	tab.click(`.group[title^="assets/lazy"]`)
	tab.want(`trail.children.length`, "2")
	tab.want(`document.images.length + performance.getEntriesByType('resource').length`, "0")
	tab.wantNoErrors()
}
