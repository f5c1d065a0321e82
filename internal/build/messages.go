package build

import (
	"errors"
	"strconv"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"devserver/internal/diagnostic"
)

const couldNotResolve = "Could not resolve "

// report turns esbuild's errors into diagnostics about the user's own text.
func (l *link) report(messages []api.Message) {
	for _, message := range messages {
		if cause, ok := message.Detail.(error); ok && errors.Is(cause, errReported) {
			continue
		}
		m := l.blamed(message)
		if m == nil {
			l.fail(errors.New(l.plain(message.Text)), "esbuild")
			continue
		}
		specifier, _ := strconv.Unquote(strings.TrimPrefix(message.Text, couldNotResolve))
		if cause, ok := l.unresolved.Load(request{m, specifier}); ok {
			in := m.source.Script
			span := diagnostic.Span{Start: int32(offsetOf(in.Text, message.Location)), Length: int32(message.Location.Length)}
			l.fail(m.source.Place(diagnostic.FromSpan(cause.(error), in.File, in.Text, span)), m.id)
		} else {
			l.fail(l.placed(m, message), m.id)
		}
	}
}

// blamed returns the module that a message is about, or nil.
func (b *builder) blamed(message api.Message) *module {
	if message.Location == nil {
		return nil
	}
	return b.named(message.Location.File)
}

func (b *builder) placed(m *module, message api.Message) diagnostic.List {
	in := m.source.Script
	d := diagnostic.Diagnostic{File: in.File, Message: b.plain(message.Text)}
	if at := message.Location; at != nil {
		d = diagnostic.AtByte(in.File, in.Text, at.Line, at.LineText, at.Column, at.Length, d.Message)
	}
	for _, note := range message.Notes {
		if note.Location != nil && strings.HasSuffix(note.Text, ":") {
			if other := b.named(note.Location.File); other != nil && other != m {
				note.Text += " " + other.id + ","
			}
			note.Text += " line " + strconv.Itoa(note.Location.Line)
		}
		d.Notes = append(d.Notes, b.plain(note.Text))
	}
	return m.source.Place(diagnostic.List{d})
}

// plain puts a module's ID in place of esbuild's name for it.
func (b *builder) plain(text string) string {
	parts := strings.Split(text, `"`)
	for i, part := range parts {
		if m := b.named(part); m != nil {
			parts[i] = m.id
		}
	}
	return strings.Join(parts, `"`)
}

// offsetOf counts lines as JavaScript does.
func offsetOf(text string, at *api.Location) int {
	line, start := 1, 0
	for i, r := range text {
		if line == at.Line {
			break
		}
		if r == '\n' || r == '\u2028' || r == '\u2029' || r == '\r' && !strings.HasPrefix(text[i+1:], "\n") {
			line, start = line+1, i+len(string(r))
		}
	}
	return min(start+at.Column, len(text))
}
