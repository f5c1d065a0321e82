// Command pack makes the npm packages: a main one, and one with the binary for
// each platform. It runs in the root of the repository.
//
// The root package.json is the manifest of an install from git, and the main
// tarball's is derived from it, so both have the same files in the same places.
// No tarball has a script that npm would run.
package main

import (
	"cmp"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

const (
	outFolder   = "npm/out"
	typesFolder = "npm/types"
	// command is the manifest's bin.
	command = outFolder + "/devserver"
)

// manifest is a package.json. Its values stay as text, since the order of conditions matters.
type manifest map[string]json.RawMessage

func (m manifest) set(key string, value any) { m[key] = encode(value) }

func encode(value any) []byte {
	text, _ := json.MarshalIndent(value, "", "  ") // strings, lists and maps always encode
	return text
}

var versionForm = regexp.MustCompile(`^\d+\.\d+\.\d+(-[0-9A-Za-z.-]+)?$`)

func main() {
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "pack:", err)
		os.Exit(1)
	}
}

func run() error {
	dir := flag.String("dir", "dist", "the folder for the tarballs")
	version := flag.String("version", "", "the version, in place of that in package.json")
	names := flag.String("platforms", "", "a list such as linux-x64,darwin-arm64, or host; all by default")
	inPlace := flag.Bool("in-place", false, "make the repository itself the package, for an install from git")
	flag.Parse()

	text, err := os.ReadFile("package.json")
	if err != nil {
		return err
	}
	var root manifest
	if err := json.Unmarshal(text, &root); err != nil {
		return fmt.Errorf("package.json: %w", err)
	}
	*version = cmp.Or(*version, strings.Trim(string(root["version"]), `"`))
	if !versionForm.MatchString(*version) {
		return fmt.Errorf("the version must be like 1.2.3 or 1.2.3-beta.1, not %q", *version)
	}
	if *inPlace {
		return buildInPlace(*version)
	}
	chosen, err := choosePlatforms(*names)
	if err != nil {
		return err
	}
	return packAll(*dir, root, *version, chosen)
}

// buildInPlace makes the binary itself the command, so that no Node starts. Only
// Windows keeps the launcher, since a program there needs its extension.
func buildInPlace(version string) error {
	files, err := compileScripts(version, host.binary())
	if err != nil {
		return err
	}
	if err := os.MkdirAll(outFolder, 0o755); err != nil {
		return err
	}
	binary := outFolder + "/" + host.binary()
	for _, f := range files {
		if f.path == binary {
			continue
		}
		if err := os.WriteFile(f.path, f.content, f.mode); err != nil {
			return err
		}
	}
	return host.build(binary, version)
}

func packAll(dir string, root manifest, version string, chosen []platform) error {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	old, _ := filepath.Glob(filepath.Join(dir, "devserver-*.tgz")) // they would be installed with the new ones
	for _, path := range old {
		if err := os.Remove(path); err != nil {
			return err
		}
	}
	binaries := map[string]string{}
	for _, p := range chosen {
		files, err := p.files(version)
		if err != nil {
			return err
		}
		if err := writeTarball(filepath.Join(dir, "devserver-"+p.name()+"-"+version+".tgz"), files); err != nil {
			return err
		}
		binaries[p.packageName()] = version
	}
	files, err := mainFiles(root, version, binaries)
	if err != nil {
		return err
	}
	return writeTarball(filepath.Join(dir, "devserver-"+version+".tgz"), files)
}

func mainFiles(root manifest, version string, binaries map[string]string) ([]file, error) {
	files, err := compileScripts(version, "")
	if err != nil {
		return nil, err
	}
	declarations, _ := filepath.Glob(typesFolder + "/*") // the pattern is valid
	for _, path := range append(declarations, "README.md") {
		content, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		files = append(files, file{filepath.ToSlash(path), content, 0o644})
	}
	for _, key := range []string{"private", "scripts", "devDependencies"} {
		delete(root, key)
	}
	root.set("version", version)
	root.set("optionalDependencies", binaries)
	return append(files, file{"package.json", encode(root), 0o644}), nil
}
