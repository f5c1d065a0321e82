package css

import (
	"slices"
	"strings"

	lexer "github.com/tdewolff/parse/v2/css"
)

// What a CSS module says outside its selectors: composes, animations, @value, :import and :export.

func (s *scoper) declaration(st statement, words []*token, in block) {
	if len(words) < 3 || words[1].kind != lexer.ColonToken {
		return
	}
	body := st.tokens[:len(st.tokens)-1]
	switch property := strings.ToLower(words[0].text); {
	case in.exports:
		s.substitute(words[2:])
		_, value, _ := strings.Cut(joinWithoutComments(body), ":")
		s.export(words[0].text, Part{Text: strings.TrimSpace(value)})
	case property == "composes" || property == "compose-with":
		if in.classes == nil {
			s.fail(words[0].text, "composes only works in a rule whose selector is one local class")
		}
		s.composes(words[2:], in.classes)
		if erase(body); st.end == lexer.SemicolonToken {
			erase(st.tokens)
		}
	case strings.HasSuffix(property, "animation") && property[:2] != "--", strings.HasSuffix(property, "animation-name") && property[:2] != "--":
		s.animation(words[2:], in.global)
		fallthrough
	default:
		s.substitute(words[2:])
	}
}

func joinWithoutComments(tokens []token) string {
	return join(slices.DeleteFunc(slices.Clone(tokens), func(t token) bool { return t.kind == lexer.CommentToken }))
}

func (s *scoper) composes(words []*token, classes []string) {
	if comma := slices.IndexFunc(words, func(t *token) bool { return t.kind == lexer.CommaToken }); comma >= 0 {
		s.composes(words[:comma], classes)
		s.composes(words[comma+1:], classes)
		return
	}
	words, from := s.cutFrom(words)
	for i, word := range words {
		if word.kind != lexer.IdentToken {
			continue
		}
		name := unescape(word.text)
		for _, class := range classes {
			switch {
			case from == "global" || i > 0 && words[i-1].text == "global(":
				s.export(class, Part{Text: name})
			case from != "":
				s.export(class, Part{name, from})
			case s.values[name] != "":
				s.export(class, Part{Text: s.values[name]})
			default:
				s.composed = append(s.composed, composition{class, name})
			}
		}
	}
}

// cutFrom splits off a final `from "file"`.
func (s *scoper) cutFrom(words []*token) (rest []*token, from string) {
	n := len(words)
	if n < 3 || words[n-2].text != "from" {
		return words, ""
	}
	source := *words[n-1]
	if value, ok := s.values[source.text]; ok {
		source.text = value
	}
	return words[:n-2], urlOf(source)
}

func isKeyframes(t *token) bool {
	return t.kind == lexer.AtKeywordToken && strings.HasSuffix(strings.ToLower(t.text), "keyframes")
}

func (s *scoper) keyframesRule(tokens []token) {
	words, global := significant(tokens)[1:], s.Global
	if len(words) == 4 && words[0].kind == lexer.ColonToken { // :global(name) or :local(name)
		global = words[1].text == "global("
		words[0].text, words[1].text, words[3].text = "", "", ""
		words = words[2:]
	}
	if !global && words[0].kind == lexer.IdentToken {
		s.keyframes[words[0].text] = true
		words[0].text = s.local(words[0].text)
	}
}

var animationKeywords = strings.Fields(`none auto normal reverse alternate alternate-reverse forwards backwards both infinite
	paused running ease ease-in ease-out ease-in-out linear step-start step-end initial inherit unset revert revert-layer important`)

func (s *scoper) animation(words []*token, global bool) {
	depth := 0
	for i, word := range words {
		switch {
		case (word.text == "global(" || word.text == "local(") && i+2 < len(words):
			if word.text == "local(" {
				words[i+1].text = s.local(words[i+1].text)
			}
			if words[max(i-1, 0)].kind == lexer.ColonToken {
				words[i-1].text = ""
			}
			word.text, words[i+2].text = "", ""
			depth++
		case word.kind == lexer.FunctionToken || word.kind == lexer.LeftParenthesisToken:
			depth++
		case word.kind == lexer.RightParenthesisToken:
			depth--
		case word.kind != lexer.IdentToken || depth > 0 || global || s.values[word.text] != "":
		case s.keyframes[word.text] || !slices.Contains(animationKeywords, strings.ToLower(word.text)):
			word.text = s.local(word.text)
		}
	}
}

// value reads and removes an @value rule.
func (s *scoper) value(tokens []token) {
	defer erase(tokens)
	define := func(name, value string) {
		s.values[name] = value
		s.export(name, Part{Text: value})
	}
	all := significant(tokens)
	words, from := s.cutFrom(all[1:])
	if from == "" {
		name := words[0].text
		if all[0].text, words[0].text = "", ""; len(words) > 1 && words[1].kind == lexer.ColonToken {
			words[1].text = ""
		}
		s.substitute(words)
		define(name, strings.TrimSpace(joinWithoutComments(tokens[:len(tokens)-1])))
		return
	}
	values, err := s.Values(from)
	if err != nil {
		s.fail(from, "%v", err)
		return
	}
	for i := 0; i < len(words); i++ {
		if words[i].kind != lexer.IdentToken {
			continue
		}
		value, ok := values[words[i].text]
		if !ok {
			s.fail(words[i].text, "%s has no value %q", from, words[i].text)
		}
		if i+2 < len(words) && words[i+1].text == "as" {
			i += 2
		}
		define(words[i].text, value)
	}
}

// importRule reads and removes `:import("file") { local: exported }`, which the statements start with.
func (s *scoper) importRule(path []*token, statements []statement) {
	var from string
	for _, word := range path {
		from += strings.Trim(word.text, `"'`)
	}
	values, err := s.Values(from)
	if err != nil {
		s.fail(from, "%v", err)
	}
	for i, st := range statements {
		if words := significant(st.tokens); i > 0 && len(words) == 3 {
			value, ok := values[words[2].text]
			if !ok {
				s.fail(words[2].text, "%s has no value %q", from, words[2].text)
			}
			s.values[words[0].text] = value
		}
		erase(st.tokens)
		for j := range st.tokens { // the later passes see nothing there
			st.tokens[j].kind = lexer.WhitespaceToken
		}
		if st.end == lexer.RightBraceToken {
			return
		}
	}
}

func (s *scoper) substitute(words []*token) {
	for _, word := range words {
		if value, ok := s.values[word.text]; ok && word.kind == lexer.IdentToken {
			word.text = value
		}
	}
}
