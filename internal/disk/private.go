package disk

import (
	"path/filepath"
	"slices"
	"strings"
)

var (
	secretExtensions = []string{".pem", ".key", ".crt", ".cer", ".der", ".p12", ".pfx"}
	// openDotFolders hold only what is meant to be served.
	openDotFolders = []string{".well-known", ".pnpm", ".bun"}
)

// IsPrivate reports whether a relative path leads to a dotfile, a key or a certificate.
func IsPrivate(relative string) bool {
	for name := range strings.SplitSeq(relative, string(filepath.Separator)) {
		if strings.HasPrefix(name, ".") && !slices.Contains(openDotFolders, name) {
			return true
		}
	}
	return slices.Contains(secretExtensions, strings.ToLower(filepath.Ext(relative)))
}

// IsPrivateFrom is IsPrivate for the way from root to a file, which may lie outside it.
// An installed package's files are never private.
func IsPrivateFrom(root, file string) bool {
	return !InPackage(file) && IsPrivate(filepath.FromSlash(strings.ReplaceAll(Shown(root, file), "../", "")))
}
