package build

import (
	"path/filepath"
	"strings"

	"devserver/internal/disk"
	"devserver/internal/resolve"
)

// describeInputs fills in what the build read.
func (b *builder) describeInputs(result *Result) {
	result.Modules = map[string]*Module{}
	packages := map[*resolve.Package]*Package{}
	for _, value := range b.modules.Range {
		m := value.(*module)
		if m.source == nil {
			continue
		}
		described := &Module{ID: m.id, File: m.key.File, Importers: sortedSet(m.importers)}
		result.Modules[m.id] = described
		if m.key.File == "" {
			continue
		}
		result.Inputs = append(append(append(result.Inputs, m.key.File), m.source.Files...), m.source.Assets...)
		if pkg := b.packageOf(m.key.File); pkg != nil {
			if packages[pkg] == nil {
				packages[pkg] = &Package{Name: pkg.Name, Version: pkg.Version, Dir: b.loader.Shown(pkg.Dir)}
			}
			described.Package = packages[pkg]
		}
	}
	for _, file := range b.files {
		if file.Kind == Public {
			result.Inputs = append(result.Inputs, file.Source)
		}
	}
	result.Inputs, result.Folders = sortedSet(result.Inputs), sortedSet(b.folders)
}

// packageOf returns the named package that a file belongs to, or nil for the project's own.
func (b *builder) packageOf(file string) *resolve.Package {
	pkg := b.resolver.PackageOf(filepath.Dir(file))
	for pkg != nil && (pkg.Name == "" || pkg.Version == "" && disk.InPackage(file) && !strings.HasSuffix(filepath.ToSlash(pkg.Dir), "node_modules/"+pkg.Name)) {
		if filepath.Dir(pkg.Dir) == pkg.Dir {
			return nil
		}
		pkg = b.resolver.PackageOf(filepath.Dir(pkg.Dir)) // such as dist/esm/package.json
	}
	if pkg == nil || disk.Within(pkg.Dir, b.config.Root) {
		return nil
	}
	return pkg
}
