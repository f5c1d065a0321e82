// Package advice says what to do next when a project is not ready to run: its
// packages are not installed, or the folder has no page.
//
// Invariants:
//   - It reads the disk only after something has gone wrong, and changes nothing.
//   - A message about a missing package, from Go or from Node, ends in a sentence
//     that ends in ": npm install [-D] names". Only this package knows other managers.
package advice

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"devserver/internal/diagnostic"
	"devserver/internal/disk"
)

// manifest is a package.json. One that cannot be read is empty.
type manifest struct {
	Dependencies, DevDependencies map[string]any
	PackageManager                string
}

func manifestIn(dir string) (m manifest) {
	if text, err := disk.ReadText(filepath.Join(dir, "package.json")); err == nil {
		_ = json.Unmarshal([]byte(text), &m) // the resolver warns of a damaged one
	}
	return m
}

// Listed returns the packages that any package.json at or above dir depends on.
func Listed(dir string) (names []string) {
	for above := range disk.Ancestors(dir) {
		m := manifestIn(above)
		names = slices.AppendSeq(slices.AppendSeq(names, maps.Keys(m.Dependencies)), maps.Keys(m.DevDependencies))
	}
	return names
}

var lockFiles = [][2]string{
	{"pnpm-lock.yaml", "pnpm"}, {"yarn.lock", "yarn"}, {"bun.lock", "bun"}, {"bun.lockb", "bun"},
	{"package-lock.json", "npm"}, {"pnpm-workspace.yaml", "pnpm"},
}

// manager is the package manager of the project in root, or else the one that started this process.
func manager(root string) string {
	known := []string{"npm", "pnpm", "yarn", "bun"}
	for dir := range disk.Ancestors(root) {
		if name, _, _ := strings.Cut(manifestIn(dir).PackageManager, "@"); slices.Contains(known, name) {
			return name
		}
		for _, lock := range lockFiles {
			if isFile(dir, lock[0]) {
				return lock[1]
			}
		}
	}
	if name, _, _ := strings.Cut(os.Getenv("npm_config_user_agent"), "/"); slices.Contains(known, name) {
		return name
	}
	return "npm"
}

var installSentence = regexp.MustCompile(`[A-Z][a-z ]+: npm install ((?:-D )?(\S+).*)$`)

// OnPackages fits each install command in a list to the project in root. Of the
// diagnostics that one command mends, only the first stays.
func OnPackages(root string, list diagnostic.List) diagnostic.List {
	var kept diagnostic.List
	in := installer{root: root, listed: map[string][]string{}}
	first, repeats := map[string]int{}, map[string]int{}
	for _, d := range list {
		command := in.reword(&d)
		if _, seen := first[command]; seen && command != "" {
			repeats[command]++
			continue
		}
		first[command], kept = len(kept), append(kept, d)
	}
	for command, count := range repeats {
		d := &kept[first[command]]
		d.Notes = append(d.Notes, fmt.Sprintf("That also mends %d more like this", count))
	}
	return kept
}

// installer remembers what it has read for one list.
type installer struct {
	root, manager string
	listed        map[string][]string // by folder
}

// reword returns the command that it has put in the diagnostic, or "".
func (in *installer) reword(d *diagnostic.Diagnostic) (command string) {
	texts := append([]string{d.Message}, d.Notes...)
	for i, text := range texts {
		match := installSentence.FindStringSubmatch(text)
		if match == nil {
			continue
		}
		if in.manager == "" {
			in.manager = manager(in.root)
		}
		sentence, _, _ := strings.Cut(match[0], ":")
		if in.isListed(match[2], d.File) {
			sentence, command = "Install the project's packages with", in.manager+" install"
		} else if command = in.manager + " add " + match[1]; in.manager == "npm" {
			command = "npm install " + match[1]
		}
		texts[i] = strings.TrimSuffix(text, match[0]) + sentence + ": " + command
		d.Message, d.Notes = texts[0], texts[1:]
		break
	}
	return command
}

func (in *installer) isListed(name, file string) bool {
	dir := filepath.Dir(filepath.Join(in.root, file))
	if file == "" || disk.InPackage(filepath.Join(in.root, file)) {
		dir = in.root
	}
	if _, ok := in.listed[dir]; !ok {
		in.listed[dir] = Listed(dir)
	}
	if at := strings.LastIndexByte(name, '@'); at > 0 {
		name = name[:at]
	}
	return slices.Contains(in.listed[dir], name)
}

func isFile(path ...string) bool {
	info, err := os.Stat(filepath.Join(path...))
	return err == nil && !info.IsDir()
}
