package tsconfig

import (
	"path/filepath"
	"strings"
	"testing"

	"devserver/internal/disk"
	"devserver/internal/disk/disktest"
)

func finder(t *testing.T, files disktest.Files) (*Finder, string) {
	t.Helper()
	root := disktest.Tree(t, files)
	none := func(string, string) (string, bool) { return "", false }
	return NewFinder(Search{Root: root, Names: []string{"tsconfig.json"}, InPackage: none}, disk.NewCache(root, nil)), root
}

func TestCoverage(t *testing.T) {
	f, root := finder(t, disktest.Files{
		"tsconfig.json":       `{"files": [], "references": [{"path": "app.json"}, {"path": "./test.json"}, {"path": "."}]}`,
		"app.json":            `{"extends": ["./base/a", "./base/b.json"], "exclude": ["**/*.test.ts", "**/mocks"]}`,
		"base/a.json":         `{"include": ["nothing"]}`,
		"base/b.json":         `{"include": ["../src", "../lib"]}`,
		"test.json":           `{"include": ["src/**/*"], "files": ["setup.ts"]}`,
		"lib/tsconfig.json":   `{"include": ["own/*.ts"]}`,
		"empty/tsconfig.json": `// nothing`,
	})
	for file, want := range map[string]string{
		"src/a/b.ts": "app.json", "src/a/b.test.ts": "test.json", "src/mocks/a.ts": "test.json", "setup.ts": "test.json",
		"src2/a.ts": "tsconfig.json", "lib/own/a.ts": "lib/tsconfig.json", "lib/own/deep/a.ts": "app.json", "empty/a.ts": "empty/tsconfig.json",
	} {
		if c, err := f.ForFile(filepath.Join(root, file)); err != nil || disk.Shown(root, c.File) != want {
			t.Errorf("%s: %+v, %v; want %s", file, c, err, want)
		}
	}
	if c, _ := f.ForFile(filepath.Join(root, "node_modules/p/a.ts")); c != nil {
		t.Errorf("a package's file got %s", c.File)
	}
}

func TestCandidates(t *testing.T) {
	f, root := finder(t, disktest.Files{
		"tsconfig.json":  `{"extends": "./base/base.json"}`,
		"base/base.json": `{"compilerOptions": {"paths": {"*": ["any/*"], "@/*": ["../src/*"], "@/ui/*": ["ui/*", "t/*.d.ts"], "@/ui/x": ["x"]}}}`,
	})
	c, err := f.ForFolder(root)
	if err != nil {
		t.Fatal(err)
	}
	for specifier, want := range map[string]string{"a": "base/any/a", "@/a": "src/a", "@/ui/a": "base/ui/a", "@/ui/x": "base/x"} {
		if got, _ := c.Candidates(specifier); len(got) != 1 || disk.Shown(root, got[0]) != want {
			t.Errorf("%s: %q, want %s", specifier, got, want)
		}
	}
}

func TestFaultsHaveAPlace(t *testing.T) {
	for text, want := range map[string][2]string{
		`{"extends": "./back.json"}`:         {"back.json:2:13", "tsconfig.json → back.json → tsconfig.json"},
		`{"extends": "gone"}`:                {"tsconfig.json:1:13", `Cannot find "gone"`},
		`{"references": [{"path": "gone"}]}`: {"tsconfig.json:1:17", `Cannot find "gone"`},
		`{"compilerOptions": {"paths": []}}`: {"tsconfig.json:1:31", "Expected an object"},
		"{\n\"a\": 1 \"b\": 2}":              {"tsconfig.json:2:8", "Invalid JSON"},
		`{"a": `:                             {"tsconfig.json:1:", "Invalid JSON"},
		`[]`:                                 {"tsconfig.json:1:1", "Expected an object"},
	} {
		f, root := finder(t, disktest.Files{"tsconfig.json": text, "back.json": "{\n \"extends\": \"./tsconfig.json\"}"})
		_, err := f.ForFile(filepath.Join(root, "a.ts"))
		if err == nil || !strings.Contains(err.Error(), want[0]) || !strings.Contains(err.Error(), want[1]) {
			t.Errorf("%s: %v, want %q", text, err, want)
		}
	}
}
