// Package css makes a stylesheet stand alone: each @import is replaced by the
// sheet that it names, and each url() by one that works from any page.
//
// It also scopes the names of CSS modules, lists the URLs in a sheet, and tells
// whether sheets can be joined.
//
// All other text is left exactly as it was written. Tokens are enough for
// this, and cost far less than a parse and print of each of a thousand sheets.
package css

import (
	"slices"
	"strings"

	lexer "github.com/tdewolff/parse/v2/css"

	"devserver/internal/diagnostic"
	"devserver/internal/nesting"
)

// File is a stylesheet's text and where it came from.
type File struct {
	Path  string
	Shown string // the path as diagnostics give it
	Text  string
	// Lenient lets an unclosed block pass, for a file that the user cannot mend.
	Lenient bool
}

// Links connects a sheet to the files that it names.
type Links struct {
	// Import returns the sheet that an @import in from names, or nil to leave the
	// rule to the browser.
	Import func(url string, from *File) (*File, error)
	// URL returns the URL to put in place of one in from.
	URL func(url string, from *File) string
}

// Flatten returns the text of a sheet with all that it imports. Its error is a
// diagnostic.List.
func Flatten(file *File, links Links) (Flat, error) {
	f := flattener{links: links, included: map[string]bool{}}
	f.include(file)
	if len(f.diagnostics) > 0 {
		return Flat{}, f.diagnostics
	}
	head := f.layers.String()[:f.earlyLayers] + f.hoisted.String()
	for i := range f.pieces {
		f.pieces[i].at += len(head)
	}
	return Flat{head + f.body.String(), f.pieces}, nil
}

type flattener struct {
	links       Links
	open        []string        // the chain of files being included
	conditions  []string        // the at-rules that the chain puts around the text
	included    map[string]bool // by path and conditions
	hoisted     strings.Builder // an @import that stays is only valid at the top
	layers      strings.Builder // the rules that set the order of layers
	earlyLayers int             // how much of layers must precede what is hoisted
	body        strings.Builder
	pieces      []piece
	diagnostics diagnostic.List
}

func (f *flattener) copy(file *File, start, end int) {
	f.pieces = append(f.pieces, piece{file, start, end, f.body.Len()})
	f.body.WriteString(file.Text[start:end])
}

func (f *flattener) include(file *File) {
	key := file.Path + strings.Join(f.conditions, "{")
	if f.included[key] || slices.Contains(f.open, file.Path) {
		return
	}
	f.included[key] = true
	f.open = append(f.open, file.Path)
	defer func() { f.open = f.open[:len(f.open)-1] }()

	references, fault := scan(file.Text)
	if fault != nil && fault.isTooDeep {
		f.diagnostics = append(f.diagnostics, nesting.TooDeep(file.Shown, file.Text, int(fault.span.Start), nesting.MaxStyleDepth))
		return
	}
	if fault != nil && !file.Lenient {
		f.diagnostics = append(f.diagnostics, diagnostic.At(file.Shown, file.Text, fault.span, fault.message))
	}
	position := 0
	for _, ref := range references {
		f.copy(file, position, ref.start)
		position = ref.end
		switch ref.kind {
		case urlReference:
			if url := f.links.URL(ref.url, file); url != ref.url {
				f.body.WriteString(quoteURL(url))
			} else {
				position = ref.start
			}
		case importRule:
			f.importRule(ref, file)
		case layerOrder:
			if position = ref.start; len(f.conditions) == 0 {
				f.layers.WriteString(file.Text[ref.start:ref.end] + "\n")
			}
		case charsetRule: // the text is already decoded
		}
	}
	f.copy(file, position, len(file.Text))
}

func (f *flattener) importRule(ref reference, from *File) {
	imported, err := f.links.Import(ref.url, from)
	switch {
	case err != nil:
		f.diagnostics = append(f.diagnostics, diagnostic.FromSpan(err, from.Shown, from.Text, ref.urlSpan)...)
	case imported == nil:
		conditions := importConditions(slices.Concat(f.conditions, conditionRules(ref.conditions)))
		if strings.HasPrefix(conditions, " layer") {
			f.earlyLayers = f.layers.Len()
		}
		f.hoisted.WriteString("@import " + quoteURL(f.links.URL(ref.url, from)) + conditions + ";\n")
	default:
		rules := conditionRules(ref.conditions)
		for _, rule := range rules {
			f.body.WriteString(rule + " {\n")
		}
		f.conditions = append(f.conditions, rules...)
		f.include(imported)
		f.conditions = f.conditions[:len(f.conditions)-len(rules)]
		f.body.WriteString(strings.Repeat("\n}", len(rules)))
	}
}

// conditionRules turns the layer, supports and media parts of an @import into
// the at-rules that mean the same, outermost first.
func conditionRules(tokens []token) (rules []string) {
	for tokens = trimSpace(tokens); len(tokens) > 0; tokens = trimSpace(tokens) {
		rule, length := "@media "+join(tokens), len(tokens)
		switch first := tokens[0]; {
		case first.is(lexer.IdentToken, "layer"):
			rule, length = "@layer", 1
		case first.is(lexer.FunctionToken, "layer("):
			length = closing(tokens) + 1
			rule = "@layer " + join(tokens[1:length-1])
		case first.is(lexer.FunctionToken, "supports("):
			length = closing(tokens) + 1
			rule = "@supports (" + join(tokens[1:length-1]) + ")"
		}
		rules, tokens = slices.Insert(rules, 0, rule), tokens[length:]
	}
	return rules
}

// importConditions is the reverse of conditionRules, for the rules of a whole
// chain of imports.
func importConditions(rules []string) (text string) {
	parts := map[string][]string{}
	for _, rule := range rules {
		name, value, _ := strings.Cut(rule, " ")
		parts[name] = append(parts[name], value)
	}
	if layers := parts["@layer"]; slices.Contains(layers, "") {
		text = " layer"
	} else if layers != nil {
		text = " layer(" + strings.Join(layers, ".") + ")"
	}
	if supports := parts["@supports"]; supports != nil {
		text += " supports(" + strings.Join(supports, " and ") + ")"
	}
	if media := parts["@media"]; media != nil {
		text += " " + strings.Join(media, " and ")
	}
	return text
}

// closing finds the end of the function that tokens starts with. The scanner
// only passes on rules whose brackets are balanced.
func closing(tokens []token) int {
	depth := 0
	return slices.IndexFunc(tokens, func(t token) bool {
		switch t.kind {
		case lexer.FunctionToken, lexer.LeftParenthesisToken:
			depth++
		case lexer.RightParenthesisToken:
			depth--
		}
		return depth == 0
	})
}

func join(tokens []token) string {
	var b strings.Builder
	for _, t := range tokens {
		b.WriteString(t.text)
	}
	return b.String()
}

var urlEscaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\a `)

func quoteURL(url string) string { return `url("` + urlEscaper.Replace(url) + `")` }
