package load

import (
	"slices"
	"strings"
	"unicode/utf16"

	"devserver/internal/diagnostic"
	"devserver/internal/sourcemap"
)

// Rewrite is a transform that a script's text went through before compiling.
// Its map stays encoded until a debugger or a diagnostic needs it.
type Rewrite struct {
	// Before is the text that the transform was given.
	Before string
	// Mappings and Names are those of the map from its output to Before.
	Mappings string
	Names    []string
}

// rewrite replaces the script's text with the output of a transform.
func (s *Source) rewrite(text, mappings string, names []string) {
	s.Rewrites = append(s.Rewrites, Rewrite{Before: s.Script.Text, Mappings: mappings, Names: names})
	s.Script.Text = text
}

// Original is the script's text as the user wrote it.
func (s *Source) Original() string {
	if len(s.Rewrites) > 0 {
		return s.Rewrites[0].Before
	}
	return s.Script.Text
}

// MapToOriginal turns a map that leads to Script.Text into one that leads to Original.
func (s *Source) MapToOriginal(m *sourcemap.Map) *sourcemap.Map {
	for _, r := range slices.Backward(s.Rewrites) {
		sources := []sourcemap.Source{{Path: s.Script.File, Content: r.Before}}
		step, err := sourcemap.Decode(r.Mappings, sources, r.Names)
		if err != nil {
			step = &sourcemap.Map{Sources: sources} // no place is better than a wrong one
		}
		m = sourcemap.Compose(m, step)
	}
	return m
}

// Place moves diagnostics that were made for Script.Text to the user's own
// text. One about generated code is left with the file alone.
func (s *Source) Place(list diagnostic.List) diagnostic.List {
	if len(s.Rewrites) == 0 {
		return list
	}
	placed := slices.Clone(list)
	for i, d := range placed {
		if d.File != s.Script.File || d.Line == 0 {
			continue
		}
		line := []rune(lineOf(s.Script.Text, d.Line-1))
		column := len(utf16.Encode(line[:min(d.Column-1, len(line))]))
		at := sourcemap.Segment{SourceLine: int32(d.Line - 1), SourceColumn: int32(column), Name: -1}
		placed[i] = diagnostic.Diagnostic{File: d.File, Message: d.Message}
		for _, origin := range s.MapToOriginal(&sourcemap.Map{Segments: []sourcemap.Segment{at}}).Segments {
			placed[i] = atUTF16(d.File, s.Original(), int(origin.SourceLine), int(origin.SourceColumn), markedLength(d), d.Message)
		}
		placed[i].Notes = d.Notes
	}
	return placed
}

// atUTF16 makes a diagnostic from a place as JavaScript tools count it: from 0, in UTF-16 code units.
func atUTF16(file, text string, line, column, length int, message string) diagnostic.Diagnostic {
	units := utf16.Encode([]rune(lineOf(text, line)))
	return diagnostic.AtLine(file, text, line+1, len(utf16.Decode(units[:min(max(column, 0), len(units))]))+1, length, message)
}

func lineOf(text string, index int) string {
	for line := range strings.Lines(text) {
		if index--; index < 0 {
			return line
		}
	}
	return ""
}

func markedLength(d diagnostic.Diagnostic) (length int) {
	for _, row := range d.Frame {
		length = max(length, row.Length)
	}
	return length
}
