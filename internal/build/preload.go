package build

import (
	_ "embed"
	"slices"
	"strings"
	"sync"

	"github.com/evanw/esbuild/pkg/api"
)

//go:embed preload/import.ts
var preloader string

const preloaderName = "devserverImport"

// preloaderCode is compiled as a script, in which the function keeps its name.
var preloaderCode = sync.OnceValue(func() string {
	return string(api.Transform(strings.Replace(preloader, "export function", "function", 1), api.TransformOptions{
		Loader: api.LoaderTS, Target: api.ES2015, Supported: map[string]bool{"dynamic-import": true, "import-meta": true},
		MinifyWhitespace: true, MinifyIdentifiers: true, MinifySyntax: true,
	}).Code)
})

// addPreloads gives each import() in a page's script the styles of its chunk,
// and the scripts that the browser would otherwise find one round trip later.
func (b *builder) addPreloads(d *draft) {
	if !d.inPage || d.lazy == nil {
		return
	}
	present := d.upFront()
	for i := range d.links {
		ref := &d.links[i]
		before := strings.TrimRight(d.text[:ref.start], `"./ `)
		if !slices.Contains(d.lazy, ref.to) || strings.HasSuffix(before, "from") || strings.HasSuffix(before, "import") {
			continue
		}
		var scripts []*draft
		if b.config.Build.ModulePreload {
			scripts = slices.DeleteFunc(ref.to.upFront(), func(other *draft) bool { return slices.Contains(present, other) })
		}
		if ref.call = strings.LastIndex(before, "import("); ref.call >= 0 && (len(scripts) > 1 || ref.to.styles != nil) {
			ref.preloads = append(scripts, ref.to.styles...)
		}
	}
}
