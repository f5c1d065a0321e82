package check

import (
	"path"
	"testing"
)

func FuzzReferences(f *testing.F) {
	f.Add(`<img srcset="../a%20b.png 2x" style="x:url(/app/c?d)"><style>@import "e";</style>`, "/app/")
	f.Add(`new URL("./a.png#b", import.meta.url)`, "./")
	f.Fuzz(func(t *testing.T, content, base string) {
		for _, name := range []string{"a/b.html", "a/b.css", "a/b.js"} {
			for _, written := range urlsIn(name, []byte(content)) {
				if target, _ := locate(written, name, "/"); path.IsAbs(target) || target != "" && target != path.Clean(target) {
					t.Errorf("%q names %q", written, target)
				}
				locate(written, name, base) // no base makes it panic
			}
		}
	})
}

func FuzzBaseline(f *testing.F) {
	f.Add(`{"version": 1, "files": [{"path": "assets/a-12345678.js", "bytes": 1}]}`)
	f.Add("5.5 %")
	f.Fuzz(func(t *testing.T, text string) {
		if report, err := ParseBaseline(text); err == nil && len(report.Files) == 0 {
			t.Error("a baseline without files is taken")
		}
		if growth, err := ParseGrowth(text); err == nil && (growth.percent < 0 || growth.bytes < 0) {
			t.Errorf("%+v is taken", growth)
		}
	})
}
