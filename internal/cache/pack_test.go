package cache

import (
	"maps"
	"os"
	"path/filepath"
	"testing"
)

func TestPackIsWholeOrAbsent(t *testing.T) {
	c := Cache{Dir: filepath.Join(t.TempDir(), "cache")}
	c.WritePack("p", maps.All(map[PackKey][]byte{{1}: []byte("one"), {2}: nil}))
	if got, want := c.ReadPack("p"), (map[PackKey]string{{1}: "one", {2}: ""}); !maps.Equal(got, want) {
		t.Fatalf("got %v", got)
	}
	if got := (Cache{Dir: c.Dir, Ignore: true}).ReadPack("p"); got != nil {
		t.Errorf("an ignored pack gave %v", got)
	}
	path := filepath.Join(c.Dir, "p")
	whole, _ := os.ReadFile(path)
	for i := range whole {
		flipped := append([]byte{}, whole...)
		flipped[i] ^= 1
		for _, damaged := range [][]byte{whole[:i], flipped} {
			if err := os.WriteFile(path, damaged, 0o644); err != nil {
				t.Fatal(err)
			}
			if got := c.ReadPack("p"); got != nil {
				t.Fatalf("damage at byte %d gave %v", i, got)
			}
		}
	}
}

func TestPackMakesNoFolderAboveTheCache(t *testing.T) {
	above := filepath.Join(t.TempDir(), "node_modules")
	Cache{Dir: filepath.Join(above, "cache")}.WritePack("p", maps.All(map[PackKey][]byte{{1}: nil}))
	if _, err := os.Stat(above); err == nil {
		t.Error("it made node_modules")
	}
}
