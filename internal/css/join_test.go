package css

import "testing"

func TestCanJoin(t *testing.T) {
	for _, text := range []string{"", "/* a */", `a { content: "}"; b: url(x}) } /**/`, "@layer a; @media (a) { a[b] { c: f(1) } }\n"} {
		if !CanJoin(text) {
			t.Errorf("%q is kept apart", text)
		}
	}
	for _, text := range []string{
		"a {", "a {} }", "a {} b", "a { b: f( }", "a {} /* b", "a {} /*/", `a { b: "c }`, "a { b: url(c }", "a { b: \"c\n }", `a {\}`,
		"@IMPORT url(a); a {}", `@\69mport "a"; a {}`, "@namespace a url(b); a {}", "@font-face {}", "a {}\n/*# sourceMappingURL=a */",
	} {
		if CanJoin(text) {
			t.Errorf("%q is joined", text)
		}
	}
}
