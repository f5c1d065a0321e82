package outdir

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"devserver/internal/build"
	"devserver/internal/disk"
	"devserver/internal/load"
)

func (f *Folder) checkConfig() error {
	cfg := f.config
	if info, err := os.Stat(f.Path); err == nil && !info.IsDir() {
		return f.refuse("is a file")
	}
	if cfg.PublicDir != "" && cfg.Build.CopyPublicDir && disk.Within(cfg.PublicDir, f.Path) && exists(cfg.PublicDir) {
		return f.refuse("is within the public folder, which is copied into it")
	}
	if name := filepath.Base(f.Path); name == ".git" || name == "node_modules" {
		return f.refuse("belongs to another tool")
	}
	sources := slices.Sorted(maps.Keys(cfg.Sources))
	if cfg.PublicDir != "" && cfg.Build.CopyPublicDir {
		sources = append(sources, cfg.PublicDir)
	}
	for _, input := range cfg.Build.Inputs {
		sources = append(sources, input.File)
	}
	return f.checkSources(sources)
}

func (f *Folder) checkResult(result *build.Result) error {
	var sources []string
	for _, module := range result.Modules {
		if module.File != "" {
			sources = append(sources, module.File)
		}
	}
	for _, file := range result.Files {
		if file.Source != "" {
			sources = append(sources, file.Source)
		}
	}
	// Other inputs may be previous output, which Tailwind searches for class names like any file.
	for _, file := range result.Inputs {
		if load.IsStyle(file) || load.IsAsset(file) && !slices.Contains(searched, filepath.Ext(file)) {
			sources = append(sources, file)
		}
	}
	return f.checkSources(sources)
}

// searched are the kinds of asset that are text.
var searched = []string{".svg", ".txt", ".vtt", ".webmanifest"}

// checkSources compares folders by identity, which no link, mount or letter case hides.
func (f *Folder) checkSources(sources []string) error {
	out, err := os.Stat(f.Path)
	if err != nil {
		return nil //nolint:nilerr // a folder that is yet to be made holds nothing
	}
	slices.Sort(sources)
	outside := map[string]bool{}
	isInside := func(dir string) bool {
		var passed []string
		for dir := range disk.Ancestors(dir) {
			if outside[dir] {
				break
			}
			if info, err := os.Stat(dir); err == nil && os.SameFile(info, out) {
				return true
			}
			passed = append(passed, dir)
		}
		for _, dir := range passed {
			outside[dir] = true
		}
		return false
	}
	if isInside(f.config.Root) {
		return f.refuse("is, or holds, the project")
	}
	for _, source := range sources {
		if isInside(filepath.Dir(source)) && exists(source) {
			return f.refuse("holds the source " + disk.Shown(f.config.Root, source))
		}
	}
	return nil
}

func (f *Folder) refuse(reason string) error {
	return fmt.Errorf("the output folder %s %s; choose another with build.outDir or --outDir", f.Path, reason)
}
