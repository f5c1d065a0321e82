// Package terminal writes what the user reads in the terminal, and reads the keys typed there.
//
// Invariant: text from the project (names, messages, code) is stripped of
// control characters before it is written, so a file cannot drive the terminal.
package terminal

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"
	"unicode"

	"golang.org/x/term"
)

// Log writes whole messages, and is safe for concurrent use.
type Log struct {
	mu                    sync.Mutex
	out, warnings, errors stream
	// least is the level below which nothing is written.
	least     level
	hasWarned bool
	task      *task
	// showsProgress is set while the last line is one to write over.
	showsProgress bool
}

type stream struct {
	io.Writer
	colour bool
	level  level
}

type level int

const (
	levelInfo level = iota
	levelWarn
	levelError
	levelSilent
)

// New returns a log that writes news to out, and warnings and errors to errors.
func New(out, errors io.Writer) *Log {
	return &Log{
		out:      stream{out, takesColour(out), levelInfo},
		warnings: stream{errors, takesColour(errors), levelWarn},
		errors:   stream{errors, takesColour(errors), levelError},
	}
}

// Configure sets the least that is worth writing: "info", "warn", "error" or "silent".
func (l *Log) Configure(least string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.least = map[string]level{"warn": levelWarn, "error": levelError, "silent": levelSilent}[least]
}

// Clear scrolls a terminal's contents out of view, unless a warning of ours is among them.
func (l *Log) Clear() {
	l.mu.Lock()
	hasWarned := l.hasWarned
	l.mu.Unlock()
	if !hasWarned && l.out.colour && os.Getenv("CI") == "" && l.rows() > 0 {
		l.clear(l.out)
	}
}

// ClearNow is Clear for a user who asks for it, at any level.
func (l *Log) ClearNow() {
	s := l.out
	s.level = levelSilent
	l.clear(s)
}

func (l *Log) clear(s stream) {
	if isTerminal(s.Writer) && !inBackground(s.Writer.(*os.File)) {
		l.write(s, strings.Repeat("\n", max(l.rows()-1, 0))+"\x1b[H\x1b[J")
	}
}

// rows is the height of the terminal that out must be, or 0 if it does not say.
func (l *Log) rows() int {
	_, rows, _ := term.GetSize(int(l.out.Writer.(*os.File).Fd()))
	return rows
}

func takesColour(w io.Writer) bool { return isTerminal(w) && os.Getenv("NO_COLOR") == "" }

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
}

type style string

const (
	plain  style = ""
	bold   style = "1"
	dim    style = "2"
	red    style = "31"
	green  style = "32"
	yellow style = "33"
	cyan   style = "36"
)

func (s stream) paint(st style, text string) string {
	text = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return unicode.ReplacementChar
		}
		return r
	}, text)
	if !s.colour || st == plain {
		return text
	}
	return "\x1b[" + string(st) + "m" + text + "\x1b[0m"
}

func (l *Log) write(s stream, text string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if s.level >= l.least {
		l.eraseProgress()
		l.hasWarned = l.hasWarned || s.level > levelInfo
		_, _ = io.WriteString(s, text) // there is nowhere left to report a failure
	}
}

func (l *Log) event(s stream, st style, label, text string) {
	l.write(s, s.paint(dim, time.Now().Format(time.TimeOnly))+" "+s.paint(st, label)+" "+text+"\n")
}

// Info writes a line of news.
func (l *Log) Info(format string, args ...any) {
	l.event(l.out, cyan, "info", l.out.paint(plain, fmt.Sprintf(format, args...)))
}

// Warn writes about something that works less well than the user may think.
func (l *Log) Warn(format string, args ...any) {
	l.event(l.warnings, yellow, "warning", l.warnings.paint(plain, fmt.Sprintf(format, args...)))
}

func milliseconds(d time.Duration) string {
	return fmt.Sprintf("%d ms", max(d.Round(time.Millisecond).Milliseconds(), 1))
}
