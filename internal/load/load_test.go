package load

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"devserver/internal/config"
	"devserver/internal/disk"
	"devserver/internal/disk/disktest"
	"devserver/internal/resolve"
)

func newLoader(t *testing.T, files disktest.Files) *Loader {
	t.Helper()
	cfg, err := config.Load(t.Context(), config.Flags{Dir: disktest.Tree(t, files)})
	if err != nil {
		t.Fatal(err)
	}
	cache := disk.NewCache(cfg.Root, nil)
	return New(cfg, cache, resolve.New(cfg, cache))
}

func loadFrom(t *testing.T, files disktest.Files, name, query string) (*Loader, *Source, error) {
	t.Helper()
	loader := newLoader(t, files)
	source, err := loader.Load(Key{File: filepath.Join(loader.config.Root, name), Query: query})
	return loader, source, err
}

func TestWhatAFileStandsFor(t *testing.T) {
	for _, c := range []struct{ name, query, text, want string }{
		{"src/a b.PNG", "", "", `export default "/src/a%20b.PNG"`},
		{"src/a.css", "", `a{x:url(i.svg?v#id) url(/p.svg) url(later.svg) url(data:,a)}`, `a{x:url("/src/i.svg?v#id") url(/p.svg) url("/src/later.svg") url(data:,a)}`},
		{"src/a.css", "", `a{x:url(i.svg?inline#id) url(a.pem?inline)}`, `a{x:url("data:image/svg+xml;base64,#id") url("/src/a.pem")}`},
		{"src/a.css", "", `a{x:url(../static/p.svg)}`, `a{x:url("/p.svg")}`},
		{"src/a.css", "", `@import "/api/theme.css";`, `src/a.css:1:9: Cannot resolve "/api/theme.css"`},
		{"static/a.css", SheetQuery, `@import "/api/theme.css";a{`, "@import url(\"/api/theme.css\");\na{"},
		{"src/a.html", PageQuery, `<link rel=home href=/><link rel=next href=two/><img src=i.svg>`, `<link rel=home href=/><link rel="next" href="/src/two/"><img src="/src/i.svg">`},
		{"src/a.html", PageQuery, `<p style="x:url(i.svg)">`, `<p style="x:url(&#34;/src/i.svg&#34;)">`},
		{"a.html", PageQuery, "\n<style>a{</style>", `a.html:2:9: This "{" is never closed`},
		{"a.html", PageQuery, "\n <script type=module src=/none.ts></script>", `a.html:2:2: Cannot resolve "/none.ts"`},
		{"a.html", scriptQuery + "0", "\n<script type=module>run()</script>", "\n" + strings.Repeat(" ", 20) + "run()"},
		{"a.xyz", "", "", `a.xyz: .xyz files cannot be imported as code: add "?raw" or "?url" to the import, or list them in assetsInclude`},
	} {
		_, source, err := loadFrom(t, disktest.Files{
			"package.json": `{"main": "main.js"}`, "main.js": "", "src/i.svg": "", "src/a.pem": "", "public": "-> static", "static/p.svg": "", c.name: c.text,
		}, c.name, c.query)
		got := source.Script.Text + source.CSS
		if err != nil {
			got = err.Error()
		} else if source.Page != nil {
			got = source.Page.Document.Render("")
		}
		if got != c.want {
			t.Errorf("%s %s\n got %s\nwant %s", c.name, c.text, got, c.want)
		}
	}
}

func TestABrokenSourceStillNamesItsFiles(t *testing.T) {
	loader, source, err := loadFrom(t, disktest.Files{"a.css": `@import "b.css";`, "b.css": `b{x:url(c.png)`, "c.png": ""}, "a.css", "")
	var got []string
	for _, file := range source.Files {
		got = append(got, loader.Shown(file))
	}
	if err == nil || !slices.Equal(got, []string{"b.css", "c.png"}) {
		t.Errorf("files %q, error %v", got, err)
	}
}

func TestAMissingPeerNamesTheProjectsPackageManager(t *testing.T) {
	for lockFile, want := range map[string]string{"package-lock.json": "npm install extra", "pnpm-lock.yaml": "pnpm add extra", "yarn.lock": "yarn add extra"} {
		loader := newLoader(t, disktest.Files{lockFile: ""})
		source, err := loader.Load(absentKey(resolve.Result{Form: resolve.MissingPeer, Path: "extra", Importer: "kit"}))
		if err != nil || !strings.Contains(source.Script.Text, "Add it with: "+want) {
			t.Errorf("with %s: got %s, error %v", lockFile, source.Script.Text, err)
		}
	}
}
