package config

import (
	"strings"
	"testing"
)

func FuzzDotenv(f *testing.F) {
	f.Add("export A = 'a\nb' # c\nB=\"${A:-x}\\n\\$C\"\nC=$B${D+y}$C")
	f.Fuzz(func(t *testing.T, text string) {
		read := func(text string) variables {
			v := variables{values: map[string]string{}}
			v.parse(text)
			v.expand(map[string]string{"D": "d"})
			return v
		}
		unix, windows := read(text), read(strings.ReplaceAll(text, "\n", "\r\n"))
		for _, name := range unix.names {
			if unix.values[name] != windows.values[name] {
				t.Errorf("%s is %q, but %q with CRLF", name, unix.values[name], windows.values[name])
			}
		}
	})
}
