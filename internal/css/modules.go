package css

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tdewolff/parse/v2"
	lexer "github.com/tdewolff/parse/v2/css"
)

// Scoping says how a CSS module's names are made.
type Scoping struct {
	// Name returns the scoped form of a local name.
	Name func(local string) string
	// Values returns what the module that an @value or an :import names exports.
	Values func(specifier string) (map[string]string, error)
	// Global leaves names alone unless they are marked :local.
	Global        bool
	ExportGlobals bool
}

// Module is a stylesheet whose local names are scoped.
type Module struct {
	// Text has each rule on the line that it came from.
	Text    string
	Exports []Export
}

// Export is a name that scripts can read. Its value is its parts, with spaces between.
type Export struct {
	Name  string
	Parts []Part
}

// Part is literal text, or else the export called Text of the module From.
type Part struct{ Text, From string }

// ModuleError is a fault in a module, which Culprit, a piece of its text, is to blame for.
type ModuleError struct{ Culprit, Message string }

func (e *ModuleError) Error() string { return e.Message }

// statement is a rule's prelude, a declaration or the end of a block, with the token that ends it.
type statement struct {
	tokens []token
	end    lexer.TokenType
}

type scoper struct {
	Scoping
	names     []string
	parts     map[string][]Part
	composed  []composition
	keyframes map[string]bool
	values    map[string]string
	err       error
}

// composition is a class that includes another of the same module.
type composition struct{ class, other string }

// block is an open pair of braces.
type block struct {
	classes []string // the local classes that are its whole selector
	global  bool     // its selector ended in global mode
	frames  bool     // it is @keyframes
	exports bool     // it is :export
}

// Scope renames the local classes, IDs and keyframes of a flattened sheet.
func Scope(text string, scoping Scoping) (*Module, error) {
	s := scoper{Scoping: scoping, parts: map[string][]Part{}, keyframes: map[string]bool{}, values: map[string]string{}}
	var tokens []token
	lex := lexer.NewLexer(parse.NewInputString(text))
	for kind, data := lex.Next(); kind != lexer.ErrorToken; kind, data = lex.Next() {
		tokens = append(tokens, token{kind: kind, text: text[:len(data)]})
		text = text[len(data):]
	}
	statements := split(tokens)
	for i, st := range statements { // these hold for the whole sheet, wherever they stand
		if words := significant(st.tokens); len(words) > 1 && words[0].is(lexer.AtKeywordToken, "@value") {
			s.value(st.tokens)
		} else if len(words) > 1 && isKeyframes(words[0]) {
			s.keyframesRule(st.tokens)
		} else if len(words) > 2 && words[0].kind == lexer.ColonToken && words[1].text == "import(" {
			s.importRule(words[2:len(words)-1], statements[i:])
		}
	}
	s.rewrite(statements)
	module := &Module{Text: join(tokens)}
	for _, c := range s.composed {
		if s.parts[c.other] == nil {
			s.fail(c.other, "composes names the class %q, which this file does not have", c.other)
		}
	}
	for _, name := range s.names {
		module.Exports = append(module.Exports, Export{name, s.expand(name, map[string]bool{})})
	}
	return module, s.err
}

func split(tokens []token) (statements []statement) {
	start := 0
	for i, t := range tokens {
		if t.kind == lexer.SemicolonToken || t.kind == lexer.LeftBraceToken || t.kind == lexer.RightBraceToken {
			statements, start = append(statements, statement{tokens[start : i+1], t.kind}), i+1
		}
	}
	return statements
}

// significant returns the tokens of a statement that carry its meaning.
func significant(tokens []token) (words []*token) {
	for i := range tokens {
		switch tokens[i].kind {
		case lexer.WhitespaceToken, lexer.CommentToken, lexer.SemicolonToken, lexer.LeftBraceToken, lexer.RightBraceToken:
		default:
			words = append(words, &tokens[i])
		}
	}
	return words
}

// erase removes tokens but for their line breaks.
func erase(tokens []token) {
	for i := range tokens {
		tokens[i].text = strings.Repeat("\n", strings.Count(tokens[i].text, "\n"))
	}
}

func (s *scoper) fail(culprit, format string, args ...any) {
	if s.err == nil {
		s.err = &ModuleError{culprit, fmt.Sprintf(format, args...)}
	}
}

func (s *scoper) export(name string, part Part) {
	if s.parts[name] == nil {
		s.names = append(s.names, name)
	}
	if !slices.Contains(s.parts[name], part) {
		s.parts[name] = append(s.parts[name], part)
	}
}

func (s *scoper) expand(name string, seen map[string]bool) []Part {
	seen[name] = true
	parts := slices.Clone(s.parts[name])
	for _, c := range s.composed {
		if c.class == name && !seen[c.other] {
			parts = append(parts, s.expand(c.other, seen)...)
		}
	}
	return parts
}

// local exports a name as it is written in CSS, and returns what to write in its place.
func (s *scoper) local(written string) string {
	name := unescape(written)
	scoped := s.Name(name)
	s.export(name, Part{Text: scoped})
	return escapeName(scoped)
}

func escapeName(name string) string {
	var b strings.Builder
	for i, r := range name {
		switch digit := '0' <= r && r <= '9'; {
		case digit && (i == 0 || name[:i] == "-"):
			fmt.Fprintf(&b, `\%x `, r)
		case digit, r == '-', r == '_', r >= 0x80, 'a' <= r && r <= 'z', 'A' <= r && r <= 'Z':
			b.WriteRune(r)
		default:
			b.WriteString(`\` + string(r))
		}
	}
	return b.String()
}

func (s *scoper) rewrite(statements []statement) {
	open := []block{{global: s.Global}}
	for _, st := range statements {
		outer, words := open[len(open)-1], significant(st.tokens)
		inner := block{global: outer.global}
		switch {
		case len(words) == 0:
		case words[0].kind == lexer.AtKeywordToken:
			inner.frames = isKeyframes(words[0])
			if words[0].is(lexer.AtKeywordToken, "@scope") {
				s.selector(st.tokens, outer.global)
			} else if !inner.frames {
				s.substitute(words)
			}
		case st.end != lexer.LeftBraceToken:
			s.declaration(st, words, outer)
		case len(words) == 2 && words[0].kind == lexer.ColonToken && words[1].text == "export":
			inner.exports = true
		case !outer.frames:
			inner = s.selector(st.tokens, outer.global)
		}
		if inner.exports || outer.exports {
			erase(st.tokens)
		}
		if st.end == lexer.LeftBraceToken {
			open = append(open, inner)
		} else if st.end == lexer.RightBraceToken && len(open) > 1 {
			open = open[:len(open)-1]
		}
	}
}

// selector scopes a list of selectors, and returns the block that it opens. Each starts
// out global if the selector around it ended so, as in ":global { … }".
func (s *scoper) selector(tokens []token, startsGlobal bool) block {
	type group struct{ before, inside, marker bool } // the modes around and in a parenthesis
	global, groups := startsGlobal, []group{}
	var classes []string
	onlyClasses, inCompound := true, false
	for i := 0; i < len(tokens)-1; i++ {
		t, next := &tokens[i], &tokens[i+1]
		marker := strings.TrimSuffix(next.text, "(")
		switch {
		case t.kind == lexer.ColonToken && (marker == "global" || marker == "local"):
			if next.kind == lexer.FunctionToken {
				groups = append(groups, group{global, marker == "global", true})
			}
			global, t.text, next.text = marker == "global", "", ""
			i++
		case t.kind == lexer.FunctionToken || t.kind == lexer.LeftParenthesisToken:
			groups, onlyClasses = append(groups, group{global, global, false}), false
		case t.kind == lexer.RightParenthesisToken && len(groups) > 0:
			last := groups[len(groups)-1]
			if global, groups = last.before, groups[:len(groups)-1]; last.marker {
				t.text = ""
			}
		case t.kind == lexer.CommaToken:
			if global, inCompound = startsGlobal, false; len(groups) > 0 {
				global = groups[len(groups)-1].inside
			}
		case t.is(lexer.DelimToken, ".") && (next.kind == lexer.IdentToken || next.kind == lexer.CustomPropertyNameToken):
			onlyClasses, inCompound = onlyClasses && !global && !inCompound, true
			classes = append(classes, unescape(next.text))
			next.text = s.selectorName(next.text, global)
			i++
		case t.kind == lexer.HashToken:
			t.text, onlyClasses = "#"+s.selectorName(t.text[1:], global), false
		case t.kind != lexer.WhitespaceToken && t.kind != lexer.CommentToken:
			onlyClasses = false
		}
	}
	if !onlyClasses {
		classes = nil
	}
	return block{classes: classes, global: global}
}

func (s *scoper) selectorName(written string, global bool) string {
	if value, ok := s.values[written]; ok {
		return value
	}
	if !global {
		return s.local(written)
	}
	if name := unescape(written); s.ExportGlobals && s.parts[name] == nil {
		s.export(name, Part{Text: name})
	}
	return written
}
