package load

import (
	"encoding/json"
	"path"
	"path/filepath"
	"strings"

	"devserver/internal/disk"
	"devserver/internal/resolve"
)

// styleImport is an import that a compiler in the helper asks the server to find.
type styleImport struct {
	Specifier string `json:"specifier"`
	// Dirs are the importer's folder, then the load paths.
	Dirs     []string `json:"dirs"`
	Language string   `json:"language"` // "css", "sass" or "less"
}

// findStyle returns the file that an import names, or "".
func (l *Loader) findStyle(imp styleImport) string {
	specifier := strings.TrimPrefix(imp.Specifier, "pkg:")
	names := partialNames(specifier, imp.Language)
	for _, dir := range imp.Dirs {
		for _, name := range names {
			if !filepath.IsAbs(name) {
				name = filepath.Join(dir, name)
			}
			if kind, real := l.disk.Find(filepath.Clean(name)); kind == disk.File {
				return real
			}
		}
	}
	if entry := l.packageStyle(strings.TrimPrefix(specifier, "~"), imp.Dirs[0], imp.Language); entry != "" {
		return entry
	}
	names = append(names, specifier)
	if dir, base := path.Split(specifier); imp.Language == "sass" && dir != "" {
		names = append(names, dir+"_"+base) // a package's exports may add the extension
	}
	for _, name := range names {
		if key, err := l.Resolve(name, imp.Dirs[0], resolve.Style); err == nil && IsStyle(key.File) {
			return key.File
		}
	}
	return ""
}

// partialNames lists the files that a specifier may be short for.
func partialNames(specifier, language string) (names []string) {
	stems, extensions := []string{specifier}, []string{"." + language}
	if language == "sass" {
		dir, base := path.Split(specifier)
		stems, extensions = append(stems, dir+"_"+base), []string{".scss", ".sass", ".css"}
	}
	if IsStyle(specifier) {
		return stems
	}
	if language == "sass" {
		stems = append(stems, specifier+"/_index", specifier+"/index")
	}
	for _, stem := range stems {
		for _, ext := range extensions {
			names = append(names, stem+ext)
		}
	}
	return names
}

// packageStyle returns the entry that a package offers for a language, as a
// condition of its exports or as a field.
func (l *Loader) packageStyle(specifier, dir, language string) string {
	if language == "css" || !resolve.IsBare(specifier) {
		return ""
	}
	segments, length := strings.Split(specifier, "/"), 1
	if strings.HasPrefix(specifier, "@") {
		length = min(2, len(segments))
	}
	pkg := l.resolver.Installed(path.Join(segments[:length]...), dir)
	if pkg == nil {
		return ""
	}
	text, _ := disk.ReadText(filepath.Join(pkg.Dir, "package.json")) // without it, there is no entry
	var manifest map[string]any
	_ = json.Unmarshal([]byte(text), &manifest)
	exports, _ := manifest["exports"].(map[string]any)
	conditions, _ := exports[strings.Join(append([]string{"."}, segments[length:]...), "/")].(map[string]any)
	offers := []map[string]any{conditions}
	if length == len(segments) {
		offers = append(offers, exports, manifest)
	}
	for _, offer := range offers {
		if entry, ok := offer[language].(string); ok {
			if kind, real := l.disk.Find(filepath.Join(pkg.Dir, entry)); kind == disk.File {
				return real
			}
		}
	}
	return ""
}
