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

// A kill or a full disk can end a write after any byte.
func TestAnEntryCutAnywhereIsAMiss(t *testing.T) {
	c, key := Cache{Dir: t.TempDir()}, KeyOf("number")
	c.Put(key, 1234567)
	path := filepath.Join(c.Dir, string(key))
	whole, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for size := range len(whole) + 1 {
		if err := os.WriteFile(path, whole[:size], 0o644); err != nil {
			t.Fatal(err)
		}
		var got int
		if found := c.Get(key, &got); found != (size == len(whole)) {
			t.Errorf("with %d of %d bytes: found is %v, with %d", size, len(whole), found, got)
		}
	}
}
