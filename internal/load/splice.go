package load

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf16"

	"devserver/internal/diagnostic"
	"devserver/internal/sourcemap"
)

// splice replaces a span of a script with generated text.
type splice struct {
	span diagnostic.Span
	text string
	// origin is the offset that errors in the generated text point to.
	origin int32
}

// position is a place as source maps count it.
type position struct{ line, column int32 }

func (p *position) pass(r rune) {
	if p.column += int32(utf16.RuneLen(r)); r == '\n' {
		*p = position{line: p.line + 1}
	}
}

func (p position) after(text string) position {
	for _, r := range text {
		p.pass(r)
	}
	return p
}

// Insert returns a copy of a script with text put in at each offset.
func (s *Source) Insert(text string, offsets ...int) *Source {
	var splices []splice
	for _, offset := range offsets {
		splices = append(splices, splice{diagnostic.Span{Start: int32(offset)}, text, int32(offset)})
	}
	changed := *s
	changed.Rewrites = slices.Clip(s.Rewrites)
	changed.applySplices(splices)
	return &changed
}

// applySplices rewrites the script. The spans must not overlap.
func (s *Source) applySplices(splices []splice) {
	slices.SortStableFunc(splices, func(a, b splice) int { return int(a.span.Start - b.span.Start) })
	text := s.Script.Text
	var out strings.Builder
	var steps sourcemap.Map
	var from, to position
	mark := func(origin position) {
		steps.Segments = append(steps.Segments, sourcemap.Segment{Line: to.line, Column: to.column, SourceLine: origin.line, SourceColumn: origin.column, Name: -1})
	}
	// A map is only as fine as its segments, so each token that is kept gets one.
	keep := func(kept string) {
		out.WriteString(kept)
		wasWord := false
		for _, r := range kept {
			isWord := unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' || r == '$'
			if !unicode.IsSpace(r) && (!isWord || !wasWord) {
				mark(from)
			}
			wasWord = isWord
			from.pass(r)
			to.pass(r)
		}
	}
	done := int32(0)
	for _, edit := range splices {
		keep(text[done:edit.span.Start])
		done = edit.span.Start + edit.span.Length
		mark(from.after(text[edit.span.Start:edit.origin]))
		out.WriteString(edit.text)
		from, to = from.after(text[edit.span.Start:done]), to.after(edit.text)
	}
	keep(text[done:])
	s.rewrite(out.String(), steps.Mappings(), nil)
}

// top is the first place for a new statement, which is after any "#!" line.
func (s *Source) top() int32 {
	if text := s.Script.Text; strings.HasPrefix(text, "#!") {
		return int32(strings.IndexByte(text, '\n') + 1)
	}
	return 0
}
