package css

import (
	"slices"
	"strings"

	"github.com/tdewolff/parse/v2"
	lexer "github.com/tdewolff/parse/v2/css"
)

// ownSheetRules count only at the start of a sheet, or, like a font, load again whenever their sheet is parsed.
var ownSheetRules = []string{"@charset", "@import", "@namespace", "@font-face"}

// CanJoin reports whether a sheet means the same between two others in one text as it does alone.
func CanJoin(text string) bool {
	tokens := lexer.NewLexer(parse.NewInputString(text))
	var closers []lexer.TokenType
	for last := lexer.RightBraceToken; ; {
		kind, data := tokens.Next()
		switch kind {
		case lexer.ErrorToken:
			return len(closers) == 0 && last == lexer.RightBraceToken
		case lexer.WhitespaceToken:
			continue
		case lexer.CommentToken:
			if comment := string(data); len(comment) < len("/**/") || !strings.HasSuffix(comment, "*/") || strings.Contains(comment, "sourceMappingURL") {
				return false
			}
			continue
		case lexer.BadStringToken, lexer.BadURLToken:
			return false
		case lexer.AtKeywordToken:
			if name := strings.ToLower(string(data)); slices.Contains(ownSheetRules, name) || strings.Contains(name, `\`) {
				return false
			}
		case lexer.LeftBraceToken:
			closers = append(closers, lexer.RightBraceToken)
		case lexer.LeftBracketToken:
			closers = append(closers, lexer.RightBracketToken)
		case lexer.LeftParenthesisToken, lexer.FunctionToken:
			closers = append(closers, lexer.RightParenthesisToken)
		case lexer.RightBraceToken, lexer.RightBracketToken, lexer.RightParenthesisToken:
			if len(closers) == 0 || closers[len(closers)-1] != kind {
				return false
			}
			closers = closers[:len(closers)-1]
		}
		last = kind
	}
}
