package css

import (
	"errors"
	"strings"
	"testing"
)

func TestFlatten(t *testing.T) {
	sheets := map[string]string{
		"a": "a{}", "cycle": `@import "main";c{}`, "image": "i{x:url(i.png)}", "open": "\no{",
		"remote": `@import "//r";r{}`, "remote-print": `@import "//r" print;`,
	}
	links := Links{
		Import: func(url string, _ *File) (*File, error) {
			if strings.HasPrefix(url, "//") {
				return nil, nil
			} else if text, ok := sheets[url]; ok || url == "main" {
				return &File{Path: url, Shown: url, Text: text}, nil
			}
			return nil, errors.New("no such sheet")
		},
		URL: func(url string, from *File) string {
			if strings.HasSuffix(url, ".png") {
				return "/" + from.Path + "/" + url
			}
			return url
		},
	}
	for _, c := range [][2]string{
		{`@charset "utf-8";@IMPORT url( a );m{}`, `a{}m{}`},
		{`@import 'a';@import "a";`, `a{}`},
		{`@import "cycle";m{}`, `c{}m{}`},
		{`@import "a" layer;`, `@layer { a{} }`},
		{`@import "a" layer(x) supports(display:grid) print;`, `@media print { @supports (display:grid) { @layer x { a{} } } }`},
		{`@import "a";@import "remote";`, `@import url("//r"); a{}r{}`},
		{`@import "remote" print;`, `@import url("//r") print; @media print { r{} }`},
		{`@import "remote-print" layer(x);`, `@import url("//r") layer(x) print; @layer x { }`},
		{`@layer x, y;@import "//r" layer(y);`, `@layer x, y; @import url("//r") layer(y); @layer x, y;`},
		{`@layer x;@layer y{m{x:url(m.png)}}`, `@layer x;@layer y{m{x:url("/main/m.png")}}`},
		{`@import "//r" supports(display:grid);`, `@import url("//r") supports((display:grid));`},
		{`@import "image";m{x:URL('m.png')}`, `i{x:url("/image/i.png")}m{x:url("/main/m.png")}`},
		{`m{x:url(a\ b.png)}`, `m{x:url("/main/a b.png")}`},
		{`m{x:image-set("a.png" 1x type("b.png"))}`, `m{x:image-set(url("/main/a.png") 1x type("b.png"))}`},
		{`/* url(a.png) */m{content:"url(a.png)";x:url(#id)}`, `/* url(a.png) */m{content:"url(a.png)";x:url(#id)}`},
		{`@namespace s url(a.png);`, `@namespace s url(a.png);`},
		{`@import "none";`, `main:1:9: no such sheet`},
		{`@import "open";`, `open:2:2: This "{" is never closed`},
		{`m{} /* x`, `main:1:5: This comment is never closed`},
	} {
		flat, err := Flatten(&File{Path: "main", Shown: "main", Text: c[0]}, links)
		got := flat.Text
		if err != nil {
			got = err.Error()
		}
		if got = strings.Join(strings.Fields(got), " "); got != c[1] {
			t.Errorf("%s\n got %s\nwant %s", c[0], got, c[1])
		}
	}
}
