package build

import (
	"slices"
	"strings"
)

// Result is a finished build. It is immutable once Run returns it.
type Result struct {
	// Files are sorted by path.
	Files []*File
	Pages []Page
	// Modules holds every module that was loaded, by ID.
	Modules map[string]*Module
	// Inputs are the files that were read, and Folders those whose listing
	// mattered. All are absolute.
	Inputs, Folders []string
}

// Kind is what an output file is.
type Kind uint8

// The kinds of file.
const (
	Script Kind = iota
	Style
	HTML
	Asset
	SourceMap
	Manifest
	Public // a copy of a file in the public folder
)

// File is one file of the output.
type File struct {
	// Path is below the output folder, with forward slashes.
	Path string
	Kind Kind
	// Data is the content, except of a Public file, which is to be copied from Source.
	Data   []byte
	Source string
	// Static are the output files that must load with this one, and Lazy the
	// others that it names: dynamic imports and their styles, workers and assets.
	Static, Lazy []string
	// Modules gives the bytes that each module adds to the file, by ID.
	Modules map[string]int
}

// Page is an HTML file of the output.
type Page struct {
	Path string
	// Initial are the page itself and the scripts and styles that it loads up front.
	Initial []string
	// Unresolved are the local URLs in its scripts, links and images that name no file.
	Unresolved []string
}

// Module is a node of the import graph.
type Module struct {
	// ID is the file's path from the root, with its query.
	ID string
	// File is absolute, or "" for a generated module.
	File string
	// Importers are sorted IDs. An input has none.
	Importers []string
	// Package is nil for the project's own code.
	Package *Package
}

// Package is one installed copy of a package.
type Package struct {
	Name, Version string
	// Dir is its folder's path from the root.
	Dir string
}

// File returns the file at a path, or nil.
func (r *Result) File(path string) *File {
	if i, ok := slices.BinarySearchFunc(r.Files, path, func(f *File, path string) int { return strings.Compare(f.Path, path) }); ok {
		return r.Files[i]
	}
	return nil
}
