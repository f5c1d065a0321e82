// Package size measures, reads and writes numbers of bytes. A kB is 1,000 bytes and a KiB 1,024.
package size

import (
	"compress/gzip"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
)

var units = map[string]float64{"": 1, "b": 1, "kb": 1e3, "mb": 1e6, "gb": 1e9, "kib": 1 << 10, "mib": 1 << 20, "gib": 1 << 30}

// Parse reads a size such as "150 kB". A bare number is bytes.
func Parse(text string) (bytes int, ok bool) {
	text = strings.TrimSpace(text)
	digits := strings.TrimRightFunc(text, unicode.IsLetter)
	unit, known := units[strings.ToLower(text[len(digits):])]
	n, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
	if !known || err != nil || math.IsNaN(n) || n < 0 || n*unit > 1<<53 {
		return 0, false
	}
	return int(math.Round(n * unit)), true
}

type counter int

func (c *counter) Write(data []byte) (int, error) {
	*c += counter(len(data))
	return len(data), nil
}

// Gzip returns the size of data at gzip's default level.
func Gzip(data []byte) int {
	var compressed counter
	w := gzip.NewWriter(&compressed)
	_, _ = w.Write(data) // a counter cannot fail
	_ = w.Close()
	return int(compressed)
}

// Format writes a size for people.
func Format(bytes int) string {
	switch n := float64(bytes); {
	case math.Abs(n) < 1e3:
		return fmt.Sprintf("%d B", bytes)
	case math.Abs(n) < 1e6:
		return fmt.Sprintf("%.2f kB", n/1e3)
	default:
		return fmt.Sprintf("%.2f MB", n/1e6)
	}
}
