package resolve

import (
	"strings"
	"testing"

	"devserver/internal/config"
	"devserver/internal/diagnostic"
	"devserver/internal/disk"
	"devserver/internal/disk/disktest"
)

// example is a specifier in a file of the root, and its file. A want that
// starts with "!" is a part of the error.
type example struct {
	kind            Kind
	specifier, want string
}

func check(t *testing.T, files disktest.Files, examples []example) {
	t.Helper()
	cfg, err := config.Load(t.Context(), config.Flags{Dir: disktest.Tree(t, files)})
	if err != nil {
		t.Fatal(err)
	}
	resolver := New(cfg, disk.NewCache(cfg.Root, nil))
	for _, e := range examples {
		result, err := resolver.Resolve(e.specifier, cfg.Root, e.kind)
		got := map[Form]string{File: disk.Shown(cfg.Root, result.Path) + result.Query, External: "external", Empty: "empty"}[result.Form]
		if err != nil {
			got = "!" + strings.Join(diagnostic.FromSpan(err, "", "", diagnostic.Span{})[0].Notes, "\n")
		}
		if part, fails := strings.CutPrefix(e.want, "!"); got != e.want && (!fails || err == nil || !strings.Contains(got, part)) {
			t.Errorf("%s (kind %d): %q, want %q", e.specifier, e.kind, got, e.want)
		}
	}
}

func TestPaths(t *testing.T) {
	check(t, disktest.Files{
		"a.js": "", "a.ts": "", "b.tsx": "", "b/index.js": "", "c.d/index.ts": "", "user.model.ts": "", "a b.png": "",
		"link.js": "-> a.js", "public/p.png": "", "s.css": "", "package.json": `{"main": "a.js"}`,
	}, []example{
		{Import, "./a", "a.js"},
		{Import, "/a.ts?x=1", "a.ts?x=1"},
		{Import, "./b", "b.tsx"},
		{Import, "./b/", "b/index.js"},
		{Import, "./b.js", "b.tsx"},
		{Import, "./c.d", "c.d/index.ts"},
		{Import, "./user.model", "user.model.ts"},
		{Import, "./link.js", "a.js"},
		{Import, "https://example.test/a.js", "external"},
		{Import, "./none", "!Tried none with .mjs, .js"},
		{Import, "./B.tsx", "!letter case differs from that of b.tsx"},
		{Style, "s", "s.css"},
		{URL, "a%20b.png", "a b.png"},
		{Import, "file:///a%20b.png?url", "a b.png?url"},
		{URL, "/p.png", "public/p.png"},
		{URL, "./a", "!Tried a"},
		{URL, "/", "!Tried ."},
	})
}

func TestExportsAndImports(t *testing.T) {
	check(t, disktest.Files{
		"package.json": `{"name": "app", "exports": {"./own": "./own.js"}, "imports": {"#own": {"browser": "./own.js"}, "#p/*": "p/x/*"}}`,
		"own.js":       "",
		"node_modules/p/package.json": `{"main": "r.js", "exports": {
			".": {"types": "./no", "style": "./s.css", "node": "./no", "import": "./i.js", "default": "./r.js"},
			"./order": {"default": "./r.js", "import": "./i.js"},
			"./nested": {"browser": {"worker": "./no"}, "default": ["./i.js", "./r.js"]},
			"./x/*": "./dist/*.js", "./x/*.css": "./*.css", "./x/hidden": null}}`,
		"node_modules/p/i.js": "", "node_modules/p/r.js": "", "node_modules/p/s.css": "",
		"node_modules/p/dist/a/b.js": "", "node_modules/p/dist/hidden.js": "",
	}, []example{
		{Import, "p", "node_modules/p/i.js"},
		{Require, "p", "node_modules/p/r.js"},
		{Style, "p", "node_modules/p/s.css"},
		{Import, "p/order", "node_modules/p/r.js"},
		{Import, "p/nested", "node_modules/p/i.js"},
		{Import, "p/x/a/b", "node_modules/p/dist/a/b.js"},
		{Import, "p/x/s.css?inline", "node_modules/p/s.css?inline"},
		{Import, "p/x/hidden", `!no entry for "./x/hidden"`},
		{Import, "p/x/../i", "!no entry"},
		{Import, "p/i.js", `!"exports" of node_modules/p/package.json`},
		{Import, "app/own", "own.js"},
		{Import, "#own", "own.js"},
		{Import, "#p/a/b", "node_modules/p/dist/a/b.js"},
		{Import, "#none", `!"imports" of package.json`},
	})
}

func TestMainFields(t *testing.T) {
	check(t, disktest.Files{
		"package.json": `{"browser": {"off": false, "swapped": "bare", "./server.js": "./web.js", "./unshipped.js": "./web.js", "./short": "./web.js"}}`,
		"server.js":    "", "web.js": "", "short.js": "",

		"node_modules/bare/index.js":     "",
		"node_modules/@s/p/package.json": `{"module": "gone.js", "main": "lib"}`, "node_modules/@s/p/lib/index.js": "",
		"node_modules/umd/package.json": `{"browser": "umd.js", "module": "esm.js"}`,
		"node_modules/umd/umd.js":       "", "node_modules/umd/esm.js": "",
		"node_modules/web/package.json": `{"browser": {".": "web.js"}, "module": "esm.js"}`,
		"node_modules/web/web.js":       "", "node_modules/web/esm.js": "",
		"node_modules/damaged/package.json": `{`,
	}, []example{
		{Import, "bare", "node_modules/bare/index.js"},
		{Import, "@s/p", "node_modules/@s/p/lib/index.js"},
		{Import, "@s/p/lib", "node_modules/@s/p/lib/index.js"},
		{Import, "umd", "node_modules/umd/umd.js"},
		{Import, "web", "node_modules/web/web.js"},
		{Import, "off", "empty"},
		{Import, "swapped", "node_modules/bare/index.js"},
		{Import, "./server", "web.js"},
		{Import, "./short", "web.js"},
		{Import, "./short.js", "short.js"},
		{Import, "./unshipped", "web.js"},
		{Import, "./unshipped.js", "web.js"},
		{Import, "damaged", "!node_modules/damaged/package.json is damaged"},
		{Import, "@s/none/file", "!npm install @s/none"},
	})
}
