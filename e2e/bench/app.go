package main

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"
)

// app is a project to measure, with what its page must show.
type app struct {
	name     string
	files    map[string]string
	packages []string // those that the page imports, and their dependencies
	rendered string   // a cheap JavaScript condition: the app is in the DOM
	complete string   // a thorough one, checked off the clock
	leaf     target
	root     target
}

// target is a file to edit. It holds unedited once, as the text of the element with this id.
type target struct{ file, id string }

const unedited = "Not edited yet"

// edited returns the target's file as it is when it shows the text.
func (a app) edited(t target, text string) []byte {
	return []byte(strings.Replace(a.files[t.file], unedited, text, 1))
}

// write makes the project in a new folder, with packages taken from the folder installed.
func (a app) write(dir, installed string) error {
	if entries, _ := os.ReadDir(dir); len(entries) > 0 {
		return fmt.Errorf("%s is not empty", dir)
	}
	for name, text := range a.files {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			return err
		}
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			return err
		}
	}
	// These are copies, since tools treat a linked package as source code to watch.
	for _, name := range a.packages {
		if err := os.CopyFS(filepath.Join(dir, "node_modules", name), os.DirFS(filepath.Join(installed, name))); err != nil {
			return fmt.Errorf("cannot copy the package %s: %w", name, err)
		}
	}
	if err := backdate(dir); err != nil {
		return err
	}
	for _, name := range configPackages {
		if err := os.Symlink(filepath.Join(installed, name), filepath.Join(dir, "node_modules", name)); err != nil {
			return err
		}
	}
	return nil
}

// backdate keeps watchers from taking files written just before their start for edits.
func backdate(dir string) error {
	past := time.Now().Add(-time.Hour)
	return filepath.WalkDir(dir, func(path string, _ fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		return os.Chtimes(path, past, past)
	})
}
