package advice

import (
	"path/filepath"
	"strings"
	"testing"

	"devserver/internal/diagnostic"
	"devserver/internal/disk/disktest"
)

func TestOnPackages(t *testing.T) {
	t.Setenv("npm_config_user_agent", "")
	missing := func(name string) diagnostic.Diagnostic {
		return diagnostic.Diagnostic{File: "src/a.ts", Message: "No", Notes: []string{"It is not installed. Add it with: npm install " + name}}
	}
	list := diagnostic.List{missing("a"), {Message: "Other"}, missing("@s/b@7"), {Message: "It needs x. Install it: npm install -D x y"}, {Message: "Other"}}
	for _, c := range []struct{ file, text, install, add string }{
		{"README.md", "", "npm install", "npm install"},
		{"pnpm-lock.yaml", "", "pnpm install", "pnpm add"},
		{"app/yarn.lock", "", "yarn install", "yarn add"},
		{"package.json", `{"packageManager": "bun@1.2.0"}`, "bun install", "bun add"},
	} {
		root := disktest.Tree(t, disktest.Files{"app/package.json": `{"dependencies": {"a": "1"}, "devDependencies": {"@s/b": "1"}}`, c.file: c.text})
		var got []string
		for _, d := range OnPackages(filepath.Join(root, "app"), list) {
			got = append(append(got, d.Message), d.Notes...)
		}
		want := "No|It is not installed. Install the project's packages with: " + c.install + "|That also mends 1 more like this|Other|" +
			"It needs x. Install it: " + c.add + " -D x y|Other"
		if strings.Join(got, "|") != want {
			t.Errorf("with %s: %q", c.file, got)
		}
	}
}

func TestOnPage(t *testing.T) {
	root := disktest.Tree(t, disktest.Files{
		"mono/package.json": "", "mono/docs/index.html": "", "mono/node_modules/p/index.html": "", "mono/node_modules/p/package.json": "",
		"mono/apps/web/package.json": "", "mono/apps/web/index.html": "", "mono/apps/web/src/parts/a.ts": "",
		"mono/apps/old one/package.json": "", "mono/apps/old one/public/index.html": "", "mono/apps/old one/src/index.js": "",
		"bare/package.json": "", "bare/src/main.jsx": "", "bare/dist/index.html": "",
		"nested/package.json": "", "nested/client/index.html": "", "empty/notes.txt": "",
	})
	for dir, want := range map[string]string{
		"mono":                    "Run one of:\n  devserver \"apps/old one\"\n  devserver apps/web",
		"mono/apps/web/src/parts": "Run: devserver ../..",
		"mono/apps/old one":       `%PUBLIC_URL% from it, and add to its body: <script type="module" src="/src/index.js"></script>`,
		"bare":                    `Create index.html there, with this in its body: <script type="module" src="/src/main.jsx"></script>`,
		"nested":                  "Run: devserver client",
		"empty":                   "or name it: devserver path/to/app",
	} {
		t.Chdir(filepath.Join(root, dir))
		if got := strings.Join(OnPage(filepath.Join(root, dir), "devserver"), "\n"); !strings.HasSuffix(got, want) {
			t.Errorf("in %s: %s", dir, got)
		}
	}
}
