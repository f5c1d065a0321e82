package main

import (
	"os"
	"path/filepath"
)

func hasPage(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, "index.html"))
	return err == nil
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func foldersIn(dir string) (names []string) {
	entries, _ := os.ReadDir(filepath.Clean(dir)) // a missing one has none
	for _, entry := range entries {
		if isFolder(filepath.Join(dir, entry.Name())) {
			names = append(names, entry.Name())
		}
	}
	return names
}
