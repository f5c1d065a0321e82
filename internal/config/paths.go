package config

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"devserver/internal/disk"
)

// absolute resolves a path that may be relative to dir.
func absolute(dir, path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(dir, path)
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}

func isRegularFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

func realIfPresent(path string) string {
	if real, err := filepath.EvalSymlinks(path); err == nil {
		return real
	}
	return path
}

func realFolder(dir string) (string, error) {
	abs, err := filepath.Abs(dir)
	if err != nil {
		return "", err
	}
	real, err := filepath.EvalSymlinks(abs)
	if errors.Is(err, fs.ErrNotExist) {
		return "", fmt.Errorf("the folder %s does not exist", abs)
	} else if err != nil {
		return "", fmt.Errorf("cannot open the folder %s: %w", abs, err)
	}
	if info, err := os.Stat(real); err != nil || !info.IsDir() {
		return "", fmt.Errorf("%s is not a folder; name the folder that holds index.html", abs)
	}
	return real, nil
}

// workingFolder is process.cwd() to the project's tools: the folder that its
// scripts run in, also when they name a subfolder, as in "devserver client".
func workingFolder(dir string) string {
	here, err := realFolder(".")
	if err == nil && disk.Within(here, dir) && !isFile(filepath.Join(dir, "package.json")) && isFile(filepath.Join(here, "package.json")) {
		return here
	}
	return dir
}
