package outdir

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"devserver/internal/build"
)

// merge stages the files inside the folder, which puts them on its file system,
// and moves them to their places one by one.
func (f *Folder) merge(ctx context.Context, result *build.Result) error {
	if !exists(f.Path) {
		defer os.Remove(f.Path) // which only an empty folder allows
	}
	staging := filepath.Join(f.Path, stagingName)
	defer os.RemoveAll(staging)
	m := &merger{folder: f, fresh: filepath.Join(staging, "new"), aside: filepath.Join(staging, "old")}
	if err := stage(ctx, m.fresh, result.Files); err != nil {
		return err
	}
	if err := stage(ctx, m.aside, nil); err != nil {
		return err
	}
	// From here an interrupt is not heeded: going on is as quick as going back.
	err := m.placeAll(result.Files)
	if err == nil && f.Empties {
		err = m.setAsideOthers(result.Files)
	}
	if err != nil {
		for _, undo := range slices.Backward(m.undo) {
			err = errors.Join(err, undo())
		}
	}
	return err
}

// merger changes the output folder in steps that it can take back.
type merger struct {
	folder       *Folder
	fresh, aside string
	undo         []func() error
}

func (m *merger) placeAll(files []*build.File) error {
	for _, isEntry := range []bool{false, true} {
		for _, file := range files {
			if isEntry != (file.Kind == build.HTML || file.Kind == build.Manifest) {
				continue
			}
			if err := m.place(filepath.FromSlash(file.Path)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (m *merger) place(name string) error {
	if err := m.makeFolder(filepath.Dir(name)); err != nil {
		return err
	}
	target := filepath.Join(m.folder.Path, name)
	undo := func() error { return os.Remove(target) }
	if info, err := os.Lstat(target); err == nil {
		backup := m.nextBackup()
		switch {
		case info.IsDir() && !m.folder.Empties:
			return errors.New(name + " is a folder there, and the build has a file of that name")
		case info.Mode().IsRegular() && os.Link(target, backup) == nil: // so the name is never missing
			undo = func() error { return os.Rename(backup, target) }
		default:
			if err := m.setAside(target); err != nil {
				return err
			}
		}
	}
	if err := os.Rename(filepath.Join(m.fresh, name), target); err != nil {
		return err
	}
	m.undo = append(m.undo, undo)
	return nil
}

func (m *merger) makeFolder(name string) error {
	if name == "." {
		return nil
	}
	if err := m.makeFolder(filepath.Dir(name)); err != nil {
		return err
	}
	path, stat := filepath.Join(m.folder.Path, name), os.Stat
	if m.folder.Empties { // a link is then old output, and what it leads to is not ours to write in
		stat = os.Lstat
	}
	if info, err := stat(path); err == nil && info.IsDir() {
		return nil
	} else if err == nil && m.folder.Empties {
		if err := m.setAside(path); err != nil {
			return err
		}
	}
	if err := os.Mkdir(path, 0o777); err != nil {
		return err
	}
	m.undo = append(m.undo, func() error { return os.Remove(path) })
	return nil
}

// setAsideOthers takes away all but the files, and a repository that the output is published from.
func (m *merger) setAsideOthers(files []*build.File) error {
	wanted := map[string]bool{".": true}
	for _, file := range files {
		for name := filepath.FromSlash(file.Path); !wanted[name]; name = filepath.Dir(name) {
			wanted[name] = true
		}
	}
	var visit func(dir string) error
	visit = func(dir string) error {
		entries, err := os.ReadDir(filepath.Join(m.folder.Path, dir))
		for _, entry := range entries {
			switch name := filepath.Join(dir, entry.Name()); {
			case err != nil || name == ".git" || name == stagingName || name == "lost+found":
			case !wanted[name] && !m.isOtherSpelling(name, entry, wanted):
				err = m.setAside(filepath.Join(m.folder.Path, name))
			case entry.IsDir():
				err = visit(name)
			}
		}
		return err
	}
	return visit(".")
}

// isOtherSpelling reports whether an entry is a wanted one in another letter
// case, which a file system that ignores case keeps from the previous output.
func (m *merger) isOtherSpelling(name string, entry fs.DirEntry, wanted map[string]bool) bool {
	for other := range wanted {
		if strings.EqualFold(other, name) {
			ours, ourErr := os.Lstat(filepath.Join(m.folder.Path, other))
			found, foundErr := entry.Info()
			return ourErr == nil && foundErr == nil && os.SameFile(ours, found)
		}
	}
	return false
}

func (m *merger) setAside(path string) error {
	backup := m.nextBackup()
	if err := os.Rename(path, backup); err != nil {
		return err
	}
	m.undo = append(m.undo, func() error { return os.Rename(backup, path) })
	return nil
}

func (m *merger) nextBackup() string { return filepath.Join(m.aside, strconv.Itoa(len(m.undo))) }
