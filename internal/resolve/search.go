package resolve

import (
	"net/url"
	"path/filepath"
	"strings"

	"devserver/internal/disk"
)

// search is the state of one Resolve call.
type search struct {
	*Resolver
	kind   Kind
	tried  []string // paths that were looked at and held nothing
	missed []string // the candidates of a tsconfig that held nothing
	cause  string   // a better explanation than the list of paths, if there is one
	err    error    // a broken tsconfig, without which there is no telling what the specifier means
}

func (s *search) specifier(specifier, dir string) (Result, bool) {
	if IsBare(specifier) && (s.kind == Style || s.kind == URL) { // to CSS and HTML, "a.png" is a relative URL
		if result, ok := s.path(specifier, dir); ok {
			return result, true
		}
		if rest, ok := strings.CutPrefix(specifier, "~"); ok && !strings.HasPrefix(rest, "/") {
			specifier = s.Alias(rest)
		}
	}
	if IsBare(specifier) {
		return s.named(specifier, dir)
	}
	return s.path(specifier, dir)
}

// named resolves a bare specifier.
func (s *search) named(specifier, dir string) (Result, bool) {
	paths := &s.config.Resolve.Paths
	if paths.First {
		if result, ok := s.byPaths(specifier, dir); ok {
			return result, true
		}
	}
	if result, ok := s.bareSpecifier(specifier, dir); ok {
		return result, true
	}
	if !paths.First && !paths.Off {
		if result, ok := s.byPaths(specifier, dir); ok {
			return result, true
		}
	}
	return s.absent(specifier, dir)
}

// path resolves a relative or absolute specifier, as written or else with its
// percent escapes decoded.
func (s *search) path(specifier, dir string) (Result, bool) {
	file, ok := s.locate(specifier, dir)
	if !ok && strings.Contains(specifier, "%") {
		if decoded, err := url.PathUnescape(specifier); err == nil {
			file, ok = s.locate(decoded, dir)
		}
	}
	if !ok && isRelative(specifier) { // a package need not ship a file that it replaces
		return s.browserReplacement(filepath.Join(dir, specifier), dir, false)
	}
	if !ok {
		return Result{}, false
	}
	return s.browserFile(file, specifier)
}

func (s *search) locate(specifier, dir string) (string, bool) {
	if last := specifier[strings.LastIndexByte(specifier, '/')+1:]; isRelative(specifier) && (last == "" || isRelative(last)) {
		return s.folder(filepath.Join(dir, specifier))
	}
	if strings.HasPrefix(specifier, s.config.Root) && strings.Count(s.config.Root, "/") > 1 { // as aliases give it; "/app" may be a URL too
		if file, ok := s.fileOrFolder(filepath.Clean(specifier)); ok || disk.Within(s.config.Root, specifier) {
			return file, ok
		}
	}
	if strings.HasPrefix(specifier, "/") { // from the root, as a URL would be
		if s.config.PublicDir != "" && s.kind != Require {
			if kind, real := s.disk.Find(filepath.Join(s.config.PublicDir, specifier)); kind == disk.File {
				return real, true
			}
		}
		if file, ok := s.fileOrFolder(filepath.Join(s.config.Root, specifier)); ok || !filepath.IsAbs(specifier) {
			return file, ok
		}
		if kind, _ := s.disk.Probe(filepath.Dir(specifier)); kind == disk.Missing || strings.Count(specifier, "/") == 1 {
			return "", false
		}
	}
	if filepath.IsAbs(specifier) {
		return s.fileOrFolder(filepath.Clean(specifier))
	}
	return s.fileOrFolder(filepath.Join(dir, specifier))
}

func (s *search) fileOrFolder(path string) (string, bool) {
	if file, ok := s.file(path); ok {
		return file, true
	}
	if kind, _ := s.disk.Find(path); kind == disk.Folder {
		return s.folder(path)
	}
	s.tried = append(s.tried, path)
	return "", false
}

// typeScriptSources lists the files that TypeScript lets an import name by the
// extension of their output.
var typeScriptSources = map[string][]string{
	".js": {".ts", ".tsx"}, ".jsx": {".tsx"}, ".mjs": {".mts"}, ".cjs": {".cts"},
}

func (s *search) file(path string) (string, bool) {
	if kind, real := s.find(path); kind == disk.File {
		return real, true
	}
	ext := filepath.Ext(path)
	if file, ok := s.withExtension(strings.TrimSuffix(path, ext), typeScriptSources[ext]); ok {
		return file, true
	}
	return s.withExtension(path, s.extensions())
}

func (s *search) withExtension(stem string, extensions []string) (string, bool) {
	for _, ext := range extensions {
		if kind, real := s.find(stem + ext); kind == disk.File {
			return real, true
		}
	}
	return "", false
}

func (s *search) extensions() []string {
	switch s.kind {
	case Style:
		return []string{".css"}
	case extends:
		return []string{".json"}
	case URL:
		return nil
	}
	return s.config.Resolve.Extensions
}

func (s *search) folder(dir string) (string, bool) {
	if s.kind == URL { // a link to "/" means the page there, not the "main" of package.json
		s.tried = append(s.tried, dir)
		return "", false
	}
	if pkg := s.packageIn(dir); pkg != nil {
		if file, ok := s.mainFile(pkg); ok {
			return file, true
		}
	}
	return s.index(dir)
}

func (s *search) index(dir string) (string, bool) {
	path := filepath.Join(dir, "index")
	if s.kind == extends {
		path = filepath.Join(dir, "tsconfig")
	}
	file, ok := s.withExtension(path, s.extensions())
	if !ok {
		s.tried = append(s.tried, path)
	}
	return file, ok
}
