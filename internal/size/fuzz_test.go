package size

import (
	"strconv"
	"testing"
)

func FuzzParse(f *testing.F) {
	f.Add(" 1.5e2 KiB")
	f.Fuzz(func(t *testing.T, text string) {
		if bytes, ok := Parse(text); ok {
			if again, ok := Parse(strconv.Itoa(bytes)); !ok || again != bytes {
				t.Errorf("%d, which reads back as %d", bytes, again)
			}
		}
	})
}
