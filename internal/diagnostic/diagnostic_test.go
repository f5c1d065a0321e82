package diagnostic

import (
	"errors"
	"fmt"
	"strings"
	"testing"
)

func TestAt(t *testing.T) {
	for _, c := range []struct {
		text, fault, place, marked string
		lines                      int
	}{
		{"1\n2\n3\nbad\n5\n6\n7", "bad", "f:4:1", "bad", 5},
		{"a\r\n\té😀 bad\r\n", "bad", "f:2:5", "bad", 2},
		{"bad\nworse", "bad\nworse", "f:1:1", "bad", 2},
		{strings.Repeat("x", 5000) + "bad" + strings.Repeat("x", 5000), "bad", "f:1:5001", "bad", 1},
	} {
		d := At("f", c.text, Span{int32(strings.Index(c.text, c.fault)), int32(len(c.fault))}, "")
		marked := ""
		for _, line := range d.Frame {
			marked += string([]rune(line.Text)[line.Start : line.Start+line.Length])
			if len([]rune(line.Text)) > frameWidth {
				t.Errorf("%s: a line of %d bytes", c.place, len(line.Text))
			}
		}
		if d.Place() != c.place || marked != c.marked || len(d.Frame) != c.lines {
			t.Errorf("%s marks %q in %d lines, want %s, %q and %d", d.Place(), marked, len(d.Frame), c.place, c.marked, c.lines)
		}
	}
}

func TestASpanPastTheEndMarksTheEnd(t *testing.T) {
	if d := At("f", "a\n", Span{9, 9}, ""); d.Place() != "f:2:1" || d.Frame[1].Length != 1 {
		t.Errorf("%+v", d)
	}
}

func TestListsAsErrors(t *testing.T) {
	late, early := Diagnostic{File: "a", Line: 10, Column: 1, Message: "late"}, Diagnostic{File: "a", Line: 9, Column: 1, Message: "early"}
	list := append(From(errors.New("unreadable"), "b"), From(fmt.Errorf("wrapped: %w", List{late, early, late}), "c")...)
	if got, want := list.Sorted().Error(), "a:9:1: early\na:10:1: late\nb: unreadable"; got != want {
		t.Errorf("%q, want %q", got, want)
	}
}
