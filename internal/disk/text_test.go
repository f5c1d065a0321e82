package disk

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestEncodingsAndTheirErrors(t *testing.T) {
	dir := t.TempDir()
	if err := os.Mkdir(filepath.Join(dir, "node_modules"), 0o755); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ name, data, want string }{
		{"a", "aé", "aé"}, {"a", "\uFEFFaé", "aé"}, {"a", "\xFF\xFEa\x00\xE9\x00", "aé"}, {"a", "\xFE\xFF\x00a\x00\xE9", "aé"},
		{"a", "a\x00\xE9\x00", "aé"}, {"a", "\x00a\x00\xE9", "aé"},
		{"a", "\xFF\xFE\x00\x00a\x00\x00\x00", "a is saved as UTF-32"},
		{"a", "\uFFFD\né\xE9", "a is not UTF-8: line 2, column 2 has the byte 0xE9"},
		{"a.html", "<META CHARSET=gbk>\xA8\xA6", "<META CHARSET=utf-8>é"}, {"a.css", "@charset \"latin1\";\xE9", `@charset "utf-8";é`},
		{"a.html", "<meta charset=utf-8>\xE9", "a.html is not UTF-8"},
		{"node_modules/a", "a\xE9", "a\uFFFD"}, {"package.json", "a\xE9", "a\uFFFD"},
	} {
		file := filepath.Join(dir, c.name)
		if err := os.WriteFile(file, []byte(c.data), 0o644); err != nil {
			t.Fatal(err)
		}
		if got, err := ReadText(file); got != c.want && (err == nil || !strings.HasPrefix(err.Error(), c.want)) {
			t.Errorf("%q: got %q, %v; want %q", c.data, got, err, c.want)
		}
	}

	if err := os.Truncate(filepath.Join(dir, "a"), maxText+1); err != nil {
		t.Fatal(err)
	}
	if _, err := ReadText(filepath.Join(dir, "a")); err == nil || !strings.Contains(err.Error(), "larger than 128 MiB") {
		t.Errorf("a huge file: %v", err)
	}
}
