package terminal

import (
	"fmt"
	"strings"
	"time"
	"unicode/utf8"
)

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
