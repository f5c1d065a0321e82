package build

import (
	"strings"
	"unicode/utf16"

	"devserver/internal/sourcemap"
)

// edit replaces the bytes from start to end, which are within one line.
type edit struct {
	start, end int
	text       string
}

func apply(text string, edits []edit) []byte {
	out, done := make([]byte, 0, len(text)), 0
	for _, e := range edits {
		out, done = append(append(out, text[done:e.start]...), e.text...), e.end
	}
	return append(out, text[done:]...)
}

// shift moves the segments of a text's map as edits move the text.
func shift(m *sourcemap.Map, text string, edits []edit) {
	var line, column, moved int32
	done, next := 0, 0
	moveUpTo := func(endLine, endColumn int32) {
		for ; next < len(m.Segments); next++ {
			s := &m.Segments[next]
			if s.Line > endLine || s.Line == endLine && s.Column >= endColumn {
				return
			}
			if s.Line == line {
				s.Column += moved
			}
		}
	}
	for _, e := range edits {
		passed := text[done:e.end]
		lines := int32(strings.Count(passed, "\n"))
		if lines > 0 {
			column = 0
		}
		for _, r := range passed[strings.LastIndexByte(passed, '\n')+1:] {
			column += int32(utf16.RuneLen(r))
		}
		if moveUpTo(line+lines, column); lines > 0 {
			line, moved = line+lines, 0
		}
		done, moved = e.end, moved+int32(len(e.text)-(e.end-e.start))
	}
	moveUpTo(line+1, 0)
}

func occurrences(text, part string) (found []edit) {
	for done := 0; ; {
		i := strings.Index(text[done:], part)
		if i < 0 {
			return found
		}
		found = append(found, edit{start: done + i, end: done + i + len(part)})
		done += i + len(part)
	}
}
