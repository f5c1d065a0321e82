package check

import (
	"embed"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"devserver/internal/build"
	"devserver/internal/embedded"
)

//go:embed treemap/*.ts treemap/page.*
var treemapSources embed.FS

// treemapData has the shape of Data in treemap/tree.ts.
type treemapData struct {
	Project string          `json:"project"`
	Files   []treemapFile   `json:"files"`
	Modules []treemapModule `json:"modules"`
}

type treemapFile struct {
	Path  string `json:"path"`
	Bytes int    `json:"bytes"`
	Gzip  int    `json:"gzip"`
	// Modules are pairs of a module's index and its bytes.
	Modules [][2]int `json:"modules"`
}

type treemapModule struct {
	ID      string `json:"id"`
	Package string `json:"package,omitempty"`
	// Importer is the index of the module before it on a shortest chain from an input, or -1.
	Importer int `json:"importer"`
}

// Treemap returns a page that shows what each file is made of, and needs no other file.
func Treemap(out *Output, project string, secrets Secrets) (string, error) {
	script, err := embedded.Bundle(treemapSources, "treemap/main.ts", api.BuildOptions{Format: api.FormatIIFE})
	if err != nil {
		return "", fmt.Errorf("cannot compile the treemap's script: %w", err)
	}
	data, err := json.Marshal(treemapOf(out, project, secrets)) // it escapes "<", so no name can end the script
	if err != nil {
		return "", err
	}
	page, _ := treemapSources.ReadFile("treemap/page.html") // both are embedded
	style, _ := treemapSources.ReadFile("treemap/page.css")
	return strings.NewReplacer("/*STYLE*/", string(style), "/*DATA*/", string(data), "/*SCRIPT*/", string(script)).Replace(string(page)), nil
}

// IsTreemap reports whether Treemap wrote a page.
func IsTreemap(page string) bool {
	return strings.Contains(page, `<meta name="generator" content="devserver check">`)
}

func treemapOf(out *Output, project string, secrets Secrets) treemapData {
	data := treemapData{Project: project, Files: []treemapFile{}, Modules: []treemapModule{}}
	ids, importers := slices.Sorted(maps.Keys(out.Modules)), nearestImporters(out.Modules)
	indexOf := func(id string) int {
		if i, found := slices.BinarySearch(ids, id); found {
			return i
		}
		return -1
	}
	for _, id := range ids {
		module := treemapModule{ID: secrets.Hide(id), Importer: indexOf(importers[id])}
		if pkg := out.packageOf(id); pkg != nil {
			module.Package = pkg.Name
		}
		data.Modules = append(data.Modules, module)
	}
	for i, file := range out.Files {
		if file.Kind == build.SourceMap {
			continue
		}
		entry := treemapFile{Path: secrets.Hide(file.Path), Bytes: out.Sizes[i].Bytes, Gzip: out.Sizes[i].Gzip, Modules: [][2]int{}}
		for _, id := range slices.Sorted(maps.Keys(file.Modules)) {
			if index := indexOf(id); index >= 0 && file.Modules[id] > 0 {
				entry.Modules = append(entry.Modules, [2]int{index, file.Modules[id]})
			}
		}
		data.Files = append(data.Files, entry)
	}
	return data
}

// nearestImporters searches breadth first from the inputs, so following its result never leads in a circle.
func nearestImporters(modules map[string]*build.Module) map[string]string {
	imports, nearest := map[string][]string{}, map[string]string{}
	var queue []string
	for _, id := range slices.Sorted(maps.Keys(modules)) {
		if len(modules[id].Importers) == 0 {
			queue = append(queue, id)
		}
		for _, importer := range modules[id].Importers {
			imports[importer] = append(imports[importer], id)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, id := range imports[queue[0]] {
			if _, seen := nearest[id]; !seen {
				nearest[id] = queue[0]
				queue = append(queue, id)
			}
		}
	}
	return nearest
}
