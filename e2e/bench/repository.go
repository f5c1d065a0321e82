package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// repository holds the absolute paths of what "make bench" builds and installs.
type repository struct{ devserver, packages string }

// findRepository takes the packages of an existing project from that project, so that it runs on its own Vite.
func findRepository(project string) (repository, error) {
	root, err := os.Getwd()
	if err != nil {
		return repository{}, err
	}
	r := repository{filepath.Join(root, "bin", "devserver"), filepath.Join(root, "e2e", "bench", "peers", "node_modules")}
	if project != "" {
		r.packages, err = packagesWithVite(project)
		return r, err
	}
	if _, err := os.Stat(r.packages); err != nil {
		return r, errors.New(`the peers are not installed here; run "make bench" in the repository's root`)
	}
	return r, nil
}

// packagesWithVite finds the node_modules folder from which the project would import Vite.
func packagesWithVite(project string) (string, error) {
	for dir := project; ; dir = filepath.Dir(dir) {
		packages := filepath.Join(dir, "node_modules")
		if _, err := os.Stat(filepath.Join(packages, "vite", "package.json")); err == nil {
			return packages, nil
		}
		if dir == filepath.Dir(dir) {
			return "", fmt.Errorf("-project: Vite is not installed in %s or above it", project)
		}
	}
}

func packageVersion(dir string) string { return versionIn(readManifest(dir).Version) }

// manifest is a package.json. One that cannot be read is empty.
type manifest struct{ Name, Version string }

func readManifest(dir string) manifest {
	var m manifest
	text, _ := os.ReadFile(filepath.Join(dir, "package.json"))
	_ = json.Unmarshal(text, &m)
	return m
}
