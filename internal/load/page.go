package load

import (
	"path/filepath"
	"strconv"
	"strings"
	"unicode/utf16"

	"devserver/internal/diagnostic"
	"devserver/internal/html"
	"devserver/internal/resolve"
)

// PageSource is an HTML file whose asset URLs and inline styles are ready to serve.
type PageSource struct {
	Document *html.Document
	Entries  []Entry
}

// Entry is a module that a page loads: a script or a linked stylesheet.
type Entry struct {
	Tag int // indexes Document.Tags
	Key Key
}

// fillPage puts env values in HTML. Inline scripts are cut from the same text.
func (l *Loader) fillPage(key Key, text string) string {
	text, unknown := l.config.FillPage(text)
	if unknown != nil && key.Query == PageQuery && l.Warn != nil {
		l.Warn(l.Shown(key.File) + ": no env variable gives a value to " + strings.Join(unknown, ", "))
	}
	return text
}

func (l *Loader) loadPage(file, text string, source *Source) error {
	page := &PageSource{Document: html.Parse(text)}
	source.Page = page
	dir := filepath.Dir(file)
	var diagnostics diagnostic.List
	for i := range page.Document.Tags {
		tag := &page.Document.Tags[i]
		key, err := l.entryKey(file, i, tag)
		switch {
		case err != nil:
			diagnostics = append(diagnostics, diagnostic.FromSpan(err, l.Shown(file), text, tag.Span)...)
		case key != Key{}:
			page.Entries = append(page.Entries, Entry{i, key})
		case tag.Role == html.InlineStyle:
			padding := blank(text[:tag.ContentSpan.Start])
			flat, err := l.styleTag(file, i, padding+tag.Content, source)
			diagnostics = append(diagnostics, diagnostic.From(err, l.Shown(file))...)
			tag.Content = strings.Replace(flat, padding, "", 1)
		default:
			source.needsFiles = tag.Name() == "link" || tag.Name() == "script" || tag.Name() == "meta"
			tag.RewriteURLs(func(url string) string { return l.rewriteURL(url, dir, source) })
			source.needsFiles = false
		}
		if style := tag.Attr("style"); style != "" {
			if flat, err := l.flatten(file, style, source); err == nil && flat.Text != style {
				tag.SetAttr("style", flat.Text)
			}
		}
	}
	if diagnostics != nil {
		return diagnostics
	}
	return nil
}

// entryKey returns the module that a tag loads, or no key when the tag is left
// to the browser.
func (l *Loader) entryKey(file string, index int, tag *html.Tag) (Key, error) {
	if tag.Role == html.ModuleScript {
		if key, ok := l.pluginEntry(strings.TrimSpace(tag.Attr("src"))); ok {
			return key, nil
		}
	}
	switch src, href := strings.TrimSpace(tag.Attr("src")), strings.TrimSpace(tag.Attr("href")); {
	case tag.Role == html.ModuleScript && src == "":
		return Key{file, scriptQuery + strconv.Itoa(index)}, nil
	case tag.Role == html.ModuleScript && isLocal(src):
		kind := resolve.URL
		if filepath.Ext(src) == "" {
			kind = resolve.Import
		}
		key, err := l.Resolve(src, filepath.Dir(file), kind)
		if err != nil || l.isPublic(key.File) {
			return Key{}, err
		}
		return key, nil
	case tag.Role == html.Stylesheet && isLocal(href):
		if key, err := l.Resolve(href, filepath.Dir(file), resolve.URL); err == nil && IsStyle(key.File) && l.Output == nil {
			return Key{key.File, SheetQuery}, nil
		}
	}
	return Key{}, nil
}

// inlineScript returns a script at the place that it has in the page, so that
// diagnostics and source maps need no adjusting.
func inlineScript(text string, index int) string {
	tags := html.Parse(text).Tags
	if index < 0 || index >= len(tags) || tags[index].Role != html.ModuleScript {
		return "" // the page has changed, and is about to drop this module
	}
	return blank(text[:tags[index].ContentSpan.Start]) + tags[index].Content
}

// blank returns white space that ends on the same line and column as text.
func blank(text string) string {
	lastLine := text[strings.LastIndexByte(text, '\n')+1:]
	return strings.Repeat("\n", strings.Count(text, "\n")) + strings.Repeat(" ", len(utf16.Encode([]rune(lastLine))))
}
