package build

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/go-sourcemap/sourcemap"

	"devserver/internal/config"
	"devserver/internal/diagnostic"
	"devserver/internal/disk/disktest"
)

type files = disktest.Files

func tryBuild(t *testing.T, tree files, change func(*config.Config)) (*Result, error) {
	t.Helper()
	all := files{"index.html": `<html><head></head><body><script type="module" src="/main.js"></script></body></html>`}
	maps.Copy(all, tree)
	cfg, err := config.Load(t.Context(), config.Flags{Command: config.Build, Dir: disktest.Tree(t, all)})
	if err != nil {
		t.Fatal(err)
	}
	defer cfg.Close()
	if change != nil {
		change(cfg)
	}
	return Run(t.Context(), cfg, Hooks{})
}

func mustBuild(t *testing.T, tree files, change func(*config.Config)) *Result {
	t.Helper()
	result, err := tryBuild(t, tree, change)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// holding returns the one file of a kind that has a text in it.
func holding(t *testing.T, r *Result, kind Kind, text string) *File {
	t.Helper()
	found := slices.DeleteFunc(slices.Clone(r.Files), func(f *File) bool { return f.Kind != kind || !strings.Contains(string(f.Data), text) })
	if len(found) != 1 {
		t.Fatalf("%d files hold %q in:\n%s", len(found), text, dump(r))
	}
	return found[0]
}

func dump(r *Result) string {
	var all strings.Builder
	for _, f := range r.Files {
		all.WriteString("--- " + f.Path + "\n" + string(f.Data) + "\n")
	}
	return all.String()
}

// originOf returns the place, as source:line:column, that a file's map gives for a text in it.
func originOf(t *testing.T, r *Result, file *File, text string) string {
	t.Helper()
	consumer, err := sourcemap.Parse("", r.File(file.Path+".map").Data)
	if err != nil {
		t.Fatal(err)
	}
	before, _, found := strings.Cut(string(file.Data), text)
	if !found {
		t.Fatalf("no %s in %s", text, file.Data)
	}
	source, _, line, column, _ := consumer.Source(strings.Count(before, "\n")+1, len(before)-strings.LastIndexByte(before, '\n')-1)
	return fmt.Sprintf("%s:%d:%d", source, line, column)
}

func withMaps(cfg *config.Config) {
	cfg.Build.SourceMap, cfg.CSS.SourceMap = config.LinkedSourceMap, true
}

var app = files{
	"main.js": `import './main.css'; import { shared } from './both.js'; import big from './big.png'
const pages = import.meta.glob('./pages/*.js'); new Worker(new URL('./worker.js', import.meta.url), { type: 'module' })
console.log(pages, shared, big, 'in main')`,
	"main.css":   "@import './base.css';\n.main { background: url(./big.png) }",
	"base.css":   "\n\n.base { top: 0 }",
	"both.js":    `export const shared = console.log('in shared')`,
	"pages/a.js": `import '../both.js'; import './a.css'; console.log('in page')`, "pages/a.css": `.lazy { top: 1px }`,
	"worker.js": `console.log('in worker', new Worker(new URL('./worker.js', import.meta.url), { type: 'module' }))`,
	"big.png":   strings.Repeat("x", 5000), "public/robots.txt": "",
}

func TestTheSameSourcesGiveTheSameBytesInAnyFolder(t *testing.T) {
	for _, minify := range []bool{true, false} {
		change := func(cfg *config.Config) {
			withMaps(cfg)
			cfg.Build.Minify, cfg.Build.Manifest, cfg.Build.Integrity = minify, "manifest.json", true
		}
		first, second := dump(mustBuild(t, app, change)), dump(mustBuild(t, app, change))
		if first != second {
			t.Errorf("two builds differ:\n%s\n%s", first, second)
		}
		for _, mark := range []string{tokenStart, baseMark, t.Name()} {
			if i := strings.Index(first, mark); i >= 0 {
				t.Errorf("the output holds %s", first[max(i-100, 0):i+len(mark)])
			}
		}
	}
}

func TestANameChangesWithAllThatTheFileLeadsTo(t *testing.T) {
	edited := maps.Clone(app)
	edited["pages/a.css"] = `.lazy { top: 2px }`
	before, after := mustBuild(t, app, nil), mustBuild(t, edited, nil)
	for text, changes := range map[string]bool{"in main": true, "in shared": false, "in worker": false} {
		if got := holding(t, before, Script, text).Path != holding(t, after, Script, text).Path; got != changes {
			t.Errorf("the name of the chunk with %q changed: %t", text, got)
		}
	}
}

func TestTheResultTellsWhatLoadsWhen(t *testing.T) {
	r := mustBuild(t, app, func(cfg *config.Config) { cfg.Build.Manifest = "manifest.json" })
	main, lazy := holding(t, r, Script, "in main"), holding(t, r, Style, ".lazy")
	initial := r.Pages[0].Initial
	if !slices.Contains(initial, holding(t, r, Style, ".main").Path) || !slices.Contains(initial, holding(t, r, Script, "in shared").Path) ||
		slices.Contains(initial, lazy.Path) || !slices.Contains(main.Lazy, lazy.Path) {
		t.Errorf("up front: %v, later: %v", initial, main.Lazy)
	}
	for _, f := range r.Files {
		for _, path := range slices.Concat(f.Static, f.Lazy) {
			if r.File(path) == nil {
				t.Errorf("%s names %s, which is missing", f.Path, path)
			}
		}
	}
	if got := r.Modules["both.js"].Importers; !slices.Equal(got, []string{"main.js", "pages/a.js"}) {
		t.Errorf("both.js is imported by %v", got)
	}
	var manifest map[string]manifestEntry
	if err := json.Unmarshal(r.File("manifest.json").Data, &manifest); err != nil {
		t.Fatal(err)
	}
	page, later := manifest["index.html"], manifest["pages/a.js"]
	if !page.IsEntry || page.File != main.Path || !slices.Equal(page.Assets, []string{manifest["big.png"].File}) ||
		!later.IsDynamicEntry || !slices.Equal(later.CSS, []string{lazy.Path}) {
		t.Errorf("the manifest is %s", r.File("manifest.json").Data)
	}
}

func TestSourceMapsLeadToWhatWasWritten(t *testing.T) {
	r := mustBuild(t, app, withMaps)
	for _, c := range []struct {
		kind       Kind
		text, want string
	}{{Script, `"in main"`, "../../main.js:3:32"}, {Style, ".base", "../../base.css:3:0"}, {Style, ".main", "../../main.css:2:0"}} {
		if got := originOf(t, r, holding(t, r, c.kind, c.text), c.text); got != c.want {
			t.Errorf("%s leads to %s, want %s", c.text, got, c.want)
		}
	}
}

func TestUnusedCodeIsDropped(t *testing.T) {
	r := mustBuild(t, files{
		"main.js": `import { used } from 'lib'; console.log(used)
if (import.meta.hot) import.meta.hot.accept(() => 'dropped')
if (import.meta.env.DEV) import('./dev.js')
const never = () => import('./dev.js')`,
		"dev.js":                        `console.log('dropped')`,
		"node_modules/lib/package.json": `{"name": "lib", "main": "index.js", "sideEffects": ["*.css"]}`,
		"node_modules/lib/index.js":     `export * from './used.js'; export * from './other.js'`,
		"node_modules/lib/used.js":      `import './used.css'; export const used = {}`,
		"node_modules/lib/other.js":     `import './other.css'; export const other = console.log('dropped')`,
		"node_modules/lib/used.css":     `.used { top: 0 }`, "node_modules/lib/other.css": `.dropped { top: 0 }`,
	}, func(cfg *config.Config) { cfg.Define["__UNUSED__"] = `String("dropped")` })
	holding(t, r, Style, ".used")
	if strings.Contains(dump(r), "dropped") {
		t.Error(dump(r))
	}
}

func TestErrorsNameTheirPlace(t *testing.T) {
	for want, tree := range map[string]files{
		`main.js:2:8: Cannot`:                            {"main.js": "import.meta.glob('./*.css')\nimport './gone.js'", "a.css": ""},
		`main.js:1:10: No matching export in "a.js" for`: {"main.js": "import { b } from './a.js'; b()", "a.js": "export let a"},
		`a.ts:2:9: Unexpected`:                           {"main.js": "import './a.ts'", "a.ts": "\nlet a = ;"},
		`w.js:1:9: Unexpected`:                           {"main.js": "new Worker(new URL('./w.js', import.meta.url))", "w.js": "let a = ;"},
		`a.css:1:`:                                       {"main.js": "import './a.css'", "a.css": "@import './gone.css';"},
	} {
		result, err := tryBuild(t, tree, nil)
		list, _ := errors.AsType[diagnostic.List](err)
		if len(list) != 1 || !strings.HasPrefix(list.Error(), want) || list[0].Frame == nil || len(result.Inputs) < 2 {
			t.Errorf("got %v with the inputs %v, want %s", err, result.Inputs, want)
		}
	}
}

func TestNoteNamesTheFileThatItIsAbout(t *testing.T) {
	_, err := tryBuild(t, files{
		"main.js": "import { x } from './all.js'; x()",
		"all.js":  "export * from './a.js'; export * from './b.js'",
		"a.js":    "export let x",
		"b.js":    "\nexport let x",
	}, nil)
	list, _ := errors.AsType[diagnostic.List](err)
	if len(list) != 1 || !strings.Contains(strings.Join(list[0].Notes, "\n"), "is here: b.js, line 2") {
		t.Errorf("got %#v", list)
	}
}

func TestTargetAndExternals(t *testing.T) {
	r := mustBuild(t, files{"main.js": `import lib from 'lib'; console.log(lib?.a)`}, func(cfg *config.Config) {
		cfg.Build.Target, cfg.Build.External.Names = []string{"es2017"}, []string{"lib"}
	})
	if text := string(holding(t, r, Script, `from"lib"`).Data); strings.Contains(text, "?.") {
		t.Errorf("not lowered: %s", text)
	}
	_, err := tryBuild(t, files{"main.js": ""}, func(cfg *config.Config) { cfg.Build.Target = []string{"netscape4"} })
	if err == nil || !strings.Contains(err.Error(), `build.target has the unknown target "netscape4"`) {
		t.Errorf("got %v", err)
	}
}

func TestAnImporterOfACommonJSPackageAddsOnlyItsOwnCode(t *testing.T) {
	r := mustBuild(t, files{
		"main.js":                   `import './a.js'; console.log(import.meta.env)`,
		"a.js":                      `import { f } from 'lib'; f()`,
		"node_modules/lib/index.js": `exports.f = () => 'in lib'`,
	}, nil)
	if file := holding(t, r, Script, "in lib"); file.Modules["a.js"] != len("(0,x.f)();") {
		t.Errorf("a.js adds %d bytes to %s", file.Modules["a.js"], file.Data)
	}
}

func TestWithoutCodeSplittingAllRulesAreInOneSheet(t *testing.T) {
	r := mustBuild(t, app, func(cfg *config.Config) { cfg.Build.CSSCodeSplit, cfg.BuildBase = false, "https://cdn.test/v1/" })
	sheet := holding(t, r, Style, ".lazy")
	if sheet != holding(t, r, Style, "url(https://cdn.test/v1/assets/big-") {
		t.Error(dump(r))
	}
	holding(t, r, HTML, `href="https://cdn.test/v1/`+sheet.Path)
}

func TestOnlySmallAssetsThatMayBeAreInlined(t *testing.T) {
	r := mustBuild(t, files{
		"index.html": `<link rel="icon" href="/icon.png"><img src="/small.png"><img src="/gone.png"><script type="module" src="/main.js"></script>`,
		"main.js":    `import a from './small.png'; import b from './kept.png?no-inline'; console.log(a, b)`,
		"small.png":  "small", "icon.png": "icon", "kept.png": "kept",
	}, nil)
	holding(t, r, HTML, `src="data:image/png;base64,c21hbGw="`)
	holding(t, r, HTML, `href="/`+holding(t, r, Asset, "icon").Path)
	holding(t, r, Script, `"data:image/png;base64,c21hbGw="`)
	holding(t, r, Script, holding(t, r, Asset, "kept").Path)
	if got := r.Pages[0].Unresolved; !slices.Equal(got, []string{"/gone.png"}) {
		t.Errorf("unresolved: %v", got)
	}
}

func TestAScriptKeepsItsOwnTSConfig(t *testing.T) {
	const element = "\nconsole.log(<b />, 'NAME' as string)"
	r := mustBuild(t, files{
		"main.js": `import './a/a.tsx'; import './b/b.tsx'`,
		"a/a.tsx": strings.Replace(element, "NAME", "in a", 1), "a/tsconfig.json": `{"compilerOptions": {"jsx": "react", "jsxFactory": "makeA"}}`,
		"b/b.tsx": strings.Replace(element, "NAME", "in b", 1), "b/tsconfig.json": `{"compilerOptions": {"jsx": "react", "jsxFactory": "makeB"}}`,
	}, withMaps)
	file := holding(t, r, Script, `console.log(makeA("b",null),"in a");console.log(makeB("b",null),"in b")`)
	if got := originOf(t, r, file, `"in b"`); got != "../../b/b.tsx:2:19" {
		t.Errorf("the map leads to %s", got)
	}
}
