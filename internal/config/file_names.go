package config

import (
	"path"
	"strings"
)

// NamePattern is the name of an output file in AssetsDir, with placeholders such as [name].
type NamePattern string

// DefaultNames is the pattern of a file for which the config gives none.
const DefaultNames NamePattern = "[name]-[hash][extname]"

// FileNames are the patterns of rollupOptions.output. One that is not set is empty.
type FileNames struct{ Entry, Chunk, Asset NamePattern }

// HasHash reports whether a name changes with the content.
func (p NamePattern) HasHash() bool { return strings.Contains(string(p), "[hash]") }

// Fill replaces the placeholders. The extension has its dot.
func (p NamePattern) Fill(name, hash, extension string) string {
	return strings.NewReplacer("[name]", name, "[hash]", hash, "[extname]", extension, "[ext]", strings.TrimPrefix(extension, ".")).Replace(string(p))
}

// readFileNames takes the patterns that keep all files in one folder, since they name each other as neighbours.
func readFileNames(b *BuildOptions, output value) {
	settings := []value{output.get("entryFileNames"), output.get("chunkFileNames"), output.get("assetFileNames")}
	given := make([]string, len(settings))
	for i, setting := range settings {
		if setting.kind() == "string" {
			given[i] = belowOutDir(setting, "")
		}
	}
	folder, isShared := path.Dir(given[0]), true
	for _, pattern := range given {
		isShared = isShared && pattern != "" && path.Dir(pattern) == folder
	}
	if isShared && !strings.Contains(folder, "[") {
		if b.AssetsDir = folder; folder == "." {
			b.AssetsDir = ""
		}
	}
	for i, target := range []*NamePattern{&b.Names.Entry, &b.Names.Chunk, &b.Names.Asset} {
		setting, pattern := settings[i], NamePattern(strings.ReplaceAll(path.Base(given[i]), "[hash:8]", "[hash]"))
		switch {
		case !setting.isSet():
		case given[i] == "":
			setting.warn("is ignored, since only a pattern in a string is supported")
		case path.Dir(given[i]) != path.Clean(b.AssetsDir):
			setting.warn("is ignored, since scripts, styles and assets share one folder: build.assetsDir, or one that all three patterns name")
		case strings.ContainsAny(pattern.Fill("", "", ""), "[]#?%\"'\\ "):
			setting.warn("is ignored, since it has a character that a URL must escape, or a placeholder other than [name], [hash], [ext] and [extname]")
		default:
			if *target = pattern; target == &b.Names.Asset && !pattern.HasHash() {
				setting.warn("has no [hash], so only stylesheets follow it; other assets keep their hash")
			}
		}
	}
}
