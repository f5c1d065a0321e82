package config

import (
	"strings"
	"testing"
)

func FuzzDotenv(f *testing.F) {
	f.Add("export A = 'a\nb' # c\nB=\"${A:-x}\\n\\$C\"\nC=$B${D+y}$C")
	f.Add("A=x$A$A\nB=y$A$B\nC=z$B$C\nE=w$C$E")
	f.Fuzz(func(t *testing.T, text string) {
		read := func(text string) variables {
			v := variables{values: map[string]string{}}
			v.parse(text)
			v.expand(map[string]string{"D": "d"})
			return v
		}
		text = strings.ReplaceAll(text, "\r", "")
		unix, windows, mac := read(text), read(strings.ReplaceAll(text, "\n", "\r\n")), read(strings.ReplaceAll(text, "\n", "\r"))
		for _, name := range unix.names {
			if unix.values[name] != windows.values[name] || unix.values[name] != mac.values[name] {
				t.Errorf("%s is %q, but %q with CRLF and %q with CR", name, unix.values[name], windows.values[name], mac.values[name])
			}
		}
	})
}
