package cache

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"
)

func TestOnlyASoundEntryIsAHit(t *testing.T) {
	c, key := Cache{Dir: filepath.Join(t.TempDir(), "new")}, KeyOf("tool", "text")
	c.Put(key, "result")
	var got string
	if !c.Get(key, &got) || got != "result" {
		t.Fatalf("got %q, want the stored value", got)
	}
	if c.Get(KeyOf("toolt", "ext"), &got) || (Cache{Dir: c.Dir, Ignore: true}).Get(key, &got) {
		t.Error("another key, or an ignored cache, is a hit")
	}

	path := filepath.Join(c.Dir, string(key))
	sound, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for _, damaged := range [][]byte{nil, sound[:len(sound)-1], bytes.Replace(sound, []byte("result"), []byte("rEsult"), 1)} {
		if err := os.WriteFile(path, damaged, 0o644); err != nil {
			t.Fatal(err)
		}
		if c.Get(key, &got) {
			t.Errorf("the damaged entry %q is a hit", damaged)
		}
	}
}
