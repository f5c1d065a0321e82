package size

import "testing"

func TestParse(t *testing.T) {
	for text, want := range map[string]int{"150 kB": 150000, "1.5MB": 1500000, "2 KiB": 2048, "1.001 kb": 1001, "12": 12, "0 B": 0} {
		if got, ok := Parse(text); !ok || got != want {
			t.Errorf("Parse(%q) = %d, %v; want %d", text, got, ok, want)
		}
	}
	for _, text := range []string{"", "kB", "-1 kB", "5 apples", "NaN", "NaN kB", "Inf kB", "1e30", "5%", "1,5 kB"} {
		if got, ok := Parse(text); ok {
			t.Errorf("Parse(%q) = %d, want a refusal", text, got)
		}
	}
}

func TestFormat(t *testing.T) {
	for bytes, want := range map[int]string{999: "999 B", 1000: "1.00 kB", -1500: "-1.50 kB", 2340000: "2.34 MB"} {
		if got := Format(bytes); got != want {
			t.Errorf("Format(%d) = %q, want %q", bytes, got, want)
		}
	}
}
