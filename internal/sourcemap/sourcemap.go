// Package sourcemap decodes, joins, composes and encodes version 3 source maps.
//
// Lines and columns count from 0, columns in UTF-16 code units, as in the format.
package sourcemap

import (
	"encoding/json"
	"errors"
	"sort"
	"strings"
)

// Source is an original file.
type Source struct {
	Path    string
	Content string
}

// Segment ties a generated position to an original one. Name is -1 when there is none.
type Segment struct {
	Line, Column             int32
	Source                   int32
	SourceLine, SourceColumn int32
	Name                     int32
}

// Map is a decoded source map. Its segments are in generated order.
type Map struct {
	Sources  []Source
	Names    []string
	Segments []Segment
}

const digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"

// Decode builds a map from the "mappings" text and the tables that it refers to.
func Decode(mappings string, sources []Source, names []string) (*Map, error) {
	m := &Map{Sources: sources, Names: names}
	var state [5]int32
	for line, group := range strings.Split(mappings, ";") {
		state[0] = 0
		for text := range strings.SplitSeq(group, ",") {
			fields := 0
			var value, shift int32
			for i := range len(text) {
				digit := int32(strings.IndexByte(digits, text[i]))
				if digit < 0 || fields == len(state) || shift > 30 {
					return nil, errors.New("the source map's mappings are malformed")
				}
				value, shift = value|(digit&31)<<shift, shift+5
				if digit&32 == 0 {
					sign := 1 - 2*(value&1)
					state[fields] += sign * (value >> 1)
					fields, value, shift = fields+1, 0, 0
				}
			}
			if fields < 4 || min(state[0], state[1], state[2], state[3]) < 0 || int(state[1]) >= len(sources) {
				continue
			}
			segment := Segment{int32(line), state[0], state[1], state[2], state[3], -1}
			if fields == 5 && state[4] >= 0 && int(state[4]) < len(names) {
				segment.Name = state[4]
			}
			m.Segments = append(m.Segments, segment)
		}
	}
	return m, nil
}

// Find returns the segment that covers a generated position.
func (m *Map) Find(line, column int32) (Segment, bool) {
	i := sort.Search(len(m.Segments), func(i int) bool {
		s := m.Segments[i]
		return s.Line > line || s.Line == line && s.Column > column
	})
	if i == 0 || m.Segments[i-1].Line != line {
		return Segment{}, false
	}
	return m.Segments[i-1], true
}

// Append adds the map of code that starts at the beginning of a line of m's output.
func (m *Map) Append(other *Map, line int) {
	sources, names := int32(len(m.Sources)), int32(len(m.Names))
	m.Sources = append(m.Sources, other.Sources...)
	m.Names = append(m.Names, other.Names...)
	for _, s := range other.Segments {
		s.Line += int32(line)
		s.Source += sources
		if s.Name >= 0 {
			s.Name += names
		}
		m.Segments = append(m.Segments, s)
	}
}

// JSON encodes the map. DevTools steps over the sources that lie in node_modules.
func (m *Map) JSON() []byte {
	out := struct {
		Version        int      `json:"version"`
		Sources        []string `json:"sources"`
		SourcesContent []string `json:"sourcesContent"`
		IgnoreList     []int    `json:"ignoreList,omitempty"`
		Names          []string `json:"names"`
		Mappings       string   `json:"mappings"`
	}{Version: 3, Sources: []string{}, SourcesContent: []string{}, Names: append([]string{}, m.Names...), Mappings: m.Mappings()}
	for i, source := range m.Sources {
		out.Sources = append(out.Sources, source.Path)
		out.SourcesContent = append(out.SourcesContent, source.Content)
		if strings.Contains(source.Path, "/node_modules/") {
			out.IgnoreList = append(out.IgnoreList, i)
		}
	}
	data, _ := json.Marshal(out) // strings and numbers always encode
	return data
}

// Mappings encodes the segments alone.
func (m *Map) Mappings() string {
	var out []byte
	var last Segment
	for i, s := range m.Segments {
		if s.Line == last.Line && i > 0 {
			out = append(out, ',')
		}
		for ; last.Line < s.Line; last.Line++ {
			out, last.Column = append(out, ';'), 0
		}
		out = appendVLQ(out, s.Column-last.Column, s.Source-last.Source, s.SourceLine-last.SourceLine, s.SourceColumn-last.SourceColumn)
		if s.Name >= 0 {
			out = appendVLQ(out, s.Name-last.Name)
		} else {
			s.Name = last.Name
		}
		last = s
	}
	return string(out)
}

func appendVLQ(out []byte, values ...int32) []byte {
	for _, value := range values {
		bits := uint32(value) << 1
		if value < 0 {
			bits = uint32(-value)<<1 | 1
		}
		for ; bits >= 32; bits >>= 5 {
			out = append(out, digits[bits&31|32])
		}
		out = append(out, digits[bits])
	}
	return out
}

// Compose maps the output of two transforms in a row back to the input of the
// first. What either of them generated from nothing is left unmapped.
func Compose(second, first *Map) *Map {
	m := &Map{Sources: first.Sources, Names: append(append([]string{}, first.Names...), second.Names...)}
	for _, s := range second.Segments {
		origin, ok := first.Find(s.SourceLine, s.SourceColumn)
		if !ok {
			continue
		}
		if origin.Name < 0 || origin.Column != s.SourceColumn {
			if origin.Name = s.Name; s.Name >= 0 {
				origin.Name += int32(len(first.Names))
			}
		}
		origin.Line, origin.Column = s.Line, s.Column
		m.Segments = append(m.Segments, origin)
	}
	return m
}
