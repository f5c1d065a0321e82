package terminal

import (
	"bufio"
	"os"
	"strings"

	"golang.org/x/term"
)

// Key is a letter that does something when Enter follows it.
type Key struct {
	Letter string
	// Does completes "press r + Enter to".
	Does string
	Run  func()
}

// ReadKeys answers the keys, and h, from now on, unless no person is typing at input.
// The terminal keeps its own line editing, so there is no mode to restore however the process ends.
func (l *Log) ReadKeys(input *os.File, keys ...Key) {
	if os.Getenv("CI") != "" || !term.IsTerminal(int(input.Fd())) {
		return
	}
	l.write(l.out, l.keyLine("h", "show help")+"\n")
	go func() {
		for lines := bufio.NewScanner(keyboard(input)); lines.Scan(); {
			l.afterEnter()
			l.press(strings.ToLower(strings.TrimSpace(lines.Text())), keys)
		}
	}()
}

func (l *Log) press(letter string, keys []Key) {
	help := "\n  " + l.out.paint(bold, "Shortcuts") + "\n"
	for _, key := range keys {
		if help += l.keyLine(key.Letter, key.Does); key.Letter == letter {
			key.Run()
		}
	}
	if letter == "h" {
		l.write(l.out, help+"\n")
	}
}

func (l *Log) keyLine(letter, does string) string {
	s := l.out
	return s.paint(dim, "  press ") + s.paint(bold, letter+" + Enter") + s.paint(dim, " to "+does) + "\n"
}
