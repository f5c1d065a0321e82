package compiler

import (
	"slices"
	"strings"

	"github.com/ije/esbuild-internal/ast"
	"github.com/ije/esbuild-internal/js_ast"
)

// One file cannot tell whether const id = f(…) writes anywhere. So a function whose code writes into a
// top-level variable or an import says when it starts, and such a statement is watched while it runs.

// writers finds those functions, as part of another walk of the module.
type writers struct {
	*unit
	depth int
	found []writingFunction
}

type writingFunction struct {
	// body is nil until the walk leaves the function.
	body  *js_ast.FnBody
	depth int
	into  []ast.Ref
}

func (w *writers) enter() { w.depth++ }

func (w *writers) leave(body *js_ast.FnBody) {
	if open := w.open(); open != nil {
		open.body = body
	}
	w.depth--
}

// open returns the function that the walk is in, if it has been seen to write.
func (w *writers) open() *writingFunction {
	for i := len(w.found) - 1; i >= 0 && w.found[i].depth >= w.depth; i-- {
		if w.found[i].body == nil {
			return &w.found[i]
		}
	}
	return nil
}

func (w *writers) note(expr js_ast.Expr) {
	if w.depth == 0 {
		return
	}
	ref := w.writtenVariable(expr)
	if ref == ast.InvalidRef {
		return
	}
	if open := w.open(); open == nil {
		w.found = append(w.found, writingFunction{depth: w.depth, into: []ast.Ref{ref}})
	} else if !slices.Contains(open.into, ref) {
		open.into = append(open.into, ref)
	}
}

// announce starts each function with context.wrote() for the module's own variables, and context.wrote(imports).
// It runs after the passes that hash code, which would take that argument for a closure that is given away.
func (w *writers) announce() {
	if len(w.found) == 0 || w.mentionsWorker() {
		return
	}
	for _, function := range w.found {
		d := description{unit: w.unit, loc: function.body.Loc}
		var calls []js_ast.Stmt
		imports := slices.DeleteFunc(slices.Clone(function.into), func(ref ast.Ref) bool { return !w.isImport(ref) })
		if len(imports) < len(function.into) {
			calls = append(calls, statement(w.call(d.loc, "wrote")))
		}
		if len(imports) > 0 {
			calls = append(calls, statement(w.call(d.loc, "wrote", d.reader(imports))))
		}
		prepend(function.body, calls...)
	}
}

// writtenVariable returns the top-level variable or the import that an expression itself writes into, or
// ast.InvalidRef. A counter does not count: a factory that numbers its results shares nothing by that.
func (u *unit) writtenVariable(expr js_ast.Expr) ast.Ref {
	var place js_ast.Expr
	switch e := expr.Data.(type) {
	case *js_ast.EBinary:
		_, isNumber := e.Right.Data.(*js_ast.ENumber)
		if e.Op.BinaryAssignTarget() != js_ast.AssignTargetNone && (e.Op != js_ast.BinOpAddAssign || !isNumber) {
			place = e.Left
		}
	case *js_ast.EUnary:
		if e.Op == js_ast.UnOpDelete {
			place = e.Value
		}
	case *js_ast.ECall:
		place = u.writtenByName(e)
	}
	if place.Data == nil {
		return ast.InvalidRef
	}
	ref := u.rootOf(place)
	if ref == ast.InvalidRef || u.isImport(ref) {
		return ref
	}
	if symbol := u.symbol(ref); symbol.Kind == ast.SymbolUnbound || symbol.NamespaceAlias != nil || u.tree.ModuleScope.Members[symbol.OriginalName].Ref != ref {
		return ast.InvalidRef
	}
	return ref
}

// writtenByName returns what a call writes into, if its name says so. That is all there is to know of a package or a built-in.
func (u *unit) writtenByName(call *js_ast.ECall) js_ast.Expr {
	if len(call.Args) == 0 {
		return js_ast.Expr{}
	}
	name := u.calleeName(call.Target)
	if strings.HasPrefix(name, "register") || name == "subscribe" {
		if refOf(call.Target) != ast.InvalidRef && !u.isImport(refOf(call.Target)) {
			return js_ast.Expr{} // the module's own function speaks for itself
		}
		return call.Target
	}
	method, ok := call.Target.Data.(*js_ast.EDot)
	if !ok {
		return js_ast.Expr{}
	}
	switch name {
	case "assign", "defineProperty":
		return call.Args[0]
	case "set", "push", "unshift", "splice", "add", "on", "once", "addListener", "addEventListener", "use", "setState", "dispatch", "injectEndpoints":
		if name == "set" && len(call.Args) < 2 { // z.set(item)
			break
		}
		if made, ok := method.Target.Data.(*js_ast.ECall); ok && !strings.HasPrefix(u.calleeName(made.Target), "get") { // dayjs().add(…)
			break
		}
		if from, ok := u.imported[refOf(method.Target)]; !ok || from.name >= 0 { // a namespace has functions, not methods
			return method.Target
		}
	}
	return js_ast.Expr{}
}

// watchCalls puts context.watch(hash, reads, targets) and context.unwatch() around each top-level statement that may write.
// Those in described are known to.
func (u *writer) watchCalls(described []js_ast.Stmt) {
	var body []js_ast.Stmt
	for i, stmt := range u.body {
		var targets []ast.Ref
		mayWrite := false
		if !slices.Contains(described, stmt) {
			targets, mayWrite = u.callsOf(stmt)
		}
		if !mayWrite {
			if body != nil {
				body = append(body, stmt)
			}
			continue
		}
		if body == nil {
			body = slices.Clone(u.body[:i])
		}
		hash, reads := u.reach([]js_ast.Stmt{stmt})
		d := description{unit: u.unit, loc: stmt.Loc}
		args := []js_ast.Expr{literal(d.loc, hash), d.reader(reads)}
		if targets != nil {
			args = append(args, d.reader(targets))
		}
		body = append(body, statement(u.call(d.loc, "watch", args...)), stmt, statement(u.call(d.loc, "unwatch")))
	}
	if body != nil {
		u.body = body
	}
}

// callsOf returns the imports that a statement is seen to write into, and whether it runs any code that may write.
func (u *unit) callsOf(stmt js_ast.Stmt) (targets []ast.Ref, mayWrite bool) {
	switch s := stmt.Data.(type) {
	case *js_ast.SFunction, *js_ast.SClass:
		return nil, false
	case *js_ast.SLocal:
		if len(s.Decls) == 1 && isFunction(s.Decls[0].ValueOrNil) {
			return nil, false
		}
	case *js_ast.SExpr:
		if call, ok := s.Value.Data.(*js_ast.ECall); ok && u.rootOf(call.Target) == u.context {
			return nil, false
		}
	}
	depth := 0
	w := walker{enterFunction: func() { depth++ }, leaveFunction: func(*js_ast.FnBody) { depth-- }}
	w.before = func(expr *js_ast.Expr) {
		if _, isClass := expr.Data.(*js_ast.EClass); isClass {
			depth++
		}
		if depth > 0 {
			return
		}
		if ref := u.writtenVariable(*expr); u.isImport(ref) {
			targets, mayWrite = append(targets, ref), true
		}
		switch e := expr.Data.(type) {
		case *js_ast.ECall:
			mayWrite = mayWrite || !e.CanBeUnwrappedIfUnused && !u.makesElement(e) && u.mayRunProjectCode(e.Target)
		case *js_ast.ENew:
			mayWrite = mayWrite || u.mayRunProjectCode(e.Target)
		}
	}
	w.after = func(expr *js_ast.Expr) {
		if _, isClass := expr.Data.(*js_ast.EClass); isClass {
			depth--
		}
	}
	w.statement(stmt)
	return targets, mayWrite
}

// mayRunProjectCode is false for React's functions, styled, and the built-ins that take no callback.
func (u *unit) mayRunProjectCode(callee js_ast.Expr) bool {
	if name := u.calleeName(callee); isFunction(callee) || name == "from" || slices.Contains(callsAtOnce, name) {
		return true
	}
	ref := u.rootOf(callee)
	if from, ok := u.imported[ref]; ok {
		return u.isImport(ref) && u.record.Imports[from.index].Specifier != "react" && u.name(ref) != "styled"
	}
	return ref != ast.InvalidRef && ref != u.context && u.symbol(ref).Kind != ast.SymbolUnbound
}
