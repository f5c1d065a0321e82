package terminal

import (
	"fmt"
	"slices"
	"strings"
	"time"
)

// Ready announces the server.
func (l *Log) Ready(version string, took time.Duration, local string, network []string) {
	s := l.out
	l.write(s, fmt.Sprintf("\n  %s %s  ready in %s\n", s.paint(bold, "devserver"), s.paint(dim, version), s.paint(bold, milliseconds(took))))
	l.URLs(local, network)
}

// Restart announces that a new config is in use.
func (l *Log) Restart(reason string, took time.Duration) {
	l.event(l.out, yellow, "restart", l.out.paint(bold, reason)+" "+l.out.paint(dim, milliseconds(took)))
}

// URLs writes where the app is.
func (l *Log) URLs(local string, network []string) {
	s := l.out
	text := "\n  Local:   " + s.paint(cyan, local) + "\n"
	for _, url := range network {
		text += "  Network: " + s.paint(cyan, url) + "\n"
	}
	l.write(s, text+"\n")
}

// Update is one hot update or reload.
type Update struct {
	IsReload   bool
	Files      []string
	Boundaries []string
	Reason     string
	// Chain is the imports from the file to the page, for a reload.
	Chain []string
	Took  time.Duration
	// Story is the URL of a page that says more.
	Story string
}

// Key is the same for updates that differ only in time.
func (u Update) Key() string {
	u.Took = 0
	return fmt.Sprint(u)
}

// Update writes the line for an update.
func (l *Log) Update(u Update) {
	s := l.out
	label, colour, text := "update", green, s.paint(bold, summary(u.Files))
	if u.IsReload {
		label, colour = "reload", yellow
	} else {
		text += s.paint(dim, " → ") + s.paint(plain, summary(u.Boundaries))
	}
	text += " " + s.paint(dim, milliseconds(u.Took))
	if u.Reason != "" {
		text += " (" + s.paint(plain, u.Reason)
		if u.Chain != nil {
			text += ": " + s.paint(plain, strings.Join(u.Chain, " → "))
		}
		text += ")"
	}
	if u.Story != "" {
		text += " " + s.paint(dim, "see "+u.Story)
	}
	l.event(s, colour, label, text)
}

func summary(names []string) string {
	const shown = 3
	names = slices.Compact(slices.Sorted(slices.Values(names)))
	if len(names) > shown {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:shown], ", "), len(names)-shown)
	}
	return strings.Join(names, ", ")
}
