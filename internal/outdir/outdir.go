// Package outdir puts a build's files in the output folder.
//
// Invariants:
//   - Nothing of the previous output changes until every new file is on disk.
//   - Where the system can exchange two folders, the output goes from old to new
//     in one step. Elsewhere each file does, pages after all that they name, and
//     old files go last: a process killed midway leaves pages that work.
//   - The folder stays the same folder, so a mount of it or a link to it holds.
//   - A folder that is, or holds, the sources is never written to.
package outdir

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"devserver/internal/build"
	"devserver/internal/config"
	"devserver/internal/disk"
)

// stagingName names the folder in which new files wait. Beside the output
// folder, the name of that follows it.
const stagingName = ".devserver-staging"

// Folder is the output folder of one config.
type Folder struct {
	// Path is real, though the folder may not exist yet.
	Path string
	// Empties says whether a build removes the files that it does not make.
	Empties bool
	config  *config.Config
}

// Open finds the output folder, and refuses one that the config shows to be unsafe.
func Open(cfg *config.Config) (*Folder, error) {
	path, err := realPath(cfg.Build.OutDir)
	if err != nil {
		return nil, fmt.Errorf("cannot use the output folder %s: %w", cfg.Build.OutDir, err)
	}
	f := &Folder{Path: path, Empties: disk.Within(cfg.Root, path), config: cfg}
	if empty := cfg.Build.EmptyOutDir; empty != nil {
		f.Empties = *empty
	}
	return f, f.checkConfig()
}

// Owns reports whether a path is one that writing the output makes or changes.
func (f *Folder) Owns(path string) bool {
	return disk.Within(f.Path, path) || disk.Within(path, f.Path) || disk.Within(f.beside(), path)
}

// Write makes the result the output. After an error, the previous output is as it was.
func (f *Folder) Write(ctx context.Context, result *build.Result) error {
	if err := f.checkResult(result); err != nil {
		return err
	}
	if err := f.write(ctx, result); err != nil {
		return fmt.Errorf("cannot write to %s: %w", f.Path, err)
	}
	return nil
}

func (f *Folder) write(ctx context.Context, result *build.Result) error {
	parent := filepath.Dir(f.Path)
	if err := os.MkdirAll(parent, 0o777); err != nil {
		return err
	}
	unlock, err := lock(ctx, parent)
	if err != nil {
		return err
	}
	defer unlock()
	// Whatever stops the swap, such as a mount point or a parent that is read-only, need not stop the merge.
	if f.canSwap() && f.swap(ctx, result.Files) == nil {
		return nil
	}
	return f.merge(ctx, result)
}

func (f *Folder) beside() string {
	return filepath.Join(filepath.Dir(f.Path), stagingName+"-"+strings.TrimPrefix(filepath.Base(f.Path), "."))
}

// canSwap reports whether nothing in the folder has to stay.
func (f *Folder) canSwap() bool {
	return !exists(f.Path) || canExchange && f.Empties && !exists(filepath.Join(f.Path, ".git"))
}

// swap writes the files beside the folder, and puts them in its place in one step.
func (f *Folder) swap(ctx context.Context, files []*build.File) error {
	staging := f.beside()
	defer os.RemoveAll(staging)
	if err := stage(ctx, staging, files); err != nil {
		return err
	}
	if !exists(f.Path) {
		return os.Rename(staging, f.Path)
	}
	if err := exchange(staging, f.Path); err != nil {
		return err
	}
	// The output is complete. The original folder has an owner and a mode, and may be
	// mounted in a container, so it gets the same files and its place back if it can.
	if mirror(f.Path, staging, files) == nil {
		_ = exchange(staging, f.Path)
	}
	return nil
}

// mirror leaves in the folder to nothing but links to the files in from.
func mirror(from, to string, files []*build.File) error {
	entries, err := os.ReadDir(to)
	for _, entry := range entries {
		err = errors.Join(err, os.RemoveAll(filepath.Join(to, entry.Name())))
	}
	if err != nil {
		return err
	}
	for _, file := range files {
		link := filepath.Join(to, file.Path)
		if err := os.MkdirAll(filepath.Dir(link), 0o777); err != nil {
			return err
		}
		if err := os.Link(filepath.Join(from, file.Path), link); err != nil {
			return err
		}
	}
	return nil
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// realPath follows the links in a path whose end may not exist, a link to nothing included.
func realPath(path string) (string, error) {
	real, err := filepath.EvalSymlinks(path)
	if !errors.Is(err, fs.ErrNotExist) || filepath.Dir(path) == path {
		return real, err
	}
	parent, err := realPath(filepath.Dir(path))
	if err != nil {
		return "", err
	}
	if target, err := os.Readlink(path); err == nil {
		if !filepath.IsAbs(target) {
			target = filepath.Join(parent, target)
		}
		if target != path {
			return realPath(target)
		}
	}
	return filepath.Join(parent, filepath.Base(path)), nil
}
