package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// project is an existing Vite project. It is measured in place, since a copy would
// lose the packages and the files that it takes from a workspace around it.
type project struct {
	dir   string
	ready string // a CSS selector
	file  string
	text  string
}

func (p project) app(repo repository) (app, error) {
	content, err := os.ReadFile(filepath.Join(p.dir, p.file))
	if err != nil {
		return app{}, fmt.Errorf("-edit: %w", err)
	}
	if n := strings.Count(string(content), p.text); n != 1 {
		return app{}, fmt.Errorf("-text: %q is in %s %d times, and must be there once", p.text, p.file, n)
	}
	name := cmp.Or(readManifest(p.dir).Name, filepath.Base(p.dir))
	rendered := fmt.Sprintf("document.querySelector(%q) !== null", p.ready)
	return app{
		name:     fmt.Sprintf("%s (Vite %s)", name, packageVersion(filepath.Join(repo.packages, "vite"))),
		files:    map[string]string{p.file: string(content)},
		dir:      p.dir,
		only:     viteTools,
		rendered: rendered,
		complete: rendered + ` && document.querySelector('vite-error-overlay, devserver-overlay') === null`,
		leaf:     target{file: p.file, before: p.text},
	}, nil
}

// restore undoes the edits to an existing project.
func (a app) restore() error {
	for name, text := range a.files {
		path := filepath.Join(a.dir, name)
		if now, _ := os.ReadFile(path); string(now) == text {
			continue
		}
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			return fmt.Errorf("cannot undo the edit: %w", err)
		}
	}
	return nil
}
