package terminal

import "strings"

// Verdict writes the outcome of one check. A failure is written at any level.
func (l *Log) Verdict(ok, isWarning bool, title, message string, details []string) {
	s, label, colour := l.out, "ok  ", green
	if !ok {
		s.level, label, colour = levelSilent, "FAIL", red
	} else if isWarning {
		s.level, label, colour = levelWarn, "warn", yellow
	}
	var b strings.Builder
	b.WriteString(s.paint(colour, label) + " " + s.paint(bold, title) + ": " + s.paint(plain, message) + "\n")
	for _, detail := range details {
		b.WriteString("       " + s.paint(plain, detail) + "\n")
	}
	l.write(s, b.String())
}

// Conclusion writes the line that follows the verdicts.
func (l *Log) Conclusion(text string) {
	l.write(l.out, "\n"+l.out.paint(bold, text)+"\n")
}
