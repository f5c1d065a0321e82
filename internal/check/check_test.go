package check

import (
	"encoding/base64"
	"encoding/json"
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/evanw/esbuild/pkg/api"

	"devserver/internal/build"
	"devserver/internal/config"
)

func outputOf(t *testing.T, files map[string]string) *Output {
	t.Helper()
	result := &build.Result{}
	for _, path := range slices.Sorted(maps.Keys(files)) {
		result.Files = append(result.Files, &build.File{Path: path, Data: []byte(files[path])})
	}
	out, err := Measure(result)
	if err != nil {
		t.Fatal(err)
	}
	return out
}

func want[T any](t *testing.T, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %#v\nwant %#v", got, want)
	}
}

func TestBudgets(t *testing.T) {
	out := outputOf(t, map[string]string{"a.js": "12345", "lazy/b.js": "123", "index.html": "1"})
	out.Pages = []build.Page{{Path: "index.html", Initial: []string{"index.html", "a.js"}}}
	eight := &config.Limit{Bytes: 8}
	for _, c := range []struct {
		budget  config.Budget
		ok      bool
		message string
	}{
		{config.Budget{Files: []string{"**/*.js"}, Raw: eight}, true, "8 B in 2 files, 0 B to spare"},
		{config.Budget{Files: []string{"**", "*.js"}, Raw: eight}, false, "9 B in 3 files, 1 B over"},
		{config.Budget{Files: []string{"!lazy/**", "**/*.js"}, Raw: eight}, true, "5 B in 1 file, 3 B to spare"},
		{config.Budget{Initial: "index.html", Raw: eight}, true, "6 B in 2 files, 2 B to spare"},
		{config.Budget{Files: []string{"*.css"}, Raw: eight}, false, "matches no file of the output"},
		{config.Budget{Initial: "a.js", Gzip: eight}, false, "matches no page of the output"},
	} {
		got := checkBudget(out, c.budget)[0]
		want(t, []any{got.OK, got.Message}, []any{c.ok, c.message})
	}
	both := checkBudget(out, config.Budget{Files: []string{"a.js"}, Raw: eight, Gzip: eight})
	want(t, []bool{both[0].OK, both[1].OK}, []bool{true, false}) // gzip's header alone is larger
}

func TestHashesLeaveNames(t *testing.T) {
	for path, name := range map[string]string{
		"assets/index-4KQ2ZJ7A.js": "assets/index.js", "a-settings-B_x-9Zq1.css": "a-settings.css",
		"a-4KQ2ZJ7A.js.map": "a.js.map", "a.min.4KQ2ZJ7A.js": "a.min.js", "main.js": "main.js",
	} {
		want(t, withoutHash(path), name)
	}
}

// This is the released format: the test may gain fields, but must go on reading these.
const baselineV1 = `{"version": 1, "ok": true, "checks": [], "files": [
	{"path": "index-AAAAAAAA.js", "name": "index.js", "bytes": 3000, "gzip": 1000, "packages": {"react": 2000, "old": 100}},
	{"path": "photo-AAAAAAAA.jpg", "bytes": 90000, "gzip": 90000}]}`

func TestGrowth(t *testing.T) {
	baseline, err := ParseBaseline(baselineV1)
	want(t, err, nil)
	now := []File{
		{Name: "index.js", Bytes: 3000, Gzip: 1000, Packages: map[string]int{"react": 2000}},
		{Name: "index.js", Bytes: 400, Gzip: 100, Packages: map[string]int{"dayjs": 400}},
		{Name: "index.js.map", Bytes: 1e6, Gzip: 1e6},
		{Name: "photo.jpg", Bytes: 90000, Gzip: 90000},
	}
	for limit, ok := range map[string]bool{"10%": true, "9.9%": false, "100B": true, "99 B": false, "0": false} {
		most, err := ParseGrowth(limit)
		want(t, err, nil)
		want(t, checkGrowth(baseline.Files, now, most)[0].OK, ok)
	}
	checks := checkGrowth(baseline.Files, now, nil)
	want(t, checks[0].OK, true)
	want(t, checks[0].Message, "1.00 kB → 1.10 kB gzip, +100 B (+10.0%)")
	want(t, checks[0].Packages, []Change{{"dayjs", 0, 400}, {ownCode, 900, 1000}, {"old", 100, 0}})
	want(t, checks[1].Files, []Change{{"index.js", 1000, 1100}})
}

func TestBadBaselinesAndLimits(t *testing.T) {
	for text, reason := range map[string]string{
		"": "empty", "{": "not the output", "[]": "not the output", `{"name": "app"}`: "not the output",
		`{"version": "1.0.0"}`: "not the output", `{"version": 1, "files": [{}]}`: "not the output",
		`{"version": 2, "files": {}}`: "version 2", `{"version": 1, "files": []}`: "no files",
	} {
		if _, err := ParseBaseline(text); err == nil || !strings.Contains(err.Error(), reason) {
			t.Errorf("the baseline %q gave %v, want %q", text, err, reason)
		}
	}
	for _, text := range []string{"5", "-5%", "%", "NaN%", "Inf%", "much"} {
		if _, err := ParseGrowth(text); err == nil {
			t.Errorf("the growth %q was taken", text)
		}
	}
}

func TestReferences(t *testing.T) {
	for base, prefix := range map[string]string{"/": "/", "/app/": "/app/", "./": "../", "https://cdn.test/v1/": "https://cdn.test/v1/"} {
		out := outputOf(t, map[string]string{
			"a b.png": "", "assets/font.woff": "",
			"assets/a.css": `@import "gone.css"; a{src:url(font.woff?v=1#x),url(#id),url(data:a),url("../a b.png"),url(//other.test/x)}/* url(no) */`,
			"docs/index.html": strings.ReplaceAll(`<link rel=canonical href=/route><link rel="shortcut icon" href=~gone.ico><a href=/route></a>
				<img srcset="~a%20b.png 1x, ~gone.png 2x"><img vite-ignore src=/api/me><img src=https://other.test/x><embed src=./>
				<p style="background:url(attribute.png)"><style>a{background:url(inline.png)}</style>`, "~", prefix),
		})
		out.Files[0].Lazy = []string{"chunk.js"}
		got := checkReferences(out, base)
		want(t, got.OK, false)
		want(t, slices.Sorted(slices.Values(got.Details)), slices.Sorted(slices.Values([]string{
			"a b.png refers to chunk.js", "assets/a.css refers to gone.css",
			"docs/index.html refers to " + prefix + "gone.ico", "docs/index.html refers to " + prefix + "gone.png",
			"docs/index.html refers to attribute.png", "docs/index.html refers to inline.png",
		})))
	}
	outsideBase := outputOf(t, map[string]string{"a.png": "", "index.html": "<img src=/a.png>"})
	want(t, checkReferences(outsideBase, "/app/").OK, false)
}

func TestReferencesInScripts(t *testing.T) {
	out := outputOf(t, map[string]string{"assets/here.png": "", "assets/a.js": `f(() => new URL("./gone.png", import.meta.url).href,
		new URL("here.png", import.meta.url), new URL(".", import.meta.url), new URL("/api/a.json", import.meta.url),
		new URL("b.png", location.href), new URL(name, import.meta.url), 'new URL("text.png", import.meta.url)')`})
	want(t, checkReferences(out, "/").Details, []string{"assets/a.js refers to ./gone.png"})
}

func TestWhatLooksLikeASecret(t *testing.T) {
	for line, isSecret := range map[string]bool{
		"API_KEY=abc123def": true, "DB_PASSWORD=correct horse": true, "X=sk_live_abcdefgh": true, "SESSION_SECRET=keyboardcat!": true,
		"DATABASE_URL=postgres://me:pw@db/app": true, "HOOK=https://a.test/?token=1": true, "OTHER=9f8A7b6C5d4E3f2G1h0IjKlM": true,
		"PORT=3000": false, "API_KEY=short": false, "DB_PASSWORD=password": false, "AUTH_URL=https://login.test/oauth": false,
		"NODE_ENV=production": false, "AUTHOR=Ada Lovelace": false, "TITLE=my-long-application-name-2": false,
		"GIT_SHA=9f8a7b6c5d4e3f2a1b0c9f8a7b6c": false, "STRIPE_PUBLIC_KEY=pk_live_9f8A7b6C5d": false, "TOKEN_PATH=/oauth/token": false,
	} {
		name, value, _ := strings.Cut(line, "=")
		if got := FindSecrets(map[string]string{name: value}) != nil; got != isSecret {
			t.Errorf("%s: a secret is %v, want %v", line, got, isSecret)
		}
	}
}

func TestSecretsAreFoundInAnyFormAndNeverShown(t *testing.T) {
	for _, value := range []string{"hunter2-hunter2", `hunter2"'\é€😀<&${x}`, "hunter2\nline two"} {
		quoted, _ := json.Marshal(value)
		files := map[string]string{
			"a.js":     string(api.Transform("f("+string(quoted)+")", api.TransformOptions{MinifySyntax: true}).Code),
			"clean.js": "hunter2", "page.html": `<img src="/x?k=` + formsOf(value)[2] + `">`,
		}
		for _, pad := range []string{"1", "12", "123"} {
			files[pad+".txt"] = base64.StdEncoding.EncodeToString([]byte(pad + value + "rest"))
		}
		report := Run(outputOf(t, files), Rules{Base: "/", Secrets: FindSecrets(map[string]string{"TOKEN": value})})
		want(t, report.Checks[0].Details, []string{"page.html refers to /x?k=[TOKEN]"})
		want(t, report.Checks[1].Details, []string{"the value of TOKEN is in 1.txt, 12.txt, 123.txt, a.js, page.html"})
		if shown, _ := json.Marshal(report); report.OK || strings.Contains(string(shown), "hunter2") {
			t.Errorf("the report is %s", shown)
		}
	}
}

func TestFramesShowNoPieceOfASecret(t *testing.T) {
	secrets := FindSecrets(map[string]string{"TOKEN": "hunter2-hunter3-hunter4"})
	want(t, secrets.Mask(`r3-hunter4" + é + "hunter2-h`), `**********" + é + "*********`)
}

func TestDuplicatesCountOnlyCodeInTheOutput(t *testing.T) {
	out := outputOf(t, map[string]string{"a.js": ""})
	out.Modules = map[string]*build.Module{
		"x1": {Package: &build.Package{Name: "x", Version: "1.0.0", Dir: "a/x"}}, "x2": {Package: &build.Package{Name: "x", Version: "2.0.0", Dir: "b/x"}},
	}
	out.Files[0].Modules = map[string]int{"x1": 5, "x2": 0}
	want(t, checkDuplicates(out).Warning, false)
	out.Files[0].Modules["x2"] = 7
	got := checkDuplicates(out)
	want(t, []bool{got.OK, got.Warning}, []bool{true, true})
	want(t, got.Details, []string{"x@1.0.0 from a/x: 5 B raw", "x@2.0.0 from b/x: 7 B raw"})
}

func TestChainsAreShortestAndEndInCycles(t *testing.T) {
	want(t, nearestImporters(map[string]*build.Module{
		"main": {}, "a": {Importers: []string{"b", "main"}}, "b": {Importers: []string{"a"}}, "c": {Importers: []string{"b", "main"}},
	}), map[string]string{"a": "main", "b": "a", "c": "main"})
}

func TestMarkdownKeepsNamesInTheirCells(t *testing.T) {
	report := Report{Files: []File{{Path: "a|`b.js", Bytes: 1, Gzip: 2}}}
	if text := report.Markdown(); !strings.Contains(text, "| `` a\\|`b.js `` | 1 B | 2 B |") {
		t.Error(text)
	}
}
