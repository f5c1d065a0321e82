package compiler

import (
	"strings"

	"github.com/ije/esbuild-internal/helpers"
	"github.com/ije/esbuild-internal/js_ast"

	"devserver/internal/diagnostic"
)

// Attribute is a quoted attribute of a JSX element that is no component.
type Attribute struct {
	Tag, Name, Value string
	// Span covers the value with its quotes.
	Span diagnostic.Span
}

// Attributes finds an input's quoted attributes. It finds none in a text with
// syntax errors, which compiling reports.
func Attributes(in Input) (found []Attribute) {
	defer func() {
		if recover() != nil { // compiling meets the same fault, and reports it
			found = nil
		}
	}()
	tree, err := withoutDefines().parse(in)
	if err != nil {
		return nil
	}
	// The parser has made each element a call, which stands where its "<" does.
	w := walker{before: func(expr *js_ast.Expr) {
		call, ok := expr.Data.(*js_ast.ECall)
		if !ok || len(call.Args) < 2 || !strings.HasPrefix(in.Text[expr.Loc.Start:], "<") {
			return
		}
		tag, isPlain := call.Args[0].Data.(*js_ast.EString)
		props, hasProps := call.Args[1].Data.(*js_ast.EObject)
		if !isPlain || !hasProps {
			return
		}
		for _, prop := range props.Properties {
			name, isNamed := prop.Key.Data.(*js_ast.EString)
			value, isText := prop.ValueOrNil.Data.(*js_ast.EString)
			start := prop.ValueOrNil.Loc.Start
			if !isNamed || !isText || !strings.HasSuffix(strings.TrimSpace(in.Text[:start]), "=") {
				continue
			}
			length := strings.IndexByte(in.Text[start+1:], in.Text[start]) + 2 // JSX has no escapes
			found = append(found, Attribute{
				Tag: helpers.UTF16ToString(tag.Value), Name: helpers.UTF16ToString(name.Value), Value: helpers.UTF16ToString(value.Value),
				Span: diagnostic.Span{Start: start, Length: int32(length)},
			})
		}
	}}
	for _, part := range tree.Parts {
		w.statements(part.Stmts)
	}
	return found
}
