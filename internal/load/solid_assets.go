package load

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"devserver/internal/compiler"
	"devserver/internal/diagnostic"
	"devserver/internal/disk"
)

// assetAttributes are the attributes of JSX elements in which Solid 2 lets a path name a file.
var assetAttributes = map[string][]string{
	"img": {"src", "srcset"}, "source": {"src", "srcset"}, "video": {"src", "poster"},
	"image": {"href", "xlink:href"}, "use": {"href", "xlink:href"},
}

// importElementAssets turns <img src="./a.png"> into an import, and gives a public file's path the base.
func (l *Loader) importElementAssets(source *Source) {
	text := source.Script.Text
	if !slices.ContainsFunc(slices.Collect(maps.Keys(assetAttributes)), func(tag string) bool { return strings.Contains(text, "<"+tag) }) {
		return
	}
	var splices []splice
	for _, attribute := range compiler.Attributes(source.Script) {
		if !slices.Contains(assetAttributes[attribute.Tag], attribute.Name) || strings.Contains(attribute.Value, "data:") {
			continue
		}
		changed := false
		expression := func(address string) string {
			path, _, _ := strings.Cut(address, "#")
			switch {
			case strings.HasPrefix(path, "./"), strings.HasPrefix(path, "../"):
				name := fmt.Sprintf("__devserverAsset%d", len(splices))
				statement := "import " + name + " from " + compiler.Quote(path) + ";"
				splices, changed = append(splices, splice{diagnostic.Span{Start: source.top()}, statement, attribute.Span.Start}), true
				return name + " + " + compiler.Quote(address[len(path):])
			case (l.config.Base != "/" || l.Output != nil) && l.namesPublicFile(path):
				address, changed = l.addressOf(filepath.Join(l.config.PublicDir, path), address[len(path):], source), true
			}
			return l.quoteURLs(address)
		}
		var parts []string
		if attribute.Name != "srcset" {
			parts = append(parts, expression(attribute.Value))
		} else {
			for candidate := range strings.SplitSeq(attribute.Value, ",") {
				if words := strings.Fields(candidate); len(words) > 0 {
					parts = append(parts, expression(words[0])+" + "+compiler.Quote(" "+strings.Join(words[1:], " ")))
				}
			}
		}
		if changed {
			splices = append(splices, splice{attribute.Span, "{" + strings.Join(parts, ` + ", " + `) + "}", attribute.Span.Start})
		}
	}
	if splices != nil {
		source.applySplices(splices)
	}
}

func (l *Loader) namesPublicFile(path string) bool {
	relative, ok := strings.CutPrefix(path, "/")
	if !ok || l.config.PublicDir == "" || !filepath.IsLocal(relative) {
		return false
	}
	kind, _ := l.disk.Find(filepath.Join(l.config.PublicDir, relative))
	return kind == disk.File
}
