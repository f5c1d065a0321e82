package compiler

import (
	"slices"

	"github.com/ije/esbuild-internal/js_ast"
	"github.com/ije/esbuild-internal/js_parser"
)

// compileJSON parses the text only to check it and to learn its keys. The
// browser gets it as a string, since JSON.parse is faster than a literal.
func compileJSON(in Input) (*Record, error) {
	log := newLog()
	value, ok := js_parser.ParseJSON(log, source(in), js_parser.JSONOptions{})
	if !ok || log.HasErrors() {
		return nil, errorsIn(log, in)
	}
	exports := []string{"default"}
	if object, ok := value.Data.(*js_ast.EObject); ok {
		for _, property := range object.Properties {
			key, _ := literalText(property.Key)
			exports = append(exports, key)
		}
	}
	slices.Sort(exports)
	return &Record{
		Format:  Value,
		Code:    "(function($){$.module.exports=JSON.parse(" + Quote(in.Text) + ")})",
		Exports: slices.Compact(exports),
	}, nil
}

// External returns the record of a module that the browser loads from a URL.
func External(url string) *Record {
	return &Record{
		Format: Namespace,
		Async:  true,
		Code:   "(async function($){$.module.exports=await import(" + Quote(url) + ")})",
	}
}
