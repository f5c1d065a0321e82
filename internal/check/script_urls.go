package check

import (
	"bytes"
	"path"
	"strings"

	"github.com/tdewolff/parse/v2"
	"github.com/tdewolff/parse/v2/js"
)

// scriptURLs returns the files that a script names by new URL("file", import.meta.url).
// A URL from the root, or without an extension, may be a route or a folder.
func scriptURLs(content []byte) []string {
	if !bytes.Contains(content, []byte("import.meta.url")) {
		return nil
	}
	tree, err := js.Parse(parse.NewInputString(string(content)), js.Options{})
	if err != nil {
		return nil // a public file need not be a script that this parser knows
	}
	var found urlFinder
	js.Walk(&found, tree)
	return found
}

type urlFinder []string

func (f *urlFinder) Exit(js.INode) {}

func (f *urlFinder) Enter(node js.INode) js.IVisitor {
	call, ok := node.(*js.NewExpr)
	if !ok || call.Args == nil || len(call.Args.List) != 2 {
		return f
	}
	class, isName := call.X.(*js.Var)
	literal, isLiteral := call.Args.List[0].Value.(*js.LiteralExpr)
	base, isMember := call.Args.List[1].Value.(*js.DotExpr)
	if !isName || !isLiteral || !isMember || string(class.Name()) != "URL" || literal.TokenType != js.StringToken {
		return f
	}
	_, isMeta := base.X.(*js.ImportMetaExpr)
	written := string(literal.Data[1 : len(literal.Data)-1])
	if isMeta && len(path.Ext(written)) > 1 && !strings.HasPrefix(written, "/") && !strings.Contains(written, `\`) {
		*f = append(*f, written)
	}
	return f
}
