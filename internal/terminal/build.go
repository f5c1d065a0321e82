package terminal

import (
	"fmt"
	"strings"
	"time"
	"unicode/utf8"
)

const eraseLine = "\r\x1b[K"

// Progress keeps the last line of a terminal showing what status returns, until
// stop is called. Work that ends soon shows nothing, and neither does a pipe.
func (l *Log) Progress(status func() string) (stop func()) {
	if !isTerminal(l.out.Writer) {
		return func() {}
	}
	const delay, interval = 500 * time.Millisecond, 100 * time.Millisecond
	began, done := time.Now(), make(chan struct{})
	go func() {
		for wait := delay; ; wait = interval {
			select {
			case <-done:
				return
			case <-time.After(wait):
				l.showProgress(l.out.paint(dim, fmt.Sprintf("%s, %.1f s", status(), time.Since(began).Seconds())))
			}
		}
	}()
	return func() {
		done <- struct{}{}
		l.mu.Lock()
		defer l.mu.Unlock()
		l.eraseProgress()
	}
}

func (l *Log) showProgress(text string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.least == levelInfo {
		l.showsProgress = true
		_, _ = fmt.Fprint(l.out, eraseLine+text)
	}
}

// eraseProgress needs the lock.
func (l *Log) eraseProgress() {
	if l.showsProgress {
		l.showsProgress = false
		_, _ = fmt.Fprint(l.out, eraseLine)
	}
}

// OutputFile is a row of the table that ends a build.
type OutputFile struct {
	Path string
	// Gzip is 0 when it was not measured.
	Bytes, Gzip int
}

// Built writes the table of a build's files in dir. copied counts the public files, which have no rows.
func (l *Log) Built(dir string, files []OutputFile, copied int, took time.Duration) {
	s := l.out
	var pathWidth, bytesWidth, gzipWidth int
	for _, file := range files {
		pathWidth = max(pathWidth, utf8.RuneCountInString(file.Path))
		bytesWidth, gzipWidth = max(bytesWidth, len(kilobytes(file.Bytes))), max(gzipWidth, len(kilobytes(file.Gzip)))
	}
	var b strings.Builder
	for _, file := range files {
		fmt.Fprintf(&b, "  %s%s  %s", s.paint(dim, dir+"/"), s.paint(cyan, fmt.Sprintf("%-*s", pathWidth, file.Path)),
			s.paint(bold, fmt.Sprintf("%*s", bytesWidth, kilobytes(file.Bytes))))
		if file.Gzip > 0 {
			b.WriteString(s.paint(dim, fmt.Sprintf(" │ gzip %*s", gzipWidth, kilobytes(file.Gzip))))
		}
		b.WriteString("\n")
	}
	fmt.Fprintf(&b, "\n  %s in %s", s.paint(green, "built"), s.paint(bold, milliseconds(took)))
	if copied > 0 {
		b.WriteString(s.paint(dim, fmt.Sprintf(", with %d copied from the public folder", copied)))
	}
	l.write(s, "\n"+b.String()+"\n\n")
}

func kilobytes(bytes int) string { return fmt.Sprintf("%.2f kB", float64(bytes)/1000) }
