package compiler

import (
	"slices"

	"github.com/ije/esbuild-internal/ast"
	"github.com/ije/esbuild-internal/helpers"
	"github.com/ije/esbuild-internal/js_ast"
	"github.com/ije/esbuild-internal/logger"
)

// This file makes and reads single nodes of a syntax tree, for every pass.

func identifier(loc logger.Loc, ref ast.Ref) js_ast.Expr {
	return js_ast.Expr{Loc: loc, Data: &js_ast.EIdentifier{Ref: ref}}
}

func literal(loc logger.Loc, text string) js_ast.Expr {
	return js_ast.Expr{Loc: loc, Data: &js_ast.EString{Value: helpers.StringToUTF16(text)}}
}

func statement(e js_ast.Expr) js_ast.Stmt {
	return js_ast.Stmt{Loc: e.Loc, Data: &js_ast.SExpr{Value: e}}
}

// named is { name: value }[name], which gives an anonymous value that name.
func named(name string, value js_ast.Expr) js_ast.Expr {
	key := literal(value.Loc, name)
	object := &js_ast.EObject{IsSingleLine: true, Properties: []js_ast.Property{{Loc: value.Loc, Key: key, ValueOrNil: value}}}
	return js_ast.Expr{Loc: value.Loc, Data: &js_ast.EIndex{Target: js_ast.Expr{Loc: value.Loc, Data: object}, Index: key}}
}

func methodCall(target js_ast.Expr, name string, args ...js_ast.Expr) js_ast.Expr {
	method := js_ast.Expr{Loc: target.Loc, Data: &js_ast.EDot{Target: target, Name: name, NameLoc: target.Loc}}
	return js_ast.Expr{Loc: target.Loc, Data: &js_ast.ECall{Target: method, Args: args, Kind: js_ast.TargetWasOriginallyPropertyAccess}}
}

// functionOf is function (args) { return value }.
func functionOf(loc logger.Loc, args []js_ast.Arg, value js_ast.Expr) js_ast.Expr {
	body := js_ast.FnBody{Loc: loc, Block: js_ast.SBlock{Stmts: []js_ast.Stmt{{Loc: loc, Data: &js_ast.SReturn{ValueOrNil: value}}}}}
	return js_ast.Expr{Loc: loc, Data: &js_ast.EFunction{Fn: js_ast.Fn{Args: args, Body: body}}}
}

// bodyOf returns the body of a function expression, or nil.
func bodyOf(function js_ast.E) *js_ast.FnBody {
	switch e := function.(type) {
	case *js_ast.EArrow:
		return &e.Body
	case *js_ast.EFunction:
		return &e.Fn.Body
	}
	return nil
}

// prepend starts a function with some statements, after its directives.
func prepend(body *js_ast.FnBody, stmts ...js_ast.Stmt) {
	at := 0
	for ; at < len(body.Block.Stmts); at++ {
		if _, ok := body.Block.Stmts[at].Data.(*js_ast.SDirective); !ok {
			break
		}
	}
	body.Block.Stmts = slices.Insert(body.Block.Stmts, at, stmts...)
}

func orUndefined(value js_ast.Expr) js_ast.Expr {
	if value.Data == nil {
		value.Data = js_ast.EUndefinedShared
	}
	return value
}

// literalText returns the value of a string literal.
func literalText(e js_ast.Expr) (string, bool) {
	if s, ok := e.Data.(*js_ast.EString); ok {
		return helpers.UTF16ToString(s.Value), true
	}
	return "", false
}

// isAnonymous reports whether a value takes its name from where it is stored.
func isAnonymous(value js_ast.E) bool {
	switch e := value.(type) {
	case *js_ast.EArrow:
		return true
	case *js_ast.EFunction:
		return e.Fn.Name == nil
	case *js_ast.EClass:
		return e.Class.Name == nil
	case *js_ast.EAnnotation:
		return isAnonymous(e.Value.Data)
	}
	return false
}

// Quote returns text as a JavaScript string literal.
func Quote(text string) string { return string(helpers.QuoteForJSON(text, false)) }

func refOf(expr js_ast.Expr) ast.Ref {
	switch e := expr.Data.(type) {
	case *js_ast.EImportIdentifier:
		return e.Ref
	case *js_ast.EIdentifier:
		return e.Ref
	}
	return ast.InvalidRef
}

func isFunction(expr js_ast.Expr) bool {
	switch expr.Data.(type) {
	case *js_ast.EArrow, *js_ast.EFunction:
		return true
	}
	return false
}

// arrowResult returns what an arrow function of one return statement returns, or nil.
func arrowResult(expr js_ast.Expr) js_ast.E {
	if arrow, ok := expr.Data.(*js_ast.EArrow); ok && len(arrow.Body.Block.Stmts) == 1 {
		if result, ok := arrow.Body.Block.Stmts[0].Data.(*js_ast.SReturn); ok {
			return result.ValueOrNil.Data
		}
	}
	return nil
}
