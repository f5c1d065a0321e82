// Package html finds the tags of a page that name scripts, styles and assets,
// and writes the page again with some of them changed.
//
// Text outside a changed tag is kept byte for byte: the page is tokenized,
// never parsed into a tree and printed.
package html

import (
	"slices"
	"strings"

	"golang.org/x/net/html"

	"devserver/internal/diagnostic"
)

// Role is what a tag brings into the page.
type Role uint8

// The roles.
const (
	ModuleScript  Role = iota // with a src, or else inline
	ClassicScript             // with a src
	Stylesheet                // a link
	InlineStyle
	Asset // any other tag with an attribute that holds a URL
)

// Tag is an element that refers to something.
type Tag struct {
	Role Role
	// Span covers the start tag, and ContentSpan the text of a script or style.
	Span, ContentSpan diagnostic.Span
	Content           string

	token   html.Token
	changed bool
	removed bool
}

// Document is a page and its tags. Change a Clone, never a shared Document.
type Document struct {
	Text string
	Tags []Tag
	// headEnd is where added tags go: at the end of the head, but before any
	// module script, and so after an import map.
	headEnd int
}

// urlAttributes lists, by tag, the attributes that may name a file of the project.
var urlAttributes = map[string][]string{
	"audio": {"src"}, "embed": {"src"}, "image": {"href", "xlink:href"}, "img": {"src", "srcset"},
	"input": {"src"}, "link": {"href", "imagesrcset"}, "object": {"data"}, "script": {"src"},
	"source": {"src", "srcset"}, "track": {"src"}, "use": {"href", "xlink:href"}, "video": {"src", "poster"},
}

// fileMetas are the names and properties of the meta tags whose content is a file's URL.
var fileMetas = strings.Fields(`og:image og:image:url og:image:secure_url og:audio og:audio:secure_url og:video og:video:secure_url
	twitter:image msapplication-config msapplication-tileimage msapplication-square70x70logo msapplication-square150x150logo
	msapplication-wide310x150logo msapplication-square310x310logo`)

func (t *Tag) urlAttributes() []string {
	isListed := func(name string) bool {
		return slices.Contains(fileMetas, strings.ToLower(strings.TrimSpace(t.Attr(name))))
	}
	if t.token.Data == "meta" && (isListed("name") || isListed("property")) {
		return []string{"content"}
	}
	return urlAttributes[t.token.Data]
}

// Parse finds the tags of a page. Like a browser, it takes any text.
func Parse(text string) *Document {
	d := &Document{Text: text, headEnd: len(text)}
	tokenizer := html.NewTokenizer(strings.NewReader(text))
	offset, templates := 0, 0
	for kind := tokenizer.Next(); kind != html.ErrorToken; kind = tokenizer.Next() {
		span := diagnostic.Span{Start: int32(offset), Length: int32(len(tokenizer.Raw()))}
		offset += int(span.Length)
		if kind == html.TextToken {
			d.noteContent(span)
			continue
		}
		token := tokenizer.Token()
		switch {
		case token.Data == "template" && kind == html.StartTagToken:
			templates++
		case token.Data == "template" && kind == html.EndTagToken:
			templates = max(templates-1, 0)
		case token.Data == "head" && kind == html.EndTagToken:
			d.headEnd = min(d.headEnd, int(span.Start))
		case kind == html.StartTagToken || kind == html.SelfClosingTagToken:
			tag := Tag{Span: span, ContentSpan: diagnostic.Span{Start: int32(offset)}, token: token}
			if tag.classify() && (templates == 0 || tag.Role == Asset) {
				d.Tags = append(d.Tags, tag)
				if tag.Role == ModuleScript {
					d.headEnd = min(d.headEnd, int(span.Start))
				}
			}
		}
	}
	return d
}

func (d *Document) noteContent(span diagnostic.Span) {
	if len(d.Tags) == 0 {
		return
	}
	if tag := &d.Tags[len(d.Tags)-1]; tag.ContentSpan.Start == span.Start && (tag.Role == ModuleScript || tag.Role == InlineStyle) {
		tag.ContentSpan, tag.Content = span, d.Text[span.Start:span.Start+span.Length]
	}
}

func (t *Tag) classify() bool {
	if t.index("vite-ignore") >= 0 {
		return false
	}
	switch name := t.token.Data; {
	case name == "script" && strings.EqualFold(strings.TrimSpace(t.Attr("type")), "module"):
		t.Role = ModuleScript
	case name == "script":
		t.Role = ClassicScript
		return t.Attr("src") != ""
	case name == "style":
		t.Role = InlineStyle
	case name == "link" && slices.Contains(strings.Fields(strings.ToLower(t.Attr("rel"))), "stylesheet"):
		t.Role = Stylesheet
	default:
		t.Role = Asset
		return t.urlAttributes() != nil || strings.Contains(t.Attr("style"), "url(") || strings.Contains(t.Attr("style"), "image-set(")
	}
	return true
}

func (t *Tag) index(name string) int {
	return slices.IndexFunc(t.token.Attr, func(a html.Attribute) bool { return a.Key == name })
}

// Name is the tag's name, in lower case.
func (t *Tag) Name() string { return t.token.Data }

// Remove takes a module script out of the page.
func (t *Tag) Remove() { t.removed = true }

// Attr returns an attribute's value, or "".
func (t *Tag) Attr(name string) string {
	if i := t.index(name); i >= 0 {
		return t.token.Attr[i].Val
	}
	return ""
}

// SetAttr adds or replaces an attribute.
func (t *Tag) SetAttr(name, value string) {
	attributes := slices.Clone(t.token.Attr) // clones of the document share them
	if i := t.index(name); i >= 0 {
		attributes[i].Val = value
	} else {
		attributes = append(attributes, html.Attribute{Key: name, Val: value})
	}
	t.token.Attr, t.changed = attributes, true
}

// RemoveAttr removes an attribute, if the tag has it.
func (t *Tag) RemoveAttr(name string) {
	if i := t.index(name); i >= 0 {
		t.token.Attr, t.changed = slices.Delete(slices.Clone(t.token.Attr), i, i+1), true
	}
}

// RewriteURLs passes each URL in the tag's attributes through rewrite.
func (t *Tag) RewriteURLs(rewrite func(url string) string) {
	for _, name := range t.urlAttributes() {
		value := t.Attr(name)
		if strings.TrimSpace(value) == "" {
			continue
		}
		rewritten := ""
		if strings.HasSuffix(name, "srcset") {
			rewritten = rewriteSrcset(value, rewrite)
		} else {
			rewritten = rewrite(strings.TrimSpace(value))
		}
		if rewritten != value {
			t.SetAttr(name, rewritten)
		}
	}
}

// rewriteSrcset splits at white space first, because a URL may hold commas.
func rewriteSrcset(value string, rewrite func(url string) string) string {
	words := strings.Fields(value)
	atURL := true
	for i, word := range words {
		prefix := ""
		if descriptor, rest, found := strings.Cut(word, ","); !atURL && found {
			prefix, word, atURL = descriptor+",", rest, true
		}
		if url := strings.TrimRight(word, ","); atURL && url != "" {
			words[i], atURL = prefix+rewrite(url)+word[len(url):], url != word
		}
	}
	return strings.Join(words, " ")
}

// Clone returns a copy whose tags can be changed.
func (d *Document) Clone() *Document {
	clone := *d
	clone.Tags = slices.Clone(d.Tags)
	return &clone
}

// Render writes the page with its changes, and with head added to its head.
func (d *Document) Render(head string) string {
	var b strings.Builder
	position := 0
	copyTo := func(end int) {
		if head != "" && d.headEnd <= end {
			b.WriteString(d.Text[position:d.headEnd] + head)
			position, head = d.headEnd, ""
		}
		b.WriteString(d.Text[position:end])
		position = end
	}
	for _, tag := range d.Tags {
		copyTo(int(tag.Span.Start))
		if tag.removed {
			position = int(tag.ContentSpan.Start + tag.ContentSpan.Length)
			position += strings.IndexByte(d.Text[position:], '>') + 1 // its end tag
			continue
		}
		if tag.changed {
			b.WriteString(tag.token.String())
		} else {
			b.WriteString(d.Text[position:tag.ContentSpan.Start])
		}
		b.WriteString(tag.Content)
		position = int(tag.ContentSpan.Start + tag.ContentSpan.Length)
	}
	copyTo(len(d.Text))
	return b.String()
}

// AppendToHead adds tags after all else in the head of a page.
func AppendToHead(text, tags string) string {
	tokenizer, offset := html.NewTokenizer(strings.NewReader(text)), 0
	for kind := tokenizer.Next(); kind != html.ErrorToken; kind = tokenizer.Next() {
		length := len(tokenizer.Raw())
		if name, _ := tokenizer.TagName(); kind == html.EndTagToken && string(name) == "head" || kind == html.StartTagToken && string(name) == "body" {
			return text[:offset] + tags + text[offset:]
		}
		offset += length
	}
	return Parse(text).Render(tags)
}
