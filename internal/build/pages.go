package build

import (
	"fmt"
	stdhtml "html"
	"net/url"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"devserver/internal/html"
	"devserver/internal/load"
	"devserver/internal/plugin"
)

// writePage points a page at the built files. Its module scripts become one,
// in the place of the first.
func (b *builder) writePage(in *input) Page {
	page := Page{Path: in.id, Initial: []string{in.id}}
	document, file := in.page.Document.Clone(), &File{Path: in.id, Kind: HTML}
	for i, entry := range in.page.Entries {
		if tag := &document.Tags[entry.Tag]; i > 0 {
			tag.Remove()
		} else {
			tag.Content = ""
			tag.SetAttr("src", b.draftURL(in.draft))
			tag.SetAttr("crossorigin", tag.Attr("crossorigin"))
		}
	}
	for i := range document.Tags {
		tag := &document.Tags[i]
		tag.RewriteURLs(func(address string) string {
			target, isOurs := b.outputAt(address)
			if !isOurs && namesLocalFile(address) && (tag.Role != html.ModuleScript || !isEntry(in, i)) {
				page.Unresolved = append(page.Unresolved, address)
				b.warn(fmt.Sprintf("%s: %s names no file, and is left as it is", in.id, address))
			} else if isOurs && tag.Role != html.Asset {
				file.Static = append(file.Static, target)
				if hash := b.integrity(target); hash != "" {
					tag.SetAttr("integrity", hash)
					tag.SetAttr("crossorigin", tag.Attr("crossorigin"))
				}
			}
			return address
		})
	}
	var preloads, styles strings.Builder
	if in.draft != nil {
		preloads.WriteString(b.integrityMap(in))
		for _, d := range in.draft.upFront()[1:] {
			if file.Static = append(file.Static, d.path); b.config.Build.ModulePreload {
				preloads.WriteString(b.linkTag("modulepreload", d))
			}
		}
		for _, d := range in.draft.styles {
			file.Static = append(file.Static, d.path)
			styles.WriteString(b.linkTag("stylesheet", d))
		}
	}
	text := document.Render(preloads.String())
	if styles.Len() > 0 { // last, as in dev
		text = html.AppendToHead(text, styles.String())
	}
	var edits []edit
	named := b.assetsIn(text, in.module)
	for ref := range b.references(text) {
		edits, named = append(edits, edit{ref.start, ref.end, path.Base(ref.to.path)}), append(named, ref.to.path)
	}
	file.Static = sortedSet(file.Static)
	file.Lazy = without(sortedSet(named), file.Static)
	text = strings.ReplaceAll(string(apply(text, edits)), baseMark, b.baseFrom(in.id))
	text, err := b.config.Plugins.TransformPage(plugin.Late, plugin.Page{Path: "/" + in.id, File: filepath.Join(b.config.Root, in.id)}, text)
	if err != nil {
		b.fail(err, in.id)
	}
	file.Data = []byte(text)
	b.files[in.id] = file
	page.Initial = append(page.Initial, file.Static...)
	return page
}

func isEntry(in *input, tag int) bool {
	return slices.ContainsFunc(in.page.Entries, func(entry load.Entry) bool { return entry.Tag == tag })
}

// outputAt returns the path of the output file that a URL from the loader names.
func (b *builder) outputAt(address string) (string, bool) {
	parsed, err := url.Parse(address)
	if err != nil || !strings.HasPrefix(address, baseMark) {
		return "", false
	}
	if d := b.drafts[path.Base(parsed.Path)]; d != nil {
		return d.path, true
	}
	return strings.TrimPrefix(parsed.Path, baseMark), true
}

// namesLocalFile tells a file's URL from that of a route or of another site.
func namesLocalFile(address string) bool {
	parsed, err := url.Parse(address)
	return err == nil && parsed.Scheme == "" && parsed.Host == "" && path.Ext(parsed.Path) != ""
}

func (b *builder) linkTag(rel string, d *draft) string {
	attribute := ""
	if hash := b.integrity(d.path); hash != "" {
		attribute = ` integrity="` + hash + `"`
	}
	return fmt.Sprintf("<link rel=\"%s\" crossorigin href=\"%s\"%s>\n", rel, stdhtml.EscapeString(b.draftURL(d)), attribute)
}
