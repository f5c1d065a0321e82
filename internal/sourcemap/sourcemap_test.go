package sourcemap

import (
	"reflect"
	"testing"
)

func decode(t *testing.T, mappings, path string, names ...string) *Map {
	t.Helper()
	m, err := Decode(mappings, []Source{{Path: path, Content: "text"}}, names)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestDecodeAndEncode(t *testing.T) {
	const mappings = "AAAA,IAAgBA;;EACf,gBAAAC"
	m := decode(t, mappings, "a.js", "x", "y")
	want := []Segment{{0, 0, 0, 0, 0, -1}, {0, 4, 0, 0, 16, 0}, {2, 2, 0, 1, 1, -1}, {2, 18, 0, 1, 1, 1}}
	if !reflect.DeepEqual(m.Segments, want) {
		t.Errorf("got %v, want %v", m.Segments, want)
	}
	if got := m.Mappings(); got != mappings {
		t.Errorf("encoded as %s", got)
	}
}

func TestMalformedMappings(t *testing.T) {
	for _, mappings := range []string{"AA!A", "AAAAAA", "ggggggggA"} {
		if _, err := Decode(mappings, []Source{{}}, nil); err == nil {
			t.Errorf("%s was accepted", mappings)
		}
	}
}

func TestFindStaysOnItsLine(t *testing.T) {
	m := decode(t, "AAAA,IAAI;;EACA", "a.js")
	if s, ok := m.Find(0, 9); !ok || s.SourceColumn != 4 {
		t.Errorf("got %v, %t", s, ok)
	}
	for _, line := range []int32{1, 2} {
		if s, ok := m.Find(line, 0); ok {
			t.Errorf("line %d found %v", line, s)
		}
	}
}

func TestJoinedMap(t *testing.T) {
	joined := &Map{}
	joined.Append(decode(t, "AAAAA", "/a.js", "x"), 1)
	joined.Append(decode(t, "AAAAA", "/node_modules/b.js", "y"), 3)
	const want = `{"version":3,"sources":["/a.js","/node_modules/b.js"],"sourcesContent":["text","text"],` +
		`"ignoreList":[1],"names":["x","y"],"mappings":";AAAAA;;ACAAC"}`
	if got := string(joined.JSON()); got != want {
		t.Errorf("got %s", got)
	}
}

func TestCompose(t *testing.T) {
	first := &Map{Sources: []Source{{Path: "a.tsx"}}, Names: []string{"x"}, Segments: []Segment{{1, 0, 0, 5, 2, 0}, {1, 8, 0, 6, 0, -1}}}
	second := &Map{Names: []string{"y"}, Segments: []Segment{{0, 0, 0, 0, 0, -1}, {0, 3, 0, 1, 0, -1}, {2, 1, 0, 1, 9, 0}}}
	m := Compose(second, first)
	if want := []Segment{{0, 3, 0, 5, 2, 0}, {2, 1, 0, 6, 0, 1}}; !reflect.DeepEqual(m.Segments, want) || m.Names[1] != "y" {
		t.Errorf("got %v with %v, want %v", m.Segments, m.Names, want)
	}
}
