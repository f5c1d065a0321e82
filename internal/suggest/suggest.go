// Package suggest finds the word that a mistyped one was meant to be.
//
// Invariant: a wrong guess is worse than none, so only a slip of the fingers
// counts. Callers ask only once they have an error to show.
package suggest

import (
	"fmt"
	"slices"
	"strings"
)

// Closest returns the candidate that word is most likely a slip for, or "".
// The order of the candidates does not matter.
func Closest(word string, candidates []string) string {
	typed, best, least := letters(word), "", 0
	for _, candidate := range candidates {
		slips, ok := slipsBetween(typed, letters(candidate))
		if ok && candidate != word && (best == "" || slips < least || slips == least && candidate < best) {
			best, least = candidate, slips
		}
	}
	return best
}

// Question is the sentence that offers a guess.
func Question(guess string) string { return fmt.Sprintf("Did you mean %q?", guess) }

var separators = strings.NewReplacer("-", "", "_", "")

// letters makes strict-port, strict_port and strictPort one word.
func letters(word string) []rune { return []rune(separators.Replace(strings.ToLower(word))) }

// slipsBetween allows a longer word more slips: most short words are near some other.
func slipsBetween(a, b []rune) (slips int, isClose bool) {
	longer, allowed := max(len(a), len(b)), 2
	if longer < 3 {
		allowed = 0
	} else if longer < 9 {
		allowed = 1
	}
	if longer-min(len(a), len(b)) > allowed {
		return 0, false
	}
	if len(a) == 3 && len(b) == 3 && !slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b))) {
		return 0, false // "api" is not "app"
	}
	slips = distance(a, b)
	return slips, slips <= allowed
}

// distance counts the letters added, dropped, replaced, or swapped with the next.
func distance(a, b []rune) int {
	older, last, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range last {
		last[j] = j
	}
	for i := range a {
		row[0] = i + 1
		for j := range b {
			replaced := last[j]
			if a[i] != b[j] {
				replaced++
			}
			row[j+1] = min(replaced, last[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
		older, last, row = last, row, older
	}
	return last[len(b)]
}
