package bundler

import (
	"strings"
	"unicode/utf16"

	"devserver/internal/load"
	"devserver/internal/sourcemap"
)

// Locator maps positions in chunks back to files. It needs nothing of the graph
// as it is now, so it is right for old chunks too, and waits for no edit.
type Locator struct {
	graph *Graph
	maps  map[*Module]*sourcemap.Map
}

// Locator returns a locator for one goroutine, which keeps the source maps that it makes.
func (g *Graph) Locator() *Locator { return &Locator{g, map[*Module]*sourcemap.Map{}} }

// Position is a place in a module's compiled code.
type Position struct {
	Module       *Module
	line, column int32
}

// Position finds the script at a line and column of a chunk, which count from 1.
func (l *Locator) Position(chunk string, line, column int) (Position, bool) {
	c := l.graph.Chunk(chunk)
	if line -= 1 + strings.Count(AsModule+chunkOpening, "\n"); c == nil || line < 0 {
		return Position{}, false
	}
	for _, m := range c.modules {
		head, code, tail := recordText(m)
		lines := lineBreaks(head) + lineBreaks(code) + lineBreaks(tail)
		if line < lines {
			return Position{m, int32(line), int32(column - 1)}, m.Source.Kind == load.Script && m.Key.File != ""
		}
		line -= lines
	}
	return Position{}, false
}

// Origin is a place in a file as it was written. Line and Column count from 1, in characters.
type Origin struct {
	File, Text   string
	Line, Column int
}

// Origin compiles the module again, once, to map the position.
func (l *Locator) Origin(p Position) (Origin, bool) {
	m := p.Module
	if l.maps[m] == nil {
		compiled, err := l.graph.compiler.SourceMap(m.Source.Script)
		if err != nil {
			return Origin{}, false
		}
		l.maps[m] = m.Source.MapToOriginal(compiled)
	}
	segment, ok := l.maps[m].Find(p.line, p.column)
	if !ok {
		return Origin{}, false
	}
	text := l.maps[m].Sources[segment.Source].Content
	origin := Origin{File: l.graph.loader.Shown(m.Key.File), Text: text, Line: int(segment.SourceLine) + 1, Column: 1}
	if lines := strings.SplitN(text, "\n", origin.Line+1); origin.Line <= len(lines) {
		units := utf16.Encode([]rune(lines[origin.Line-1]))
		origin.Column += len(utf16.Decode(units[:min(int(segment.SourceColumn), len(units))]))
	}
	return origin, true
}
