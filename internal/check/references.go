package check

import (
	"fmt"
	"net/url"
	"path"
	"slices"
	"strings"

	"devserver/internal/css"
	"devserver/internal/html"
)

// checkReferences reads pages, sheets and scripts as they are shipped, public ones too,
// so it does not rest on what the build believes that it wrote.
func checkReferences(out *Output, base string) Check {
	c := Check{Kind: "references", Name: "references", Message: "every file that the output refers to exists"}
	for i, file := range out.Files {
		var missing []string
		for _, written := range urlsIn(file.Path, out.Contents[i]) {
			if target, isOurs := locate(written, file.Path, base); isOurs && out.File(target) == nil && out.File(path.Join(target, "index.html")) == nil {
				missing = append(missing, written)
			}
		}
		for _, target := range slices.Concat(file.Static, file.Lazy) {
			if out.File(target) == nil {
				missing = append(missing, target)
			}
		}
		slices.Sort(missing)
		for _, name := range slices.Compact(missing) {
			c.Details = append(c.Details, fmt.Sprintf("%s refers to %s", file.Path, name))
		}
	}
	if c.OK = c.Details == nil; !c.OK {
		c.Message = count(len(c.Details), "reference") + " to a file that is not in the output"
	}
	return c
}

func urlsIn(name string, content []byte) (urls []string) {
	switch strings.ToLower(path.Ext(name)) {
	case ".js", ".mjs":
		return scriptURLs(content)
	case ".css":
		return css.URLs(string(content))
	case ".html", ".htm":
		for _, tag := range html.Parse(string(content)).Tags {
			urls = append(urls, css.URLs(tag.Attr("style"))...)
			if tag.Role == html.InlineStyle {
				urls = append(urls, css.URLs(tag.Content)...)
			} else if loadsFile(tag.Attr("rel")) {
				tag.RewriteURLs(func(written string) string {
					urls = append(urls, written)
					return written
				})
			}
		}
	}
	return urls
}

// loadsFile is false for a link such as rel="canonical", which names a route.
func loadsFile(rel string) bool {
	return rel == "" || slices.ContainsFunc(strings.Fields(strings.ToLower(rel)), func(word string) bool {
		return strings.Contains(word, "icon") || strings.HasSuffix(word, "preload") || strings.HasSuffix(word, "-image") ||
			word == "stylesheet" || word == "manifest"
	})
}

// locate returns the path in the output that a URL in a file names. A URL of
// another origin is not ours. One outside the base gives a path that no file has.
func locate(written, from, base string) (target string, isOurs bool) {
	target = written
	if end := strings.IndexAny(target, "?#"); end >= 0 {
		target = target[:end]
	}
	scheme, _, hasColon := strings.Cut(target, ":")
	switch {
	case target == "":
		return "", false
	case base != "/" && !strings.HasPrefix(base, ".") && strings.HasPrefix(target, base):
		target = "/" + target[len(base):]
	case strings.HasPrefix(target, "//"), hasColon && !strings.Contains(scheme, "/"):
		return "", false
	case strings.HasPrefix(target, "/") && base != "/" && !strings.HasPrefix(base, "."):
		return target, true
	}
	if decoded, err := url.PathUnescape(target); err == nil {
		target = decoded
	}
	if !strings.HasPrefix(target, "/") {
		target = path.Join(path.Dir(from), target)
	}
	if base == "/" {
		target = "/" + target // a browser stops ".." at the root
	}
	return strings.TrimPrefix(path.Clean(target), "/"), true
}
