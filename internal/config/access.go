package config

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"devserver/internal/disk"
)

// FS is server.fs: which files the browser may be given. Its methods take real paths.
type FS struct {
	// Allow holds the files and folders that are open. The root is always one.
	Allow  []string
	strict bool
	deny   []string // globs in lower case
	root   string
}

// Denies reports whether a file matches server.fs.deny, in any letter case.
func (f FS) Denies(file string) bool {
	return slices.ContainsFunc(f.deny, func(glob string) bool {
		return doublestar.MatchUnvalidated(glob, strings.ToLower(filepath.ToSlash(file)))
	})
}

// Allows reports whether a file that the app names lies where files may be served from.
func (f FS) Allows(file string) bool {
	return !f.strict || slices.ContainsFunc(f.Allow, func(dir string) bool { return disk.Within(dir, file) }) ||
		disk.InPackage(file) || f.inLinkedPackage(file)
}

// inLinkedPackage reports whether a file is in a package that is installed as a link.
func (f FS) inLinkedPackage(file string) bool {
	for dir := range disk.Ancestors(filepath.Dir(file)) {
		var manifest struct{ Name string }
		if !readManifest(filepath.Join(dir, "package.json"), &manifest) || manifest.Name == "" {
			continue
		}
		for above := range disk.Ancestors(f.root) {
			if realIfPresent(filepath.Join(above, "node_modules", manifest.Name)) == dir {
				return true
			}
		}
	}
	return false
}

func readFS(v value, root string) FS {
	v.ignore("cachedChecks")
	f := FS{Allow: []string{root}, strict: v.get("strict").flag(true), root: root}
	if !v.get("allow").isSet() {
		f.Allow = append(f.Allow, workspaceOf(root))
	}
	for _, path := range v.get("allow").texts(nil) {
		f.Allow = append(f.Allow, realIfPresent(absolute(root, path)))
	}
	for _, item := range v.get("deny").list() {
		glob := item.text("")
		if !doublestar.ValidatePattern(glob) {
			item.fail("is not a valid glob")
		}
		if !filepath.IsAbs(glob) {
			glob = "**/" + strings.TrimPrefix(glob, "./")
		}
		f.deny = append(f.deny, strings.ToLower(filepath.ToSlash(glob)))
	}
	return f
}
