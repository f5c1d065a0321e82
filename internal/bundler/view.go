package bundler

import (
	"iter"
	"maps"

	"devserver/internal/advice"
	"devserver/internal/diagnostic"
)

// View reads the graph. It is valid only during the call that it is passed to.
type View struct{ g *Graph }

// Module returns the current version of a module, or nil.
func (v View) Module(id string) *Module {
	if n := v.g.byID[id]; n != nil {
		return n.module
	}
	return nil
}

// Importers returns the modules that import a module, in any way.
func (v View) Importers(id string) []*Module {
	var modules []*Module
	if n := v.g.byID[id]; n != nil {
		for _, importer := range n.importers {
			modules = append(modules, importer.module)
		}
	}
	return modules
}

// Faulty returns the IDs of the modules that must not run as they are: those
// with a diagnostic, and those that lack an export that another one imports.
func (v View) Faulty() map[string]bool {
	faulty := map[string]bool{}
	for n := range v.g.unsettled {
		if len(n.module.diagnostics) > 0 {
			faulty[n.id] = true
		}
	}
	for n, fault := range v.g.linkFaults {
		faulty[n.id] = true
		for _, id := range fault.blamed {
			faulty[id] = true
		}
	}
	return faulty
}

// Diagnostics returns every current error.
func (v View) Diagnostics() diagnostic.List {
	var list diagnostic.List
	for n := range v.g.unsettled {
		if !v.g.isMissing(n) { // its importers say so, at the place of the import
			list = append(list, n.module.diagnostics...)
		}
	}
	for _, fault := range v.g.linkFaults {
		list = append(list, fault.diagnostics...)
	}
	return advice.OnPackages(v.g.config.Root, list.Sorted())
}

// Uses reports whether a file went into any module.
func (v View) Uses(file string) bool {
	return len(v.g.byFile[file]) > 0 || v.g.resolver.Configures(file)
}

// Files yields every file that went into a module.
func (v View) Files() iter.Seq[string] { return maps.Keys(v.g.byFile) }

// Asset returns the file behind a path that a module has handed out.
func (v View) Asset(path string) (file string, ok bool) {
	file, ok = v.g.assets[path]
	return file, ok
}

// IDs yields the ID of every module, built or not.
func (v View) IDs() iter.Seq[string] { return maps.Keys(v.g.byID) }

// Locale returns the JSON that is served at a path, for a .i18n file that the app imports.
func (v View) Locale(path string) ([]byte, bool) {
	for _, locale := range v.g.loader.Locales() {
		if locale.Path == path && v.Uses(locale.File) {
			return locale.JSON, true
		}
	}
	return nil, false
}
