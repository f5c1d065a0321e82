package config

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"

	"devserver/internal/disk"
)

func readManifest(file string, into any) bool {
	text, err := disk.ReadText(file)
	return err == nil && json.Unmarshal([]byte(text), into) == nil
}

// dependsOn reports whether a package.json at or above root lists the package.
func dependsOn(root, name string) bool {
	for dir := range disk.Ancestors(root) {
		var manifest struct{ Dependencies, DevDependencies, PeerDependencies map[string]any }
		if !readManifest(filepath.Join(dir, "package.json"), &manifest) {
			continue
		}
		if manifest.Dependencies[name] != nil || manifest.DevDependencies[name] != nil || manifest.PeerDependencies[name] != nil {
			return true
		}
	}
	return false
}

// workspaceOf returns the top of the monorepo that holds root, or else of its package.
func workspaceOf(root string) string {
	nearest := ""
	for dir := range disk.Ancestors(root) {
		var npm struct{ Workspaces any }
		var deno struct{ Workspace any }
		if readManifest(filepath.Join(dir, "package.json"), &npm) && nearest == "" {
			nearest = dir
		}
		readManifest(filepath.Join(dir, "deno.json"), &deno)
		if npm.Workspaces != nil || deno.Workspace != nil || slices.ContainsFunc([]string{"pnpm-workspace.yaml", "lerna.json"}, func(name string) bool {
			_, err := os.Stat(filepath.Join(dir, name))
			return err == nil
		}) {
			return dir
		}
	}
	if nearest == "" {
		return root
	}
	return nearest
}

// isCommonJS follows Node's rule. It decides whether packages are required or
// imported, and so which of their builds the config gets, and what their default export is.
func isCommonJS(file string) bool {
	if ext := filepath.Ext(file); ext != ".js" && ext != ".ts" {
		return ext == ".cjs" || ext == ".cts"
	}
	for dir := range disk.Ancestors(filepath.Dir(file)) {
		if text, err := disk.ReadText(filepath.Join(dir, "package.json")); err == nil {
			var manifest struct{ Type string }
			return json.Unmarshal([]byte(text), &manifest) != nil || manifest.Type != "module"
		}
	}
	return true
}
