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
