// Package nesting refuses text that is nested too deeply to parse. The parsers
// recurse, and a stack overflow in Go ends the process: no recover catches it.
//
// Depth is estimated from tokens in one pass, without recursion. The estimate
// need not be exact, since real code stays far below the limits and the stack
// holds several times more.
//
// Invariant: each level takes at least a byte, so a short text is never scanned.
package nesting

import (
	"fmt"

	"devserver/internal/diagnostic"
)

const (
	// MaxDepth limits brackets, elements, and operators and statements that hold one another.
	MaxDepth = 10_000
	// maxOperands limits a run such as a + b + c, whose levels take far less stack.
	maxOperands = 200_000
)

// Language is what a text may use beyond JavaScript. JSON uses nothing.
type Language struct{ JSX, Types bool }

// Check returns a diagnostic.List if a script or JSON text is nested too deeply.
func Check(file, text string, language Language) error {
	if len(text) <= MaxDepth {
		return nil
	}
	s := scanner{Language: language, text: text}
	for s.at < len(text) {
		start := s.at
		s.step()
		if s.depth() > MaxDepth {
			return diagnostic.List{TooDeep(file, text, start)}
		}
		if s.operandsOutside+s.operands > maxOperands {
			return diagnostic.List{diagnostic.At(file, text, diagnostic.Span{Start: int32(start), Length: 1},
				fmt.Sprintf("This expression has more than %d operands in a row, which is the limit", maxOperands))}
		}
	}
	return nil
}

// TooDeep is the diagnostic for the offset at which a text passes MaxDepth.
func TooDeep(file, text string, offset int) diagnostic.Diagnostic {
	return diagnostic.At(file, text, diagnostic.Span{Start: int32(offset), Length: 1},
		fmt.Sprintf("This is nested more than %d levels deep, which is the limit", MaxDepth))
}
