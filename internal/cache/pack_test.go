package cache

import (
	"maps"
	"os"
	"path/filepath"
	"reflect"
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

type sample struct {
	Text       string
	Flag       bool
	Kind       uint8
	Index      int32
	None, Zero []string
	Items      []sample
}

func FuzzDecode(f *testing.F) {
	value := sample{Text: "é", Flag: true, Kind: 200, Index: -1, Zero: []string{}, Items: []sample{{None: []string{"", "a"}}}}
	encoded := string(Append(nil, &value))
	var got sample
	if !Decode(encoded, &got) || !reflect.DeepEqual(got, value) {
		f.Fatalf("got %#v", got)
	}
	if Decode(encoded[:len(encoded)-1], &sample{}) || Decode(encoded+"x", &sample{}) {
		f.Fatal("it takes an entry of the wrong length")
	}
	f.Add(encoded)
	f.Fuzz(func(t *testing.T, text string) {
		var first, second sample
		if Decode(text, &first) && (!Decode(string(Append(nil, &first)), &second) || !reflect.DeepEqual(first, second)) {
			t.Errorf("%#v came back as %#v", first, second)
		}
	})
}
