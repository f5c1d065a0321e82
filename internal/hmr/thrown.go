package hmr

import (
	"cmp"
	"fmt"
	"strings"
	"unicode"

	"devserver/internal/bundler"
	"devserver/internal/diagnostic"
)

const (
	// mostFrames bounds the work for one stack, and shownFrames the lines that it takes.
	mostFrames  = 200
	shownFrames = 12
)

// Explain turns an error in a tab into a diagnostic. Its place is the innermost
// call in the project's own code, or failing that in a package. Only chunks are
// consulted: no text of the tab's leads to a file.
func Explain(locator *bundler.Locator, thrown Thrown) diagnostic.Diagnostic {
	calls, components := trace(locator, thrown.Stack, false), trace(locator, thrown.Components, false)
	at, found := firstPlaced(calls)
	if !found {
		at, found = firstPlaced(components)
	}
	if !found && thrown.File == "" {
		at, found = firstPlaced(trace(locator, thrown.Stack, true))
	}
	d := diagnostic.Diagnostic{File: thrown.File, Message: thrown.Message}
	if found {
		d = diagnostic.AtLine(at.File, at.Text, at.Line, at.Column, wordLength(at), thrown.Message)
	}
	if thrown.Note != "" {
		d.Notes = append(d.Notes, thrown.Note)
	}
	if len(components) > 0 {
		d.Notes = append(d.Notes, list("Component stack:", components))
	}
	if len(calls) > 1 {
		d.Notes = append(d.Notes, list("Call stack:", calls))
	}
	return d
}

// call is a frame of a stack. Its origin is zero if it has only a name.
type call struct {
	name   string
	origin bundler.Origin
}

func trace(locator *bundler.Locator, frames []StackFrame, withPackages bool) (calls []call) {
	for _, frame := range frames[:min(len(frames), mostFrames)] {
		name := strings.TrimPrefix(frame.Name, "Object.")
		if frame.Line == 0 && strings.IndexFunc(name, unicode.IsUpper) == 0 { // a component, rather than a tag
			calls = append(calls, call{name: name})
		}
		position, ok := locator.Position(frame.Chunk, frame.Line, frame.Column)
		if !ok || position.Module.Source.Script.InPackage && !withPackages {
			continue
		}
		if origin, ok := locator.Origin(position); ok {
			calls = append(calls, call{name, origin})
		}
	}
	return calls
}

func firstPlaced(calls []call) (bundler.Origin, bool) {
	for _, c := range calls {
		if c.origin.Line > 0 {
			return c.origin, true
		}
	}
	return bundler.Origin{}, false
}

func list(title string, calls []call) string {
	lines := []string{title}
	for _, c := range calls[:min(len(calls), shownFrames)] {
		line := "    at " + cmp.Or(c.name, "<anonymous>")
		if at := c.origin; at.Line > 0 {
			line += fmt.Sprintf(" (%s:%d:%d)", at.File, at.Line, at.Column)
		}
		lines = append(lines, line)
	}
	if len(calls) > shownFrames {
		lines = append(lines, fmt.Sprintf("    and %d more", len(calls)-shownFrames))
	}
	return strings.Join(lines, "\n")
}

// wordLength is how many characters to mark, since a stack gives only a start.
func wordLength(at bundler.Origin) (length int) {
	lines := strings.SplitN(at.Text, "\n", at.Line+1)
	if at.Line > len(lines) {
		return 0
	}
	for _, r := range []rune(lines[at.Line-1])[at.Column-1:] {
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' && r != '$' {
			break
		}
		length++
	}
	return length
}
