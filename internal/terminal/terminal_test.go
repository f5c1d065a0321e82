package terminal

import (
	"strings"
	"testing"
	"time"

	"devserver/internal/diagnostic"
)

func TestLines(t *testing.T) {
	broken := diagnostic.List{diagnostic.At("a.js", "let bad", diagnostic.Span{Start: 4, Length: 3}, "Wrong", "Mend it")}
	for _, c := range []struct {
		write       func(*Log)
		out, errors string
	}{
		{write: func(l *Log) {
			l.Update(Update{Files: []string{"a"}, Boundaries: []string{"e", "d", "c", "b", "b"}, Took: 7 * time.Millisecond})
		}, out: "update a → b, c, d and 1 more 7 ms\n"},
		{write: func(l *Log) {
			l.Update(Update{IsReload: true, Files: []string{"a"}, Reason: "not accepted", Chain: []string{"a", "b"}})
		}, out: "reload a 1 ms (not accepted: a → b)\n"},
		{write: func(l *Log) { l.Diagnostics(broken, nil) }, errors: "error a.js:1:5: Wrong\n     1 │ let bad\n       │     ^^^\n  Mend it\n"},
		{write: func(l *Log) { l.Diagnostics(broken, broken) }},
		{write: func(l *Log) { l.Diagnostics(nil, broken) }, out: "fixed no errors left\n"},
		{write: func(l *Log) { l.Warn("%s", "a\x1b[2J\rb") }, errors: "warning a\uFFFD[2J\uFFFDb\n"},
	} {
		var out, errors strings.Builder
		c.write(New(&out, &errors))
		_, gotOut, _ := strings.Cut(out.String(), " ") // after the time
		_, gotErrors, _ := strings.Cut(errors.String(), " ")
		if gotOut != c.out || gotErrors != c.errors {
			t.Errorf("wrote %q and %q, want %q and %q", gotOut, gotErrors, c.out, c.errors)
		}
	}
}

func TestLevels(t *testing.T) {
	for least, lines := range map[string]int{"info": 4, "warn": 3, "error": 2, "silent": 1} {
		var text strings.Builder
		log := New(&text, &text)
		log.Configure(least)
		log.Info("news")
		log.Warn("warning")
		log.Diagnostics(diagnostic.List{{Message: "error"}}, nil)
		log.Fatal(diagnostic.List{{Message: "fatal"}})
		if strings.Count(text.String(), "\n") != lines {
			t.Errorf("level %s wrote %q", least, text.String())
		}
	}
}
