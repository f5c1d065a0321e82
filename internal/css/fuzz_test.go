package css

import (
	"strings"
	"testing"
)

func FuzzFlatten(f *testing.F) {
	f.Add(`@charset "x";@layer a;@import "a" layer(x) supports(b:c) print;@import url(//r) layer;a{b:url( 'c\41 ' ) image-set("d" 1x)}/**/`)
	f.Add(`a { b: url( 'c' ) image-set("d" 1x) } /* e */`)
	f.Fuzz(func(t *testing.T, text string) {
		flat, err := Flatten(&File{Path: "main", Text: text, Lenient: true}, Links{
			URL: func(url string, _ *File) string { return url },
			Import: func(url string, _ *File) (*File, error) {
				if url != "a" {
					return nil, nil
				}
				return &File{Path: url, Text: text, Lenient: true}, nil
			},
		})
		if err == nil && !strings.Contains(text, "@") && flat.Text != text {
			t.Errorf("a sheet without at-rules became %q", flat.Text)
		}
		for offset := range flat.Origins() {
			if offset > len(flat.Text) {
				t.Errorf("an origin at %d is past the end", offset)
			}
		}
	})
}

func FuzzScope(f *testing.F) {
	f.Add(`@value a, b as c from "f";@value w: 1px;:import("f"){x:y}:export{k:w}.a{composes:b from global;animation:s 1s}`)
	f.Add(`@keyframes :global(s){0%{}}:global(.b) :local .c\:d,#e{&.f{composes:c}}@media w{}`)
	f.Add(`a > b[c="d"], e { /* f */ }`)
	f.Fuzz(func(t *testing.T, text string) {
		module, err := Scope(text, Scoping{
			Name:   func(local string) string { return "_" + local },
			Values: func(string) (map[string]string, error) { return map[string]string{"a": "1", "b": "2", "y": "3"}, nil },
		})
		if err == nil && !strings.ContainsAny(text, ".#:@") && module.Text != text {
			t.Errorf("a sheet without names became %q", module.Text)
		}
	})
}
