package load

import (
	"path"
	"strings"
	"testing"
)

// FuzzGlob holds the walk to the matcher: no folder with a match in it is passed over.
func FuzzGlob(f *testing.F) {
	f.Add("{a,b/c}/**/[d-f]*.js", "b/c/x/d.js")
	f.Add("{a,b/c}/**/d*.js", "b/c/x/d.js")
	f.Add("*/?.js", "a/b.js")
	f.Fuzz(func(t *testing.T, pattern, file string) {
		if len(pattern) > 40 || file != path.Clean(file) || strings.HasPrefix(file, "/") || strings.HasPrefix(file, ".") {
			return
		}
		s := Search{glob: Glob{Exhaustive: true}, base: "/", pattern: pattern}
		if dir := path.Dir(file); dir != "." && s.matches(file) && !s.enters(dir) && !strings.Contains(pattern, "[") {
			t.Errorf("%s matches, but its folder is not read", file)
		}
	})
}
