package disk

import (
	"iter"
	"path/filepath"
	"strings"
)

const separator = string(filepath.Separator)

// Within reports whether path is dir or lies under it. Both must be clean.
func Within(dir, path string) bool {
	rest, ok := strings.CutPrefix(path, dir)
	return ok && (rest == "" || rest[0] == filepath.Separator || strings.HasSuffix(dir, separator))
}

// InPackage reports whether path lies in an installed package. A workspace
// package does not: its real path has no node_modules in it.
func InPackage(path string) bool {
	return strings.Contains(path, separator+"node_modules"+separator)
}

// Ancestors yields dir and each folder above it.
func Ancestors(dir string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for current := dir; yield(current); {
			parent, name := split(current)
			if name == "" || parent == "" {
				return
			}
			current = parent
		}
	}
}

// Shown is path as messages give it: from root, with forward slashes.
func Shown(root, path string) string {
	if rel, err := filepath.Rel(root, path); err == nil {
		path = rel
	}
	return filepath.ToSlash(path)
}
