package e2e

import (
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"devserver/internal/hmr"
)

// watching is a config with these settings for server.watch.
func watching(settings string) files {
	return files{"vite.config.js": "export default { server: { watch: " + settings + " } }"}
}

// patient outwaits any test, so that no stall of the machine can end a wait.
var patient = watching("{ awaitWriteFinish: { stabilityThreshold: 600000 } }")

// showsWord shows the export of src/word.js, and takes its updates.
var showsWord = files{
	"src/main.js": "import { word } from './word.js'\nshow(word)\nimport.meta.hot.accept()",
	"src/word.js": wordModule("start"),
}

func wordModule(word string) string {
	return "const before = 1\nexport const word = [\n  '" + word + "',\n].join()\n"
}

// openCountingOverlays opens a tab in which window.overlays counts each overlay that ever appears.
func openCountingOverlays(app *app, out string) *tab {
	tab := app.open("/")
	tab.wantOut(out)
	tab.eval(`(overlays = 0, new MutationObserver((records) => {
		overlays += records.flatMap((r) => [...r.addedNodes]).filter((n) => n.localName === 'devserver-overlay').length
	}).observe(document, { childList: true, subtree: true }))`)
	return tab
}

func TestRobustSavesOfEveryEditor(t *testing.T) {
	app := serve(t, showsWord.with(patient).with(files{
		"src/main.js": "import './mark.js'\n" + showsWord["src/main.js"],
		"src/mark.js": "import.meta.hot.accept()",
	}))
	tab := openCountingOverlays(app, "start")

	app.write("src/word.js.tmp", wordModule("renamed"))
	app.rename("src/word.js.tmp", "src/word.js")
	tab.wantOut("renamed")

	app.rename("src/word.js", "src/word.js~")
	app.write("src/word.js", wordModule("Vim"))
	app.remove("src/word.js~")
	tab.wantOut("Vim")

	app.write("src/word.js", "")
	app.get("/")
	app.write("src/word.js", wordModule("truncated"))
	tab.wantOut("truncated")

	for _, end := range []string{"export", "'hal", "].join"} {
		whole := wordModule("half " + end[1:2])
		app.write("src/word.js", whole[:strings.Index(whole, end)])
		app.write("src/mark.js", fmt.Sprintf("log(%q); import.meta.hot.accept()", end))
		tab.wantLogs(end) // so the server has seen the half
		app.write("src/word.js", whole)
		tab.wantOut("half " + end[1:2])
	}

	for i := range 60 {
		app.write("src/word.js", wordModule(fmt.Sprint("burst ", i)))
	}
	tab.wantOut("burst 59")

	tab.eval("show('untouched')")
	app.write("src/word.js", wordModule("burst 59"))
	app.write("src/mark.js", "log('after'); import.meta.hot.accept()")
	tab.wantLogs("after")
	tab.wantOut("untouched")
	tab.want("overlays", "0")
	tab.wantNoReload()

	app.edit("src/word.js", "= 1", "= = 1") // not at the end, so it does not wait
	tab.wantOverlay("src/word.js:1")
	tab.want("overlays", "1")
}

func TestRobustWhatLooksUnfinishedAppliesInTheEnd(t *testing.T) {
	app := serve(t, showsWord.with(files{
		"src/main.js":  "import './look.css'\n" + showsWord["src/main.js"],
		"src/look.css": "#out { z-index: 7 }",
	}))
	tab := app.open("/")
	tab.wantStyle("#out", "z-index", "7")

	app.write("src/look.css", "")
	tab.wantStyle("#out", "z-index", "auto")
	app.write("src/word.js", "export const word = [")
	tab.wantOverlay("src/word.js:1", "end of file")
	app.write("src/word.js", wordModule("mended"))
	tab.wantOut("mended")
	app.rename("src/word.js", "src/Word.js")
	tab.wantOverlay("letter case", "src/Word.js")
	tab.wantNoReload()
}

func TestRobustBranchSwitch(t *testing.T) {
	branch := func(name string) files {
		f, main := files{}, "const all = []\n"
		for i := range 200 {
			f[fmt.Sprintf("src/parts/%d/%d.js", i%5, i)] = fmt.Sprintf("export default %q", name)
			main += fmt.Sprintf("import p%d from './parts/%d/%d.js'; all.push(p%d)\n", i, i%5, i, i)
		}
		f["src/main.js"] = main + "log([...new Set(all)]); show('ran'); import.meta.hot.accept()"
		return f
	}
	app := serve(t, branch("old").with(watching("{ awaitWriteFinish: true }")))
	tab := openCountingOverlays(app, "ran")
	tab.wantLogs("old")

	// A slow machine takes its time over the writing, and not over the switch.
	for name, content := range branch("new") {
		app.write("next/"+name, content)
	}
	app.remove("src/parts")
	app.must(os.Mkdir(app.path("src/parts"), 0o755))
	for i := range 5 {
		app.rename(fmt.Sprint("next/src/parts/", i), fmt.Sprint("src/parts/", i))
	}
	tab.wantLogs("new")

	app.write("src/parts/4/199.js", "export default 'edited'")
	tab.wantLogs("new,edited")
	tab.want("overlays", "0")
	tab.wantNoReload()
}

func TestRobustEditsToPackages(t *testing.T) {
	app := newApp(t, plainProject.with(files{
		"src/main.js":                     "import a from 'installed'; import b from 'linked'; show(a + b); import.meta.hot.accept()",
		"node_modules/installed/index.js": "export default 'a'",
		"../linked/package.json":          `{"exports": "./dist/index.js"}`,
		"../linked/dist/index.js":         "export default 'b'",
	}).with(files{"vite.config.js": "export default { server: { fs: { allow: ['..'] } } }"}))
	app.link("node_modules/linked", app.path("../linked"))
	tab := app.start().open("/")
	tab.wantOut("ab")

	app.write("node_modules/installed/index.js", "export default 'A'")
	tab.wantOut("Ab")
	app.write("../linked/dist/index.js", "export default 'B'")
	tab.wantOut("AB")

	app.remove("../linked/dist") // as its build does
	tab.wantOverlay("linked")
	app.write("../linked/dist/index.js", "export default 'built'")
	tab.wantOut("Abuilt")

	app.write("../linked/dist/other.js", "export default 'other'")
	app.edit("../linked/package.json", "index", "other")
	tab.wantOut("Aother")

	app.remove("node_modules") // as a clean install does
	tab.wantOverlay("installed")
	app.write("node_modules/installed/index.js", "export default '2'")
	app.link("node_modules/linked", app.path("../linked"))
	tab.wantOut("2other")
}

func TestRobustPolling(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		config files
		args   []string
	}{"flag": {args: []string{"--poll"}}, "config": {config: watching("{ usePolling: true, interval: 20 }")}} {
		t.Run(name, func(t *testing.T) {
			app := serve(t, showsWord.with(c.config), c.args...)
			app.must(os.Link(app.path("src/word.js"), app.path("../elsewhere.js")))
			tab := app.open("/")
			tab.wantOut("start")

			app.write("../elsewhere.js", wordModule("no event")) // src hears nothing of a write through another name
			tab.wantOut("no event")
			app.remove("src/word.js")
			tab.wantOverlay("./word.js")
			app.write("src/word.js", wordModule("back"))
			tab.wantOut("back")
			tab.wantNoReload()
		})
	}
}

func TestRobustIgnoredFiles(t *testing.T) {
	app := serve(t, showsWord.with(watching("{ ignored: ['**/quiet'] }")).with(files{
		"src/main.js":    "import './quiet/a.js'\n" + showsWord["src/main.js"],
		"src/quiet/a.js": "log('first')",
	}))
	tab := app.open("/")
	tab.wantOut("start")

	app.write("src/quiet/a.js", "log('second')")
	app.write("src/word.js", wordModule("edited"))
	tab.wantOut("edited")
	tab.wantLogs("first")
}

func TestRobustWatchNullLeavesOnlyTheConfigWatched(t *testing.T) {
	app := serve(t, showsWord.with(watching("null")))
	tab := app.open("/")
	tab.wantOut("start")

	app.write("src/word.js", wordModule("edited"))
	began := time.Now()
	app.write("vite.config.js", "export default { server: {")
	tab.wantOverlay("vite.config.js:1")
	if waited := time.Since(began); waited < hmr.UnfinishedGrace {
		t.Errorf("a config that may be half written was shown as broken after %s", waited)
	}
	tab.wantOut("start") // though the edit came first

	app.write("vite.config.js", "export default {}")
	tab.wantOut("edited")
	app.write("src/word.js", wordModule("watched"))
	tab.wantOut("watched")
	tab.wantReloads(1)
}
