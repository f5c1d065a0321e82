package compiler

import (
	"slices"
	"strings"

	"github.com/ije/esbuild-internal/ast"
	"github.com/ije/esbuild-internal/js_ast"
)

// A module with components runs again alone, so whoever has read what it wrote into
// another module as it loaded would keep the old value. This file describes those
// writes, and client/react/writes.ts compares them from one run to the next.

// writesNothing lists the functions that only print.
var writesNothing = []string{"log", "debug", "info", "warn", "error", "trace"}

// writer is the search for those writes.
type writer struct {
	*unit
	// declared holds the top-level variables, once topLevel has been asked.
	declared definitions
}

// describeWrites ends the module with context.writes(hash, reads, targets), if it has any.
func (u *unit) describeWrites() {
	if !u.record.Components || u.record.Accepts.Self {
		return
	}
	var stmts []js_ast.Stmt
	var targets []ast.Ref
	w := writer{unit: u}
	for _, stmt := range u.body {
		before := len(targets)
		if targets = w.writtenBy(targets, stmt); len(targets) > before {
			stmts = append(stmts, stmt)
		}
	}
	w.watchCalls(stmts)
	if stmts == nil {
		return
	}
	d := description{unit: u, loc: u.body[len(u.body)-1].Loc}
	hash, reads := w.reach(stmts)
	reads = slices.DeleteFunc(reads, func(ref ast.Ref) bool { return slices.Contains(targets, ref) })
	u.body = append(u.body, statement(u.call(d.loc, "writes", literal(d.loc, hash), d.reader(reads), d.reader(targets))))
}

// reach hashes statements with the definitions that they use, and returns the variables that it does not follow.
func (u *writer) reach(stmts []js_ast.Stmt) (hash string, reads []ast.Ref) {
	declared := u.topLevel()
	seen := map[ast.Ref]bool{}
	for i := 0; i < len(stmts); i++ {
		for _, ref := range u.factsOf(stmts[i : i+1]).outer {
			value, isDeclared := declared[ref]
			switch {
			case seen[ref]:
			case isDeclared && !u.isSwappable(ref, value):
				stmts = append(stmts, statement(value))
			default:
				reads = append(reads, ref)
			}
			seen[ref] = true
		}
	}
	return u.hashCode(stmts), reads
}

func (u *writer) topLevel() definitions {
	if u.declared == nil {
		u.declared = definitions{}
		u.define(u.declared, u.body)
		for _, stmt := range u.body {
			if s, ok := stmt.Data.(*js_ast.SClass); ok {
				u.declared[u.follow(s.Class.Name.Ref)] = js_ast.Expr{Loc: stmt.Loc, Data: &js_ast.EClass{Class: s.Class}}
			}
		}
	}
	return u.declared
}

// reader is function () { return [variables] }.
func (d *description) reader(variables []ast.Ref) js_ast.Expr {
	items := make([]js_ast.Expr, len(variables))
	for i, ref := range variables {
		items[i] = d.reference(ref)
	}
	return functionOf(d.loc, nil, d.list(items...))
}

// isSwappable reports whether a top-level variable looks like a component or a context, which React keeps current wherever it is held.
func (u *unit) isSwappable(ref ast.Ref, value js_ast.Expr) bool {
	if class, ok := value.Data.(*js_ast.EClass); ok {
		return u.mayBeClassComponent(&class.Class)
	}
	name := u.name(ref)
	return isCapitalised(name) && (isFunction(value) || name != strings.ToUpper(name) && mayBeComponent(value.Data))
}

// writtenBy appends the imports that a statement assigns into, or calls for their effect.
func (u *writer) writtenBy(targets []ast.Ref, stmt js_ast.Stmt) []ast.Ref {
	var inner []js_ast.Stmt
	switch s := stmt.Data.(type) {
	case *js_ast.SExpr:
		return u.writtenIn(targets, s.Value)
	case *js_ast.SReturn:
		return u.writtenIn(targets, s.ValueOrNil)
	case *js_ast.SBlock:
		inner = s.Stmts
	case *js_ast.STry:
		inner = s.Block.Stmts
	case *js_ast.SIf:
		inner = []js_ast.Stmt{s.Yes, s.NoOrNil}
	case *js_ast.SFor:
		inner = []js_ast.Stmt{s.Body}
	case *js_ast.SForIn:
		inner = []js_ast.Stmt{s.Body}
	case *js_ast.SForOf:
		inner = []js_ast.Stmt{s.Body}
	}
	for _, each := range inner {
		targets = u.writtenBy(targets, each)
	}
	return targets
}

func (u *writer) writtenIn(targets []ast.Ref, expr js_ast.Expr) []ast.Ref {
	switch e := expr.Data.(type) {
	case *js_ast.EBinary:
		if e.Op.BinaryAssignTarget() == js_ast.AssignTargetNone {
			return u.writtenIn(targets, e.Right)
		}
		return u.appendImport(targets, e.Left)
	case *js_ast.ECall:
		switch name := u.calleeName(e.Target); {
		case slices.Contains(writesNothing, name):
		case len(e.Args) > 0 && (name == "assign" || name == "defineProperty"):
			return u.appendImport(targets, e.Args[0])
		case len(e.Args) > 0 && name == "forEach":
			return u.writtenByCall(targets, e.Args[0])
		default:
			return u.writtenByCall(targets, e.Target)
		}
	}
	return targets
}

func (u *writer) writtenByCall(targets []ast.Ref, callee js_ast.Expr) []ast.Ref {
	switch e := callee.Data.(type) {
	case *js_ast.EArrow:
		return u.writtenBy(targets, js_ast.Stmt{Data: &e.Body.Block})
	case *js_ast.EFunction:
		return u.writtenBy(targets, js_ast.Stmt{Data: &e.Fn.Body.Block})
	case *js_ast.EIdentifier:
		if ref := u.follow(e.Ref); isFunction(u.topLevel()[ref]) {
			function := u.declared[ref]
			delete(u.declared, ref) // which ends a recursion
			defer func() { u.declared[ref] = function }()
			return u.writtenByCall(targets, function)
		}
	}
	return u.appendImport(targets, callee)
}

// appendImport appends the import that an expression starts with, if any.
func (u *unit) appendImport(targets []ast.Ref, expr js_ast.Expr) []ast.Ref {
	if ref := u.rootOf(expr); u.isImport(ref) {
		return append(targets, ref)
	}
	return targets
}

// rootOf returns the variable that a.b[c]().d starts with, or ast.InvalidRef.
func (u *unit) rootOf(expr js_ast.Expr) ast.Ref {
	switch e := expr.Data.(type) {
	case *js_ast.EDot:
		return u.rootOf(e.Target)
	case *js_ast.EIndex:
		return u.rootOf(e.Target)
	case *js_ast.ECall:
		return u.rootOf(e.Target)
	case *js_ast.EIdentifier, *js_ast.EImportIdentifier:
		return u.follow(refOf(expr))
	}
	return ast.InvalidRef
}

// isImport reports whether a variable is an import, and no part of hot reloading or of lowered syntax.
func (u *unit) isImport(ref ast.Ref) bool {
	from, ok := u.imported[ref]
	if !ok {
		return false
	}
	name, _, _ := strings.Cut(u.record.Imports[from.index].Specifier, "/")
	return name != HelpersSpecifier && name != "devserver" && name != "react-hot-loader"
}
