package compiler

import (
	"slices"
	"strings"

	"github.com/ije/esbuild-internal/ast"
	"github.com/ije/esbuild-internal/js_ast"
)

// React swaps a component only where it is the type of an element. This file
// finds its other uses, whose modules must run again when it is edited.

func (u *unit) noteUse(expr js_ast.Expr) {
	switch e := expr.Data.(type) {
	case *js_ast.ECall:
		u.noteCalled(e.Target)
		if method, ok := e.Target.Data.(*js_ast.EDot); ok && len(e.Args) > 0 && (method.Name == "map" || method.Name == "flatMap") {
			u.noteCalled(e.Args[0])
		}
	case *js_ast.EBinary:
		switch e.Op {
		case js_ast.BinOpStrictEq, js_ast.BinOpStrictNe, js_ast.BinOpLooseEq, js_ast.BinOpLooseNe:
			u.noteComparison(e.Left, e.Right)
			u.noteComparison(e.Right, e.Left)
		}
	}
}

func (u *unit) noteRenderProp(name, value js_ast.Expr) {
	if key, ok := literalText(name); ok && strings.HasPrefix(key, "render") {
		u.noteCalled(value)
	}
}

// noteComparison finds child.type === Tab. Its module is no boundary: the importers
// hold elements of the old Tab, which the new one does not equal.
func (u *unit) noteComparison(left, right js_ast.Expr) {
	member, ok := left.Data.(*js_ast.EDot)
	if !ok || member.Name != "type" || refOf(right) == ast.InvalidRef {
		return
	}
	if name := u.name(refOf(right)); isCapitalised(name) && name != strings.ToUpper(name) {
		u.comparesTypes = true
		u.noteCalled(right)
	}
}

func refOf(expr js_ast.Expr) ast.Ref {
	switch e := expr.Data.(type) {
	case *js_ast.EImportIdentifier:
		return e.Ref
	case *js_ast.EIdentifier:
		return e.Ref
	}
	return ast.InvalidRef
}

// noteCalled records the export that an expression names, if it names one.
func (u *unit) noteCalled(expr js_ast.Expr) {
	name := ""
	if member, ok := expr.Data.(*js_ast.EDot); ok {
		expr, name = member.Target, member.Name
	}
	from, ok := u.imported[refOf(expr)]
	if !ok {
		return
	}
	imp := &u.record.Imports[from.index]
	if from.name >= 0 { // a method of an export, such as a class's static one, counts as a call of it
		name = imp.Names[from.name].Text
	}
	if name != "" && !slices.Contains(imp.Called, name) {
		imp.Called = append(imp.Called, name)
	}
}
