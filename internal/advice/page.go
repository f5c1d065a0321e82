package advice

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"devserver/internal/disk"
)

// OnPage says, line by line, what to do about a root that has no index.html.
// command is what the user ran, such as "devserver build".
func OnPage(root, command string) []string {
	if isFile(root, "public", "index.html") {
		return []string{
			"There is one in public/, as Create React App has it. Move it up beside package.json,",
			"remove each %PUBLIC_URL% from it, and add to its body: " + scriptTag(root),
		}
	}
	if found := Elsewhere(root, command); found != nil {
		return found
	}
	if !isFile(root, "package.json") && entryOf(root) == "" {
		return []string{"There is no package.json either. Go to your project's folder, or name it: " + command + " path/to/app"}
	}
	return []string{"Create index.html there, with this in its body: " + scriptTag(root)}
}

// Elsewhere returns the lines that lead to the apps around a root that is none, or nil.
func Elsewhere(root, command string) []string {
	if isFile(root, "index.html") {
		return nil
	}
	apps := appsBelow(root)
	if above := appAbove(root); above != "" {
		apps = []string{above}
	}
	if len(apps) == 0 {
		return nil
	} else if len(apps) == 1 {
		return []string{"The app seems to be in another folder. Run: " + command + " " + asArgument(apps[0])}
	}
	const shown = 8
	lines := []string{"There are apps in other folders. Run one of:"}
	for _, app := range apps[:min(len(apps), shown)] {
		lines = append(lines, "  "+command+" "+asArgument(app))
	}
	if len(apps) > shown {
		lines = append(lines, fmt.Sprintf("  and %d more", len(apps)-shown))
	}
	return lines
}

// appAbove finds the app that dir is a part of, as its src is.
func appAbove(dir string) string {
	for above := range disk.Ancestors(dir) {
		if isFile(above, "package.json") {
			if above != dir && hasPage(above) {
				return above
			}
			break
		}
	}
	return ""
}

func hasPage(dir string) bool {
	return isFile(dir, "index.html") || isFile(dir, "public", "index.html") && isFile(dir, "package.json")
}

// notSources are folders whose pages are no app's entry.
var notSources = []string{"node_modules", "dist", "build", "out", "coverage", "public", "storybook-static", "playwright-report"}

// appsBelow searches only so far, since root may be a home folder. Folders
// with a package.json are preferred to those with just a page.
func appsBelow(root string) []string {
	const depth, budget = 3, 500
	var apps, pages []string
	level, seen := []string{root}, 0
	for range depth {
		var next []string
		for _, parent := range level {
			entries, _ := os.ReadDir(parent) // one that cannot be read has no app to offer
			for _, entry := range entries {
				dir := filepath.Join(parent, entry.Name())
				if !entry.IsDir() || entry.Name()[0] == '.' || slices.Contains(notSources, entry.Name()) {
					continue
				}
				switch seen++; {
				case seen > budget:
				case !hasPage(dir):
					next = append(next, dir)
				case isFile(dir, "package.json"):
					apps = append(apps, dir)
				case isFile(root, "package.json"):
					pages = append(pages, dir)
				}
			}
		}
		if level = next; seen > budget {
			break
		}
	}
	if apps == nil {
		return pages
	}
	return apps
}

// asArgument is a folder as it is typed in the current one.
func asArgument(dir string) string {
	if here, err := os.Getwd(); err == nil {
		real, _ := filepath.EvalSymlinks(here)
		dir = disk.Shown(cmp.Or(real, here), dir)
	}
	if strings.ContainsAny(dir, " '&();") {
		return `"` + dir + `"`
	}
	return dir
}

func entryOf(root string) string {
	for _, stem := range []string{"src/main", "src/index"} {
		for _, ext := range []string{".tsx", ".jsx", ".ts", ".js"} {
			if isFile(root, stem+ext) {
				return stem + ext
			}
		}
	}
	return ""
}

func scriptTag(root string) string {
	return `<script type="module" src="/` + cmp.Or(entryOf(root), "src/main.tsx") + `"></script>`
}
