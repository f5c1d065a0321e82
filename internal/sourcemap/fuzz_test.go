package sourcemap

import (
	"encoding/json"
	"slices"
	"testing"
)

func FuzzDecode(f *testing.F) {
	f.Add("AAAA,CACCA;;gBCDF,C")
	f.Fuzz(func(t *testing.T, mappings string) {
		sources, names := []Source{{Path: "a"}, {Path: "b"}}, []string{"x"}
		m, err := Decode(mappings, sources, names)
		if err != nil {
			return
		}
		for _, s := range m.Segments {
			if min(s.SourceLine, s.SourceColumn) < 0 {
				t.Fatalf("%+v is before the start of its source", s)
			}
		}
		again, err := Decode(m.Mappings(), sources, names)
		if err != nil || !slices.Equal(again.Segments, m.Segments) || !json.Valid(Compose(m, again).JSON()) {
			t.Errorf("%v was written as %q: %v", m.Segments, m.Mappings(), err)
		}
	})
}
