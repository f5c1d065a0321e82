package server

import (
	"os"
	"path/filepath"
	"testing"
)

func FuzzLocate(f *testing.F) {
	dir := f.TempDir()
	must := func(err error) {
		if err != nil {
			f.Fatal(err)
		}
	}
	for name, text := range map[string]string{"app/a/b": "open", "app/.e": "secret", "app/k.pem": "secret", "app2/b": "secret", "b": "secret"} {
		must(os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o755))
		must(os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644))
	}
	for name, target := range map[string]string{"u": "..", "e": ".e", "l": "l"} {
		must(os.Symlink(target, filepath.Join(dir, "app", name)))
	}
	root := filepath.Join(dir, "app")
	if _, ok := locate(root, "/a/b"); !ok {
		f.Fatal("an open file is refused")
	}
	for _, seed := range []string{"/a/b", "/a/../.e", "/u/b", "/u/app/e", "/../app2/b", `/a\..\.e`, "/l/l", "/k.pem/.", "//b"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, urlPath string) {
		if file, ok := locate(root, urlPath); ok {
			if text, err := os.ReadFile(file); string(text) != "open" {
				t.Errorf("it leads to %s: %v", file, err)
			}
		}
	})
}
