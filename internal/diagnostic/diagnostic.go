// Package diagnostic describes a fault in the user's project: the file, the
// place, the cause and a frame of the code around it.
//
// A Diagnostic is plain data, complete when it is made. The terminal and the
// overlay only lay it out, so both always show the same thing.
package diagnostic

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// Diagnostic is one error. Line and Column count from 1, in characters; a
// Line of 0 means the file as a whole.
type Diagnostic struct {
	File    string      `json:"file"`
	Line    int         `json:"line"`
	Column  int         `json:"column"`
	Message string      `json:"message"`
	Notes   []string    `json:"notes,omitempty"`
	Frame   []FrameLine `json:"frame,omitempty"`
}

// FrameLine is one line of a code frame. On the line at fault, the Length
// characters from Start are the marked ones; elsewhere Length is 0.
type FrameLine struct {
	Number int    `json:"number"`
	Text   string `json:"text"`
	Start  int    `json:"start"`
	Length int    `json:"length"`
}

// Span is a run of bytes in a text.
type Span struct {
	Start, Length int32
}

const (
	frameContext = 2   // lines shown on each side of the fault
	frameWidth   = 140 // characters kept of a line, which may be minified
)

// At makes a diagnostic for a span of the file's text.
func At(file, text string, span Span, message string, notes ...string) Diagnostic {
	start := min(max(int(span.Start), 0), len(text))
	lineStart := strings.LastIndexByte(text[:start], '\n') + 1
	marked, _, _ := strings.Cut(text[start:min(start+int(span.Length), len(text))], "\n")
	d := AtLine(file, text, strings.Count(text[:start], "\n")+1,
		utf8.RuneCountInString(text[lineStart:start])+1, utf8.RuneCountInString(marked), message)
	d.Notes = notes
	return d
}

// AtByte makes a diagnostic from a place as esbuild gives it: the number and
// text of a line, and an offset and length in the bytes of that line.
func AtByte(file, text string, line int, lineText string, offset, length int, message string) Diagnostic {
	offset = min(offset, len(lineText))
	marked := lineText[offset:min(offset+length, len(lineText))]
	return AtLine(file, text, line, utf8.RuneCountInString(lineText[:offset])+1, utf8.RuneCountInString(marked), message)
}

// AtLine makes a diagnostic for length characters from a line and column.
func AtLine(file, text string, line, column, length int, message string) Diagnostic {
	d := Diagnostic{File: file, Line: line, Column: max(column, 1), Message: message}
	skip := max(d.Column-1-frameWidth*2/3, 0)
	number := 0
	for content := range strings.Lines(text + "\n") {
		if number++; number < line-frameContext {
			continue
		} else if number > line+frameContext {
			break
		}
		runes := []rune(strings.TrimRight(content, "\r\n"))
		runes = runes[min(skip, len(runes)):min(skip+frameWidth, len(runes))]
		row := FrameLine{Number: number, Text: strings.ReplaceAll(string(runes), "\t", " ")}
		if number == line {
			row.Start = d.Column - 1 - skip
			row.Length = max(min(length, len(runes)-row.Start), 1)
		}
		d.Frame = append(d.Frame, row)
	}
	for n := len(d.Frame); n > 0 && d.Frame[n-1].Text == "" && d.Frame[n-1].Length == 0; n-- {
		d.Frame = d.Frame[:n-1]
	}
	return d
}

// Place is "file:line:column", or the file alone when there is no line.
func (d Diagnostic) Place() string {
	if d.Line == 0 {
		return d.File
	}
	return fmt.Sprintf("%s:%d:%d", d.File, d.Line, d.Column)
}

// List is a set of diagnostics that can travel as an error.
type List []Diagnostic

func (l List) Error() string {
	lines := make([]string, len(l))
	for i, d := range l {
		lines[i] = d.Place() + ": " + d.Message
	}
	return strings.Join(lines, "\n")
}

// From returns the diagnostics that err carries. Any other error becomes a
// diagnostic for the whole of file.
func From(err error, file string) List {
	if err == nil {
		return nil
	}
	if list, ok := errors.AsType[List](err); ok {
		return list
	}
	return List{{File: file, Message: err.Error()}}
}

// Cause is an error that does not know its place in a file.
type Cause struct {
	Message string
	Notes   []string
}

func (c *Cause) Error() string { return c.Message }

// FromSpan is From for an error that a span of the file's text is to blame for.
func FromSpan(err error, file, text string, span Span) List {
	if list, ok := errors.AsType[List](err); ok {
		return list
	}
	d := At(file, text, span, err.Error())
	if cause, ok := errors.AsType[*Cause](err); ok {
		d.Notes = cause.Notes
	}
	return List{d}
}

// Sorted returns the list in reading order, without repeats.
func (l List) Sorted() List {
	return slices.CompactFunc(slices.SortedFunc(slices.Values(l), compare), Same)
}

// Same reports whether two diagnostics name the same cause at the same place.
func Same(a, b Diagnostic) bool { return compare(a, b) == 0 }

func compare(a, b Diagnostic) int {
	return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line),
		cmp.Compare(a.Column, b.Column), cmp.Compare(a.Message, b.Message))
}
