// Package nesting refuses text that is nested too deeply to parse. The parsers
// recurse, and a stack overflow in Go ends the process: no recover catches it.
// Some shapes also cost esbuild the square or the cube of their size, and have
// lower limits, at which they still finish.
//
// Depth is estimated from tokens in one pass, without recursion. The estimate
// need not be exact, since real code stays far below the limits and the stack
// holds several times more.
//
// Invariant: a text too short to do harm is never scanned.
package nesting

import (
	"fmt"

	"devserver/internal/diagnostic"
)

const (
	// maxDepth limits brackets, elements, and operators and statements that hold one another.
	maxDepth = 10_000
	// maxBrackets limits brackets and elements alone, since each one indents all the lines in it.
	maxBrackets = 2_500
	// MaxStyleDepth limits the brackets of CSS, where a build spells out each nested rule's selector.
	MaxStyleDepth = 256
	// maxOperands limits a run such as a + b + c, whose levels take far less stack.
	maxOperands = 200_000
	// maxCommas limits a run of comma operators, each of which is simplified with all those before it.
	maxCommas = 10_000
	// maxCopied limits the text that is copied to fold "a" + "b" + "c", one string at a time.
	maxCopied = 1 << 30
)

// Language is what a text may use beyond JavaScript. JSON uses nothing.
type Language struct{ JSX, Types bool }

// Check returns a diagnostic.List if a script or JSON text is past a limit.
func Check(file, text string, language Language) error {
	if len(text) <= maxDepth {
		return nil
	}
	s := scanner{Language: language, text: text}
	for s.at < len(text) {
		start := s.at
		s.step()
		switch {
		case len(s.around) > maxBrackets:
			return diagnostic.List{TooDeep(file, text, start, maxBrackets)}
		case s.depth() > maxDepth:
			return diagnostic.List{TooDeep(file, text, start, maxDepth)}
		case s.operandsOutside+s.operands > maxOperands:
			return diagnostic.List{at(file, text, start, "This expression has more than %d operands in a row, which is the limit", maxOperands)}
		case s.commas > maxCommas:
			return diagnostic.List{at(file, text, start, "This expression has more than %d comma operators in a row, which is the limit", maxCommas)}
		case s.copied > maxCopied:
			return diagnostic.List{at(file, text, start, `Too many strings are joined with "+" here; use one literal, or an array and join()`)}
		}
	}
	return nil
}

// TooDeep is the diagnostic for the offset at which a text passes a limit on depth.
func TooDeep(file, text string, offset, limit int) diagnostic.Diagnostic {
	return at(file, text, offset, "This is nested more than %d levels deep, which is the limit", limit)
}

func at(file, text string, offset int, format string, args ...any) diagnostic.Diagnostic {
	return diagnostic.At(file, text, diagnostic.Span{Start: int32(offset), Length: 1}, fmt.Sprintf(format, args...))
}
