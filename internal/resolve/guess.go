package resolve

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"devserver/internal/advice"
	"devserver/internal/disk"
	"devserver/internal/suggest"
)

// guess returns a specifier that resolves and is within so many slips of this one, or "".
func (r *Resolver) guess(specifier string, from request, slips int) string {
	quiet := New(r.config, r.disk) // a guess must leave no warning and no remembered copy of a package
	attempt := func(specifier string) (*search, bool) {
		s := &search{Resolver: quiet, kind: from.kind}
		result, ok := s.specifier(r.Alias(specifier), from.dir)
		return s, ok && result.Form == File
	}
	failed, _ := attempt(specifier)
	for _, near := range failed.near(specifier, from.dir) {
		if _, ok := attempt(near); ok {
			return near
		}
		if slips > 1 && IsBare(near) == IsBare(specifier) {
			if further := r.guess(near, from, slips-1); further != "" {
				return further
			}
		}
	}
	if isRelative(specifier) && slips > 1 { // the right name, from the wrong folder
		rest := strings.TrimPrefix(specifier, "./")
		nearer := strings.TrimPrefix(rest, "../")
		if !isRelative(nearer) {
			nearer = "./" + nearer
		}
		for _, moved := range []string{nearer, "../" + rest} {
			if !disk.Within(r.config.Root, filepath.Join(from.dir, moved)) { // to look is to watch
				continue
			}
			if _, ok := attempt(moved); ok {
				return moved
			}
		}
	}
	return ""
}

// near lists what a specifier that this search failed on becomes with one part corrected.
func (s *search) near(specifier, dir string) (near []string) {
	for _, path := range s.tried {
		parts := strings.Split(specifier, "/")
		wrong, right := s.misspelt(path)
		if i := slices.Index(parts, wrong); i >= 0 && right != "" {
			parts[i] = right
			near = append(near, strings.Join(parts, "/"))
		}
	}
	if !IsBare(specifier) {
		return near
	}
	name, subpath := splitPackage(specifier)
	if own := s.PackageOf(dir); own != nil && own.imports != nil {
		if key := suggest.Closest(specifier, own.imports.keys); key != "" {
			near = append(near, key)
		}
	}
	if pkg := s.Installed(name, dir); pkg != nil {
		if key := suggest.Closest(strings.TrimPrefix(subpath, "./"), pkg.exports.subpaths()); key != "" {
			near = append(near, name+"/"+key)
		}
		return near
	}
	listed := advice.Listed(dir)
	if slices.Contains(listed, name) { // it is spelt right, and not installed
		return near
	}
	for _, names := range [][]string{listed, s.installedNames(name, dir)} {
		if other := suggest.Closest(name, names); other != "" {
			near = append(near, other+specifier[len(name):])
		}
	}
	first, _, _ := strings.Cut(specifier, "/")
	if alias := suggest.Closest(first, s.aliasNames()); alias != "" {
		near = append(near, alias+specifier[len(first):])
	}
	return append(near, "./"+specifier)
}

// misspelt returns the first name in path that its folder lacks, and the closest one that it has.
func (s *search) misspelt(path string) (wrong, right string) {
	for missing := range disk.Ancestors(path) {
		if kind, _ := s.disk.Probe(filepath.Dir(missing)); kind != disk.Folder {
			continue
		}
		wrong = filepath.Base(missing)
		entries := s.disk.Entries(filepath.Dir(missing))
		// Stems are compared, or a shared extension would make a.css close to b.css.
		stem, ext := cutExtension(wrong)
		byStem, otherExtension := map[string]string{}, ""
		for _, name := range slices.Sorted(maps.Keys(entries)) {
			if missing != path && entries[name] != disk.Folder {
				continue
			}
			written := name
			if last := filepath.Ext(name); !strings.HasSuffix(wrong, last) && slices.Contains(s.extensions(), last) {
				written = strings.TrimSuffix(name, last)
			}
			switch itsStem, itsExt := cutExtension(written); {
			case strings.EqualFold(written, wrong): // the letter case has a note of its own
				return wrong, ""
			case itsExt == ext || itsStem != stem && itsExt == "" && typeScriptSources[ext] != nil:
				byStem[itsStem] = written
			case itsStem == stem && mayMean(ext, name) && (otherExtension == "" || suggest.Closest(ext, []string{itsExt}) != ""):
				otherExtension = written
			}
		}
		if closest := suggest.Closest(stem, slices.Collect(maps.Keys(byStem))); closest != "" {
			return wrong, byStem[closest]
		}
		return wrong, otherExtension
	}
	return "", ""
}

// mayMean reports whether a file of the same stem may be what an extension was meant for.
// Button.test.tsx is no guess for Button, nor Button.tsx for Button.css, nor Button.css for Button.tsx.
func mayMean(ext, file string) bool {
	isScript := func(name string) bool {
		return slices.Contains([]string{".js", ".jsx", ".mjs", ".ts", ".tsx", ".mts"}, filepath.Ext(name))
	}
	if ext == "" {
		return strings.Count(file, ".") == 1 && filepath.Ext(file) != ".css" && filepath.Ext(file) != ".scss"
	}
	_, itsExt := cutExtension(file)
	return suggest.Closest(ext, []string{itsExt}) != "" || isScript(ext) == isScript(file) && (!isScript(file) || strings.Count(file, ".") == 1)
}

// cutExtension cuts at the first dot, so that ".module.css" is one extension.
func cutExtension(name string) (stem, ext string) {
	if i := strings.IndexByte(name, '.'); i > 0 {
		return name[:i], name[i:]
	}
	return name, ""
}

// installedNames lists the packages in reach of dir that are in name's scope, or like it in none.
func (s *search) installedNames(name, dir string) (names []string) {
	scope := name[:strings.IndexByte(name, '/')+1]
	for above := range disk.Ancestors(dir) {
		folder := filepath.Join(above, "node_modules", scope)
		if kind, _ := s.disk.Probe(folder); kind == disk.Folder {
			for entry := range s.disk.Entries(folder) {
				names = append(names, scope+entry)
			}
		}
	}
	return names
}

func (s *search) aliasNames() (names []string) {
	for _, alias := range s.config.Resolve.Aliases {
		names = append(names, strings.TrimSuffix(alias.Find, "/"))
	}
	return names
}

// subpaths lists the keys of "exports", without their "./".
func (t *target) subpaths() (subpaths []string) {
	if t != nil {
		for _, key := range t.keys {
			if subpath, ok := strings.CutPrefix(key, "./"); ok {
				subpaths = append(subpaths, subpath)
			}
		}
	}
	return subpaths
}
