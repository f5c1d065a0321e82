package resolve

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"devserver/internal/disk"
)

// Package is what a package.json says. It is immutable.
type Package struct {
	Dir     string
	Name    string
	Version string
	// IsModule is set by "type": "module".
	IsModule bool
	// Pure is set by "sideEffects": false.
	Pure bool
	// Effects is not nil when "sideEffects" lists the files that have them.
	Effects []string

	mains   map[string]string // fields that name an entry file
	browser map[string]string // the object form of "browser"; "" turns a module off
	exports *target
	imports *target
	peers   map[string]struct{ Optional bool }
	err     error
}

// PackageOf returns the nearest package.json at or above dir, or nil.
func (r *Resolver) PackageOf(dir string) *Package {
	if pkg, ok := r.packages.Load(dir); ok {
		return pkg.(*Package)
	}
	var pkg *Package
	path := filepath.Join(dir, "package.json")
	if kind, _ := r.disk.Probe(path); kind == disk.File {
		r.disk.Find(path)
		if pkg = readPackage(path); pkg.err != nil && !disk.InPackage(path) {
			r.warnOnce("%s is damaged, so its settings are ignored: %v", disk.Shown(r.config.Root, path), pkg.err)
		}
	} else if parent := filepath.Dir(dir); parent != dir && filepath.Base(dir) != "node_modules" {
		pkg = r.PackageOf(parent)
	}
	stored, _ := r.packages.LoadOrStore(dir, pkg)
	return stored.(*Package)
}

// packageIn returns the package whose package.json is in dir itself, or nil.
func (r *Resolver) packageIn(dir string) *Package {
	if kind, real := r.disk.Probe(dir); kind == disk.Folder {
		if r.config.Resolve.PreserveSymlinks {
			real = dir
		}
		if pkg := r.PackageOf(real); pkg != nil && pkg.Dir == real {
			return pkg
		}
	}
	return nil
}

// Installed returns the package of that name as seen from dir, or nil.
func (r *Resolver) Installed(name, dir string) *Package {
	if folder, ok := r.packageFolder(name, dir); ok {
		return r.packageIn(folder)
	}
	return nil
}

func (r *Resolver) packageFolder(name, dir string) (string, bool) {
	if slices.Contains(r.config.Resolve.Dedupe, name) {
		if folder, ok := r.nearestFolder(name, r.config.Root); ok {
			return folder, true
		}
	}
	return r.nearestFolder(name, dir)
}

func (r *Resolver) nearestFolder(name, dir string) (string, bool) {
	for ancestor := range disk.Ancestors(dir) {
		modules := filepath.Join(ancestor, "node_modules")
		if kind, _ := r.disk.Probe(modules); kind != disk.Folder {
			continue
		}
		if kind, real := r.find(filepath.Join(modules, name)); kind == disk.Folder {
			return real, true
		}
	}
	return "", false
}

// readPackage ignores fields of an unexpected type: published packages have them.
func readPackage(path string) *Package {
	pkg := &Package{Dir: filepath.Dir(path), mains: map[string]string{}}
	var fields map[string]json.RawMessage
	text, err := disk.ReadText(path)
	if err == nil {
		err = json.Unmarshal([]byte(text), &fields)
	}
	pkg.err = err
	for name, raw := range fields {
		var value string
		if raw[0] == '"' && json.Unmarshal(raw, &value) == nil {
			pkg.mains[name] = value
		}
	}
	pkg.Name, pkg.Version = pkg.mains["name"], pkg.mains["version"]
	pkg.IsModule = pkg.mains["type"] == "module"
	pkg.Pure = string(fields["sideEffects"]) == "false"
	_ = json.Unmarshal(fields["sideEffects"], &pkg.Effects)
	pkg.exports, pkg.imports = parseTarget(fields["exports"]), parseTarget(fields["imports"])
	_ = json.Unmarshal(fields["peerDependenciesMeta"], &pkg.peers)

	var browser map[string]any
	if json.Unmarshal(fields["browser"], &browser) == nil && len(browser) > 0 {
		pkg.browser = map[string]string{}
		for from, to := range browser {
			if replacement, ok := to.(string); ok || to == false {
				pkg.browser[from] = replacement
			}
		}
		pkg.mains["browser"] = pkg.browser["."]
	}
	return pkg
}

func (s *search) bareSpecifier(specifier, dir string) (Result, bool) {
	own := s.PackageOf(dir)
	if own != nil {
		if strings.HasPrefix(specifier, "#") {
			return s.mapped(own, "imports", own.imports, specifier)
		}
		if replacement, ok := own.browser[specifier]; ok && replacement != specifier && s.usesBrowserField() {
			if replacement == "" {
				return Result{Form: Empty, Path: specifier}, true
			}
			if !IsBare(replacement) {
				return s.path(replacement, own.Dir)
			}
			specifier = replacement
		}
	}
	name, subpath := splitPackage(specifier)
	if own != nil && own.Name == name && own.exports != nil {
		return s.mapped(own, "exports", own.exports, subpath)
	}
	return s.installed(name, subpath, dir)
}

func (s *search) installed(name, subpath, dir string) (Result, bool) {
	folder, ok := s.packageFolder(name, dir)
	if !ok {
		if len(s.tried) == 0 {
			s.cause = fmt.Sprintf("The package %q is not installed. Add it with: npm install %s", name, name)
		}
		return Result{}, false
	}
	s.noteCopy(name, folder)
	pkg := s.packageIn(folder)
	if pkg != nil && pkg.err != nil {
		s.cause = fmt.Sprintf("%s is damaged: %v", s.manifest(pkg), pkg.err)
		return Result{}, false
	}
	if pkg != nil && pkg.exports != nil {
		return s.mapped(pkg, "exports", pkg.exports, subpath)
	}
	return s.path(subpath, folder)
}

// mapped resolves a key of a package's "exports" or "imports".
func (s *search) mapped(pkg *Package, field string, table *target, key string) (Result, bool) {
	mapped, ok := table.lookup(key, s.matches)
	switch {
	case !ok:
		s.cause = fmt.Sprintf("The %q of %s have no entry for %q that applies to a browser", field, s.manifest(pkg), key)
		return Result{}, false
	case IsBare(mapped):
		name, subpath := splitPackage(mapped)
		return s.installed(name, subpath, pkg.Dir)
	}
	file, ok := s.fileOrFolder(filepath.Join(pkg.Dir, mapped))
	return Result{Path: file}, ok
}

func (s *search) matches(condition string) bool {
	switch condition {
	case "default":
		return true
	case "import":
		return s.kind != Require && s.kind != extends
	case "require":
		return s.kind == Require || s.kind == extends
	case "style":
		return s.kind == Style
	}
	return s.config.Resolve.Conditions[condition]
}

func (s *search) manifest(pkg *Package) string {
	return disk.Shown(s.config.Root, filepath.Join(pkg.Dir, "package.json"))
}

func (s *search) mainFile(pkg *Package) (string, bool) {
	fields := s.config.Resolve.MainFields
	if s.kind == Style {
		fields = []string{"style", "main"}
	}
	if s.kind == extends {
		fields = []string{"tsconfig"}
	}
	for _, field := range fields {
		entry := pkg.mains[field]
		if entry == "" {
			continue
		}
		path := filepath.Join(pkg.Dir, entry)
		file, ok := s.file(path)
		if !ok {
			file, ok = s.index(path)
		}
		if ok {
			return file, true
		}
	}
	return "", false
}

func (s *search) usesBrowserField() bool {
	return slices.Contains(s.config.Resolve.MainFields, "browser")
}

// browserFile applies the "browser" field of a file's package to it.
func (s *search) browserFile(file, specifier string) (Result, bool) {
	if result, ok := s.browserReplacement(file, filepath.Dir(file), filepath.Base(specifier) != filepath.Base(file)); ok {
		return result, true
	}
	return Result{Path: file}, true
}

// browserReplacement finds what the "browser" field of dir's package puts in a file's place.
// A key without an extension is only for a short specifier, so a replacement can import the original in full.
func (s *search) browserReplacement(file, dir string, isShort bool) (Result, bool) {
	pkg := s.PackageOf(dir)
	if pkg == nil || pkg.browser == nil || !s.usesBrowserField() {
		return Result{}, false
	}
	path := disk.Shown(pkg.Dir, file)
	keys := []string{"./" + path, path, "./" + path + ".js"}
	if stem := strings.TrimSuffix(path, filepath.Ext(path)); isShort {
		keys = append(keys, "./"+stem, "./"+strings.TrimSuffix(stem, "/index"))
	}
	for _, key := range keys {
		replacement, ok := pkg.browser[key]
		switch {
		case !ok:
		case replacement == "":
			return Result{Form: Empty, Path: key}, true
		default:
			if replaced, ok := s.fileOrFolder(filepath.Join(pkg.Dir, replacement)); ok {
				return Result{Path: replaced}, true
			}
		}
	}
	return Result{}, false
}

// splitPackage cuts "@scope/name/file" into "@scope/name" and "./file".
func splitPackage(specifier string) (name, subpath string) {
	start := 0
	if strings.HasPrefix(specifier, "@") {
		start = strings.IndexByte(specifier, '/') + 1
	}
	if i := strings.IndexByte(specifier[start:], '/'); i >= 0 {
		return specifier[:start+i], strings.TrimSuffix("."+specifier[start+i:], "/")
	}
	return specifier, "."
}
