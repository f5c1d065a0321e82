package css

import (
	"strconv"
	"strings"

	"github.com/tdewolff/parse/v2"
	lexer "github.com/tdewolff/parse/v2/css"

	"devserver/internal/diagnostic"
	"devserver/internal/nesting"
)

type referenceKind uint8

const (
	urlReference referenceKind = iota
	importRule
	charsetRule
	layerOrder // an @layer rule without a block
)

// reference is a stretch of a sheet that Flatten replaces.
type reference struct {
	kind       referenceKind
	start, end int
	url        string
	urlSpan    diagnostic.Span
	conditions []token // what follows the URL in an @import
}

type token struct {
	kind  lexer.TokenType
	text  string
	start int
}

func (t token) end() int { return t.start + len(t.text) }

func (t token) span() diagnostic.Span {
	return diagnostic.Span{Start: int32(t.start), Length: int32(len(t.text))}
}

func (t token) is(kind lexer.TokenType, text string) bool {
	return t.kind == kind && strings.EqualFold(t.text, text)
}

// fault is a sign that a sheet is unfinished.
type fault struct {
	span    diagnostic.Span
	message string
	// isTooDeep marks a sheet that a build could not finish, whoever wrote it.
	isTooDeep bool
}

type scanner struct {
	text   string
	lexer  *lexer.Lexer
	offset int
	open   []token // brackets and functions that are not yet closed
	square int     // how many square brackets are

	references []reference
	fault      *fault
}

// CheckNesting returns a diagnostic.List if rules that Flatten has not seen are nested too deeply.
func CheckNesting(file, text string) error {
	if _, fault := scan(text); fault != nil && fault.isTooDeep {
		return diagnostic.List{nesting.TooDeep(file, text, int(fault.span.Start), nesting.MaxStyleDepth)}
	}
	return nil
}

func scan(text string) ([]reference, *fault) {
	s := scanner{text: text, lexer: lexer.NewLexer(parse.NewInputString(text))}
	for t := s.next(); t.kind != lexer.ErrorToken; t = s.next() {
		switch {
		case t.kind == lexer.URLToken, t.kind == lexer.StringToken && s.inImageSet():
			s.references = append(s.references, reference{kind: urlReference, start: t.start, end: t.end(), url: urlOf(t), urlSpan: t.span()})
		case t.kind == lexer.AtKeywordToken && len(s.open) == 0:
			s.atRule(t)
		}
	}
	if len(s.open) > 0 {
		last := s.open[len(s.open)-1]
		s.fail(last, "This "+strconv.Quote(last.text)+" is never closed")
	}
	return s.references, s.fault
}

func (s *scanner) next() token {
	if s.fault != nil && s.fault.isTooDeep {
		return token{kind: lexer.ErrorToken}
	}
	kind, data := s.lexer.Next()
	t := token{kind, s.text[s.offset : s.offset+len(data)], s.offset}
	s.offset += len(data)
	switch kind {
	case lexer.LeftBraceToken, lexer.LeftParenthesisToken, lexer.FunctionToken:
		s.open = append(s.open, t)
	case lexer.RightBraceToken, lexer.RightParenthesisToken:
		if n := len(s.open); n > 0 && (s.open[n-1].kind == lexer.LeftBraceToken) == (kind == lexer.RightBraceToken) {
			s.open = s.open[:n-1]
		}
	case lexer.LeftBracketToken:
		s.square++
	case lexer.RightBracketToken:
		s.square = max(s.square-1, 0)
	case lexer.CommentToken:
		if !strings.HasSuffix(t.text[2:], "*/") {
			s.fail(token{text: "/*", start: t.start}, "This comment is never closed")
		}
	}
	if len(s.open)+s.square > nesting.MaxStyleDepth {
		s.fault = &fault{span: t.span(), isTooDeep: true}
		return token{kind: lexer.ErrorToken}
	}
	return t
}

func (s *scanner) fail(at token, message string) {
	if s.fault == nil {
		s.fault = &fault{span: at.span(), message: message}
	}
}

func (s *scanner) inImageSet() bool {
	return len(s.open) > 0 && strings.HasSuffix(strings.ToLower(s.open[len(s.open)-1].text), "image-set(")
}

func (s *scanner) atRule(keyword token) {
	ref := reference{start: keyword.start}
	switch strings.ToLower(keyword.text) {
	case "@import":
		ref.kind = importRule
	case "@charset":
		ref.kind = charsetRule
	case "@layer":
		if s.prelude(); len(s.open) == 0 {
			s.references = append(s.references, reference{kind: layerOrder, start: keyword.start, end: s.offset})
		}
		return
	case "@namespace": // its url() names no file
		s.prelude()
		return
	default:
		return
	}
	tokens := trimSpace(s.prelude())
	if len(tokens) == 0 || tokens[0].kind != lexer.StringToken && tokens[0].kind != lexer.URLToken || len(s.open) > 0 {
		return
	}
	ref.end, ref.url, ref.urlSpan, ref.conditions = s.offset, urlOf(tokens[0]), tokens[0].span(), tokens[1:]
	s.references = append(s.references, ref)
}

// prelude reads to the end of an at-rule that has no block.
func (s *scanner) prelude() (tokens []token) {
	for {
		switch t := s.next(); t.kind {
		case lexer.ErrorToken, lexer.SemicolonToken, lexer.LeftBraceToken:
			return tokens
		case lexer.CommentToken:
		default:
			tokens = append(tokens, t)
		}
	}
}

func trimSpace(tokens []token) []token {
	for len(tokens) > 0 && tokens[0].kind == lexer.WhitespaceToken {
		tokens = tokens[1:]
	}
	return tokens
}

// urlOf returns the value of a string or url() token.
func urlOf(t token) string {
	text := t.text
	if t.kind == lexer.URLToken {
		text = strings.TrimSpace(strings.TrimSuffix(text[strings.IndexByte(text, '(')+1:], ")"))
	}
	if text != "" && (text[0] == '"' || text[0] == '\'') {
		text = strings.TrimSuffix(text[1:], text[:1])
	}
	return unescape(text)
}

func unescape(text string) string {
	var b strings.Builder
	for {
		before, after, found := strings.Cut(text, `\`)
		b.WriteString(before)
		if !found || after == "" {
			return b.String()
		}
		digits := min(len(after)-len(strings.TrimLeft(after, "0123456789abcdefABCDEF")), 6)
		if code, err := strconv.ParseUint(after[:digits], 16, 32); err == nil {
			b.WriteRune(rune(code))
			text = strings.TrimPrefix(after[digits:], " ")
		} else {
			b.WriteString(after[:1])
			text = after[1:]
		}
	}
}

// URLs returns what the url(), image-set() and @import of a sheet name, in order.
func URLs(text string) []string {
	references, _ := scan(text) // a browser loads what an unfinished sheet names, too
	var urls []string
	for _, ref := range references {
		if ref.kind == urlReference || ref.kind == importRule {
			urls = append(urls, ref.url)
		}
	}
	return urls
}
