// Package disktest writes the small file trees that tests start from.
package disktest

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// Files maps a path to its content. A content of "-> target" makes a symlink.
type Files map[string]string

// Tree writes files into a new temporary folder, and returns its real path.
func Tree(t *testing.T, files Files) string {
	t.Helper()
	root, err := filepath.EvalSymlinks(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	Write(t, root, files)
	return root
}

// Write adds files under root, or replaces them.
func Write(t *testing.T, root string, files Files) {
	t.Helper()
	for name, content := range files {
		path := filepath.Join(root, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		var err error
		if target, isLink := strings.CutPrefix(content, "-> "); isLink {
			_ = os.Remove(path) // there may be none to replace
			err = os.Symlink(target, path)
		} else {
			err = os.WriteFile(path, []byte(content), 0o644)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
}
