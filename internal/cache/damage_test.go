package cache

import (
	"os"
	"path/filepath"
	"testing"
)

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
