package terminal

import (
	"fmt"
	"slices"
	"strings"

	"devserver/internal/diagnostic"
)

// Diagnostics writes those of list that are not among the ones already shown.
func (l *Log) Diagnostics(list, shown diagnostic.List) {
	if len(list) == 0 && len(shown) > 0 {
		l.event(l.out, green, "fixed", "no errors left")
	}
	for _, d := range list {
		if !slices.ContainsFunc(shown, func(other diagnostic.Diagnostic) bool { return diagnostic.Same(d, other) }) {
			l.event(l.errors, red, "error", l.errors.diagnostic(d))
		}
	}
}

// Fatal writes why the command cannot go on, at any level.
func (l *Log) Fatal(err error) {
	s := l.errors
	s.level = levelSilent
	for _, d := range diagnostic.From(err, "") {
		l.write(s, s.paint(red, "error")+" "+s.diagnostic(d)+"\n")
	}
}

func (s stream) diagnostic(d diagnostic.Diagnostic) string {
	var b strings.Builder
	if d.File != "" {
		b.WriteString(s.paint(bold, d.Place()) + ": ")
	}
	b.WriteString(s.paint(plain, d.Message))
	for _, line := range d.Frame {
		b.WriteString("\n" + s.paint(dim, fmt.Sprintf("%6d │ ", line.Number)) + s.paint(plain, line.Text))
		if line.Length > 0 {
			b.WriteString("\n" + s.paint(dim, "       │ ") + strings.Repeat(" ", line.Start) + s.paint(red, strings.Repeat("^", line.Length)))
		}
	}
	for _, note := range d.Notes {
		b.WriteString("\n  " + s.paint(plain, note))
	}
	return b.String()
}
