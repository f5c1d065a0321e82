package css

import (
	"iter"
	"strings"
)

// Flat is a sheet that stands alone.
type Flat struct {
	Text   string
	pieces []piece
}

// piece is a stretch of a file that was copied to the flat text.
type piece struct {
	file       *File
	start, end int // in the file
	at         int // in the flat text
}

// Origin is a place in a file. Line and Column count from 0.
type Origin struct {
	File         *File
	Line, Column int
}

// Origins yields, for each line of the text that was copied, where its first word came from.
func (f Flat) Origins() iter.Seq2[int, Origin] {
	return func(yield func(int, Origin) bool) {
		line, counted, yielded := 0, 0, -1
		reached := map[*File]struct{ offset, line int }{}
		for _, p := range f.pieces {
			line, counted = line+strings.Count(f.Text[counted:p.at], "\n"), p.at
			from := reached[p.file]
			if from.offset > p.start { // the file is included again
				from.offset, from.line = 0, 0
			}
			from.offset, from.line = p.start, from.line+strings.Count(p.file.Text[from.offset:p.start], "\n")
			reached[p.file] = from
			for i, text := range strings.Split(p.file.Text[p.start:p.end], "\n") {
				if word := strings.TrimLeft(text, " \t\r"); word != "" && line+i > yielded {
					if yielded = line + i; !yield(yielded, Origin{p.file, from.line + i, len(text) - len(word)}) {
						return
					}
				}
			}
		}
	}
}
