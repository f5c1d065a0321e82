package hmr

import (
	"strings"
	"testing"

	"devserver/internal/diagnostic"
)

func TestOnlyAnErrorAtTheEndMayBeAnUnfinishedSave(t *testing.T) {
	for text, want := range map[string]bool{"a\nb(!": true, "a\nb(!\n\n": true, "a(!\n}\n\nb": false, "a(!\n\nb": false} {
		fault := diagnostic.At("a.js", text, diagnostic.Span{Start: int32(strings.Index(text, "!"))}, "Unexpected")
		if got := isAtTheEnd(fault); got != want {
			t.Errorf("%q: got %v", text, got)
		}
	}
}
