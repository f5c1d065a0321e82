package resolve

import (
	"path/filepath"
	"strings"

	"devserver/internal/disk"
	"devserver/internal/tsconfig"
)

// TSConfig returns the tsconfig that covers a file, or nil. Its error is a diagnostic.List.
func (r *Resolver) TSConfig(file string) (*tsconfig.Config, error) { return r.tsconfigs.ForFile(file) }

func (r *Resolver) newFinder(names, projects []string) *tsconfig.Finder {
	return tsconfig.NewFinder(tsconfig.Search{Root: r.config.Root, Names: names, Projects: projects, InPackage: r.extendedConfig}, r.disk)
}

// extendedConfig finds a tsconfig that a package holds.
func (r *Resolver) extendedConfig(specifier, dir string) (string, bool) {
	s := search{Resolver: r, kind: extends}
	name, subpath := splitPackage(specifier)
	if result, ok := s.installed(name, subpath, dir); ok && filepath.Ext(result.Path) == ".json" {
		return result.Path, true
	}
	if folder, ok := r.packageFolder(name, dir); ok { // its "exports" may be for scripts alone
		return s.fileOrFolder(filepath.Join(folder, subpath))
	}
	return "", false
}

// Outranks reports whether a new file or folder is one that "paths" or "baseUrl"
// prefer to what a specifier has been resolved to. It says so once.
func (r *Resolver) Outranks(path string) (outranks bool) {
	stem := strings.TrimSuffix(path, filepath.Ext(path))
	r.passed.Range(func(key, _ any) bool {
		if candidate := key.(string); candidate == stem || disk.Within(path, candidate) || filepath.Join(candidate, "index") == stem {
			r.passed.Delete(key)
			outranks = true
		}
		return true
	})
	return outranks
}

// byPaths resolves a bare specifier by the "paths" and "baseUrl" of a tsconfig.
func (s *search) byPaths(specifier, dir string) (Result, bool) {
	config, err := s.pathConfigs.ForFolder(dir)
	if err != nil && !s.config.Resolve.Paths.IgnoreErrors {
		s.err = err
	}
	if config == nil {
		return Result{}, false
	}
	candidates, mapped := config.Candidates(specifier)
	tried := s.tried
	for _, path := range candidates {
		if file, ok := s.fileOrFolder(path); ok {
			return s.browserFile(file, path)
		}
		s.missed = append(s.missed, path)
	}
	if mapped { // the paths tried explain more than a package that is not installed
		s.cause = ""
	} else {
		s.tried = tried
	}
	return Result{}, false
}
