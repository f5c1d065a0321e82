package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// app is a project to measure, with what its page must show.
type app struct {
	name     string
	files    map[string]string
	dir      string   // the folder of an existing project, which is measured in place
	packages []string // folders of the installed packages that the project gets as its own
	linked   []string // those that only config files import, for which a symbolic link will do
	only     []string // the tools that can run it, or nil for all
	rendered string   // a cheap JavaScript condition: the app is in the DOM
	complete string   // a thorough one, checked off the clock
	leaf     target
	root     target // an existing project has none
}

// everyPackage gives an app the tree of an ordinary install, with its plugins and their compilers.
var everyPackage = []string{"."}

// target is a file to edit. It holds unedited once, as the text of the element with this id.
// In an existing project it has no id, and an edit puts its text in front of before.
type target struct{ file, id, before string }

const unedited = "Not edited yet"

// edited returns the target's file as it is when it shows the text.
func (a app) edited(t target, text string) []byte {
	if t.id == "" {
		return []byte(strings.Replace(a.files[t.file], t.before, text+": "+t.before, 1))
	}
	return []byte(strings.Replace(a.files[t.file], unedited, text, 1))
}

// shows is a JavaScript condition: the edit with this text is in the DOM.
func (t target) shows(text string) string {
	if t.id == "" {
		return fmt.Sprintf("document.body.textContent.includes(%q)", text+":")
	}
	return fmt.Sprintf("document.getElementById(%q)?.textContent === %q", t.id, text)
}

func (a app) runsOn(t tool) bool { return a.only == nil || slices.Contains(a.only, t.name) }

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
	if err := backdate(dir); err != nil {
		return err
	}
	// Tools treat a package behind a symbolic link as source code to watch.
	for _, name := range a.packages {
		if err := cloneTree(filepath.Join(dir, "node_modules", name), filepath.Join(installed, name)); err != nil {
			return fmt.Errorf("cannot copy the packages: %w", err)
		}
	}
	for _, name := range a.linked {
		if err := os.Symlink(filepath.Join(installed, name), filepath.Join(dir, "node_modules", name)); err != nil {
			return err
		}
	}
	return emptyCaches(dir)
}

// cloneTree uses hard links where it can, since an icon package has tens of thousands of files.
func cloneTree(to, from string) error {
	return fs.WalkDir(os.DirFS(from), ".", func(name string, entry fs.DirEntry, err error) error {
		source, clone := filepath.Join(from, name), filepath.Join(to, name)
		switch {
		case err != nil:
			return fmt.Errorf("%s: %w", from, err)
		case entry.IsDir():
			return os.MkdirAll(clone, 0o755)
		case entry.Type() == fs.ModeSymlink:
			destination, err := os.Readlink(source)
			if err != nil {
				return err
			}
			return os.Symlink(destination, clone)
		case os.Link(source, clone) == nil:
			return nil
		}
		return copyFile(clone, source)
	})
}

func copyFile(to, from string) error {
	info, err := os.Stat(from)
	if err != nil {
		return err
	}
	data, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	if err := os.WriteFile(to, data, info.Mode()); err != nil {
		return err
	}
	return os.Chtimes(to, info.ModTime(), info.ModTime())
}

// emptyCaches removes what Vite and devserver keep in a project between runs.
func emptyCaches(dir string) error {
	return errors.Join(
		os.RemoveAll(filepath.Join(dir, "node_modules", ".vite")),
		os.RemoveAll(filepath.Join(dir, "node_modules", ".devserver")))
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
