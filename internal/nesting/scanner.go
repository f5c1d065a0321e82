package nesting

import "strings"

// level is an open bracket, template or element, and what is unfinished directly inside it.
type level struct {
	opener   byte // one of ( [ { ` <, or 0 for the file
	isHeader bool // the parentheses of an if or a loop, which a statement follows
	isList   bool // its commas part items, and are no operators
	start    int

	outside, operandsOutside int // the totals of the levels around it

	wrappers  int // prefix operators, members and calls around the current operand
	chain     int // assignments, arrows, conditions and statements that hold what follows
	questions int // conditions that await their colon
	elses     int // links of the current else-if chain, which outlives a semicolon
	angles    int // open lists of type arguments
	operands  int // in the current run of binary operators and commas
	commas    int // the comma operators of the current statement
	joined    int // the bytes of the current run of added strings

	declares bool // the statement is a list of variables
	names    bool // it is an import, an export or an enum, and its braces are yet to come
}

func (l *level) depth() int { return l.outside + l.wrappers + l.chain + l.elses + l.angles }

func (l *level) endItem() { l.wrappers, l.chain, l.questions = 0, 0, 0 }

func (l *level) endStatement() {
	l.endItem()
	l.angles, l.operands, l.commas, l.joined, l.declares = 0, 0, 0, 0, false
}

type scanner struct {
	Language
	level
	around []level
	text   string
	at     int

	afterValue bool   // an operator is next, so a slash divides
	keyword    string // the last token, if it was a keyword, a dot, an arrow or a semicolon
	copied     int64  // see maxCopied
}

var isWordByte = func() (table [256]bool) {
	for c := range table {
		table[c] = c >= 0x80 || c == '_' || c == '$' || c == '#' || '0' <= c && c <= '9' || 'a' <= c|0x20 && c|0x20 <= 'z'
	}
	return table
}()

func (s *scanner) peek() byte {
	if s.at < len(s.text) {
		return s.text[s.at]
	}
	return 0
}

func (s *scanner) take(c byte) bool {
	if s.peek() != c {
		return false
	}
	s.at++
	return true
}

func (s *scanner) skipPast(end string) {
	if i := strings.Index(s.text[s.at:], end); i >= 0 {
		s.at += i + len(end)
	} else {
		s.at = len(s.text)
	}
}

func (s *scanner) open(opener byte) {
	s.around = append(s.around, s.level)
	s.level = level{opener: opener, start: s.at, outside: s.depth() + 1, operandsOutside: s.operandsOutside + s.operands}
	s.afterValue = false
}

func (s *scanner) close() {
	if last := len(s.around) - 1; last >= 0 {
		if s.afterValue = !s.isHeader; s.isHeader {
			s.keyword = ";" // a statement is next
		}
		s.level, s.around = s.around[last], s.around[:last]
	}
}

// step reads one token, or one byte of the text of a template or an element.
func (s *scanner) step() {
	c := s.text[s.at]
	s.at++
	switch {
	case c <= ' ':
		for s.at < len(s.text) && s.text[s.at] <= ' ' {
			s.at++
		}
	case s.opener == '`':
		s.inTemplate(c)
	case s.opener == '<':
		s.inElement(c)
	case isWordByte[c]:
		s.word()
	case c == '/' && s.take('/'):
		s.skipPast("\n")
	case c == '/' && s.take('*'):
		s.skipPast("*/")
	default:
		s.punctuation(c)
	}
}

func (s *scanner) inTemplate(c byte) {
	switch {
	case c == '\\':
		s.at++
	case c == '`':
		length := s.at - s.start
		s.close()
		s.join(length)
	case c == '$' && s.take('{'):
		s.open('{')
	}
}

func (s *scanner) inElement(c byte) {
	switch {
	case c == '{':
		s.open(c)
	case c == '<' && s.take('/'):
		s.skipPast(">")
		s.close()
	case c == '/' && s.take('>'):
		s.close()
	case c == '<':
		s.open(c)
	case c == '=' && (s.peek() == '"' || s.peek() == '\''):
		s.at++
		s.skipLiteral(s.text[s.at-1])
	case c == '}', c == '=' && s.take('>'): // no element holds these, so its "<" began type parameters
		s.close()
		s.at--
	}
}

// value notes a name or a literal. One that follows another starts a new statement.
func (s *scanner) value() {
	if s.afterValue {
		s.endStatement()
	}
	s.afterValue = true
}

// join notes a string, which is folded with those that it is added to.
func (s *scanner) join(length int) {
	s.copied += int64(s.joined)
	s.joined += length
}

func (s *scanner) word() {
	start, before := s.at-1, s.keyword
	for s.at < len(s.text) && isWordByte[s.text[s.at]] {
		s.at++
	}
	word := s.text[start:s.at]
	if before == "." || before == "as" && word == "const" {
		word = ""
	}
	s.joined = 0
	switch word {
	case "var", "let", "const":
		s.endStatement()
		s.declares, s.names = true, false
	case "import", "export", "enum":
		s.value()
		s.names = true
	case "in", "instanceof", "of", "as", "satisfies":
		s.binary()
	case "extends":
		s.chain++
	case "else":
		s.endStatement()
		s.elses++
	case "case", "return", "throw":
		s.endStatement()
	case "if", "for", "while", "with", "do", "yield":
		if s.value(); before != "else" {
			s.chain++
			if word == "if" {
				s.elses = 0
			}
		}
	case "typeof", "void", "delete", "await", "new", "keyof", "readonly":
		s.value()
		s.wrappers++
	case "async", "class", "function":
		s.value()
		s.names = false
	default:
		s.value()
		s.keyword = ""
		return
	}
	s.afterValue, s.keyword = false, word
}

func (s *scanner) binary() {
	s.wrappers = 0
	s.operands++
}

func (s *scanner) punctuation(c byte) {
	before := s.keyword
	s.keyword = ""
	switch {
	case c == '"', c == '\'', c == '/' && !s.afterValue:
		start := s.at
		s.skipLiteral(c)
		s.value()
		s.join(s.at - start)
		for c == '/' && isWordByte[s.peek()] { // its flags
			s.at++
		}
	case c == '(', c == '[', c == '`':
		if s.afterValue {
			s.wrappers++
		}
		isList := s.afterValue == (c == '(') || c == '(' && (before == "function" || before == "import")
		s.open(c)
		s.isList = isList
		s.isHeader = c == '(' && (before == "if" || before == "for" || before == "while" || before == "with")
	case c == '{':
		if s.afterValue { // a body, or a block that follows another
			s.wrappers, s.operands = 0, 0
		}
		isList := (s.names || !s.afterValue) && before != "=>" && before != "else" && before != "do" && before != ";"
		s.names = false
		s.open(c)
		s.isList = isList
	case c == ')', c == ']', c == '}':
		s.close()
	case c == '<' && s.JSX && !s.afterValue:
		s.open(c)
	case c == '!' && s.afterValue && s.peek() != '=': // TypeScript's assertion
	case (c == '+' || c == '-') && s.afterValue && s.take(c):
		s.wrappers++
	default:
		s.operator(c)
		s.afterValue = false
	}
}

func (s *scanner) operator(c byte) {
	if c != '+' {
		s.joined = 0
	}
	switch {
	case c == ';':
		s.endStatement()
		s.keyword, s.names = ";", false
	case c == ',':
		if !s.isList && !s.declares {
			s.commas++
		}
		if s.endItem(); s.opener == '[' {
			s.operands = 0
		} else {
			s.operands++
		}
	case c == '.', c == '?' && s.take('.'):
		s.wrappers++
		s.keyword = "."
	case c == '?' && !s.take('?'):
		s.wrappers = 0
		s.questions++
		s.chain++
	case c == ':' && s.questions > 0:
		s.wrappers = 0
		s.questions--
	case c == ':': // a label or a property
		s.operands = 0
		s.chain++
	case (c == '=' || c == '!') && s.take('='):
		s.take('=')
		s.binary()
	case c == '=', c == '*' && s.take('*'):
		if s.take('>') {
			s.keyword = "=>"
		}
		s.wrappers = 0
		s.chain++
	case c == '<' && !s.take('<') && !s.take('=') && s.Types:
		s.angles++
	case c == '>':
		s.take('=')
		s.angles = max(s.angles-1, 0)
		s.binary()
	case !s.afterValue:
		s.wrappers++
	default:
		if c == '&' || c == '|' {
			s.take(c)
		}
		s.binary()
	}
}

// skipLiteral passes a string or a regular expression. It stops at the end of
// the line, so that a slash or a quote that was mistaken hides no more than that.
func (s *scanner) skipLiteral(end byte) {
	for inClass := false; s.at < len(s.text); {
		c := s.text[s.at]
		s.at++
		switch {
		case c == '\\':
			s.take('\r')
			s.at++
		case c == '\n', c == end && !inClass:
			return
		case end == '/' && (c == '[' || c == ']'):
			inClass = c == '['
		}
	}
}
