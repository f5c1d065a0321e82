package html

import (
	"strings"
	"testing"
)

func FuzzRewrite(f *testing.F) {
	f.Add(`<HEAD><link rel=stylesheet href=a><style>a{}</style></head><template><img srcset="a 1x,b"></template><script type=module>x</script>`)
	f.Add(`<script type=module src=a /><img src=b><script type="module">`)
	f.Fuzz(func(t *testing.T, text string) {
		d := Parse(text)
		if got := d.Render(""); got != text {
			t.Fatalf("an unchanged page became %q", got)
		}
		for i := range d.Tags {
			if d.Tags[i].RewriteURLs(func(url string) string { return "/" + url }); d.Tags[i].Role == ModuleScript {
				d.Tags[i].Remove()
			}
		}
		if !strings.Contains(d.Render("<added>"), "<added>") || len(AppendToHead(text, "<added>")) != len(text+"<added>") {
			t.Error("the added tag is missing")
		}
	})
}

func FuzzSrcset(f *testing.F) {
	f.Add("a.png 1x,b.png 2x, data:a,b 3x,,c")
	f.Fuzz(func(t *testing.T, value string) {
		if got := rewriteSrcset(value, func(url string) string { return url }); got != strings.Join(strings.Fields(value), " ") {
			t.Errorf("unchanged URLs gave %q", got)
		}
	})
}
