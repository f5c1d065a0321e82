package html

import (
	"slices"
	"testing"
)

func TestRoles(t *testing.T) {
	for text, want := range map[string][]Role{
		`<SCRIPT TYPE=Module>"<img src=a>"</SCRIPT><script src=a></script><script>a</script>`: {ModuleScript, ClassicScript},
		`<link rel="alternate stylesheet"><link rel=icon><style></style><a href=a>`:           {Stylesheet, Asset, InlineStyle},
		`<p style="color: red"><p style="background: url(a)">`:                                {Asset},
		`<!-- <img src=a> --><textarea><img src=a></textarea><img vite-ignore src=a>`:         nil,
		`<template><script type=module></script><img src=a></template>`:                       {Asset},
	} {
		var got []Role
		for _, tag := range Parse(text).Tags {
			got = append(got, tag.Role)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: %v, want %v", text, got, want)
		}
	}
}

func TestRender(t *testing.T) {
	for _, c := range [][2]string{
		{`<head><TITLE>a &amp b</TITLE></head><p  id=a>`, `<head><TITLE>a &amp b</TITLE>HEAD</head><p  id=a>`},
		{`<script type=importmap>{}</script><script type=module>a<b</script></head>`, `<script type=importmap>{}</script>HEAD<script type=module>a<b</script></head>`},
		{`<video src=a poster='b?c&amp;d'>`, `<video src="/a" poster="/b?c&amp;d">HEAD`},
		{`<img srcset="a 1x,b,c 2x, d, e 9w">`, `<img srcset="/a 1x,/b,c 2x, /d, /e 9w">HEAD`},
		{`<p>cut <img src="a`, `<p>cut <img src="aHEAD`},
		{``, `HEAD`},
	} {
		original := Parse(c[0])
		document := original.Clone()
		for i := range document.Tags {
			document.Tags[i].RewriteURLs(func(url string) string { return "/" + url })
		}
		if got := document.Render("HEAD"); got != c[1] {
			t.Errorf("%s\n got %s\nwant %s", c[0], got, c[1])
		}
		if got := original.Render(""); got != c[0] {
			t.Errorf("changing a clone of %s made it %s", c[0], got)
		}
	}
}
