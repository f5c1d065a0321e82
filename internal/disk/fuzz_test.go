package disk

import (
	"os"
	"path/filepath"
	"testing"
	"unicode/utf8"
)

func FuzzReadText(f *testing.F) {
	f.Add([]byte("@charset 'latin1'; \xE9"), true)
	f.Add([]byte("<meta charset=sjis>\x82\xA0"), false)
	f.Add([]byte("\xFF\xFEa\x00\x00\xD8"), false)
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, data []byte, isSheet bool) {
		file := filepath.Join(dir, map[bool]string{true: "a.css", false: "a.html"}[isSheet])
		if err := os.WriteFile(file, data, 0o644); err != nil {
			t.Fatal(err)
		}
		if text, _ := ReadText(file); !utf8.ValidString(text) {
			t.Errorf("%q is not UTF-8", text)
		}
	})
}
