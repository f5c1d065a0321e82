package compiler

import (
	"slices"
	"strconv"
	"strings"

	"github.com/ije/esbuild-internal/ast"
	"github.com/ije/esbuild-internal/js_ast"
	"github.com/ije/esbuild-internal/logger"
)

// A patch reaches a method wherever it is held, but not a closure that the method
// made. This file finds the closures that may outlive their call. One that is given
// to a function counts unless that function is known to drop it, or it is rendering.

// keepsCallback lists functions that call their argument later, and never at once.
var keepsCallback = []string{
	"setInterval", "setTimeout", "requestAnimationFrame", "requestIdleCallback", "addEventListener", "addListener",
	"subscribe", "listen", "on", "once", "observe", "watch", "debounce", "throttle",
}

// dropsCallback lists functions that are done with their argument once the work under way has ended.
var dropsCallback = strings.Fields(`
	setState forceUpdate flushSync startTransition batch unstable_batchedUpdates runInAction produce
	Promise then catch finally queueMicrotask removeEventListener removeListener off
	forEach map flatMap filter reduce reduceRight find findIndex findLast findLastIndex some every sort toSorted from
	replace replaceAll parse stringify groupBy sortBy orderBy keyBy uniqBy sumBy minBy maxBy countBy mapValues pickBy omitBy partition times`)

func (u *unit) makesElement(call *js_ast.ECall) bool {
	name, _, _ := strings.Cut(u.calleeName(call.Target), "$") // a generated name
	return name == "jsx" || name == "jsxs" || name == "jsxDEV" || name == "createElement" || name == "cloneElement"
}

// keptBy returns the operands that an expression is sure to hold on to.
func (u *unit) keptBy(expr js_ast.Expr) []js_ast.Expr {
	switch e := expr.Data.(type) {
	case *js_ast.ECall:
		if slices.Contains(keepsCallback, u.calleeName(e.Target)) {
			return e.Args
		}
	case *js_ast.ENew:
		if u.calleeName(e.Target) != "Promise" {
			return e.Args
		}
	case *js_ast.EBinary:
		if e.Op.BinaryAssignTarget() != js_ast.AssignTargetNone && refOf(e.Left) == ast.InvalidRef {
			return []js_ast.Expr{e.Right}
		}
	}
	return nil
}

// definitions gives the code that each variable of some statements starts with.
type definitions map[ast.Ref]js_ast.Expr

// define notes the variables that stmts declare themselves, not those of inner blocks.
func (u *unit) define(known definitions, stmts []js_ast.Stmt) {
	for _, stmt := range stmts {
		switch s := stmt.Data.(type) {
		case *js_ast.SFunction:
			known[u.follow(s.Fn.Name.Ref)] = js_ast.Expr{Loc: stmt.Loc, Data: &js_ast.EFunction{Fn: s.Fn}}
		case *js_ast.SLocal:
			for _, decl := range s.Decls {
				if decl.ValueOrNil.Data != nil {
					js_ast.ForEachIdentifierBinding(decl.Binding, func(_ logger.Loc, b *js_ast.BIdentifier) { known[u.follow(b.Ref)] = decl.ValueOrNil })
				}
			}
		}
	}
}

// giveaways is the search of one method.
type giveaways struct {
	*description
	own      definitions
	facts    codeFacts
	closures []js_ast.Stmt
}

// takeLasting counts the closures that a method gives away as construction.
func (d *description) takeLasting(key string, method js_ast.Expr) {
	whole := []js_ast.Stmt{statement(method)}
	g := giveaways{description: d, own: definitions{}, facts: d.factsOf(whole)}
	(&walker{block: func(stmts []js_ast.Stmt) []js_ast.Stmt { d.define(g.own, stmts); return stmts }}).statements(whole)

	// Rendering is pure, so what it calls keeps nothing. The event handlers that it writes are not.
	isRendering := strings.HasPrefix(strings.TrimPrefix(key, "_"), "render") || strings.HasPrefix(key, "get ")
	handlers, open := map[js_ast.E]bool{}, 0
	w := walker{
		stores: func(name, value js_ast.Expr) {
			text, _ := literalText(name)
			if event, ok := strings.CutPrefix(text, "on"); ok && isCapitalised(event) || text == "ref" {
				if ref := refOf(value); ref != ast.InvalidRef {
					value = g.own[d.follow(ref)]
				}
				handlers[value.Data] = isFunction(value)
			}
		},
	}
	w.statements(whole)
	w = walker{
		before: func(expr *js_ast.Expr) {
			if handlers[expr.Data] {
				open++
			}
			g.visit(*expr, isRendering && open == 0)
		},
		after: func(expr *js_ast.Expr) {
			if handlers[expr.Data] {
				open--
			}
		},
	}
	if w.statements(whole); len(g.closures) > 0 {
		d.lasting = append(d.lasting, d.code(g.withCaptured(whole), g.facts.locals))
	}
}

func (g *giveaways) visit(expr js_ast.Expr, isRendering bool) {
	call, isCall := expr.Data.(*js_ast.ECall)
	if kept := g.keptBy(expr); kept != nil {
		for _, operand := range kept {
			g.give(operand)
			if isCall {
				g.giveCallback(operand)
			}
		}
		return
	}
	if assign, ok := expr.Data.(*js_ast.EBinary); ok && assign.Op.BinaryAssignTarget() != js_ast.AssignTargetNone {
		g.give(assign.Right)
	}
	if !isCall || isRendering || g.makesElement(call) {
		return
	}
	name := g.calleeName(call.Target)
	for _, arg := range call.Args {
		switch {
		case !slices.Contains(dropsCallback, name):
			g.give(arg)
		case name == "setState" && isFunction(arg):
			g.give(js_ast.Expr{Data: arrowResult(arg)})
		case name == "setState" && refOf(arg) == ast.InvalidRef:
			g.give(arg)
		}
	}
}

// giveCallback notes a function that is not written in place, where a timer or a listener takes it.
func (g *giveaways) giveCallback(operand js_ast.Expr) {
	switch e := operand.Data.(type) {
	case *js_ast.EImportIdentifier:
		g.closures = append(g.closures, statement(operand))
	case *js_ast.EIdentifier:
		if !slices.Contains(g.facts.locals, g.follow(e.Ref)) {
			g.closures = append(g.closures, statement(operand))
		} else if made := g.own[g.follow(e.Ref)]; made.Data != nil && refOf(made) == ast.InvalidRef {
			g.giveCallback(made)
		}
	case *js_ast.ECall:
		if _, ok := thisMember(e.Target); ok { // the member makes the closure
			g.construction = append(g.construction, statement(js_ast.Expr{Data: &js_ast.ECall{Target: e.Target}}))
		}
	}
}

// give notes the closures that a value holds.
func (g *giveaways) give(value js_ast.Expr) {
	switch e := value.Data.(type) {
	case *js_ast.EArrow, *js_ast.EFunction:
		g.closures = append(g.closures, statement(value))
	case *js_ast.EIdentifier:
		ref := g.follow(e.Ref)
		if made, ok := g.own[ref]; ok {
			delete(g.own, ref) // which ends a cycle
			g.give(made)
			g.own[ref] = made
		} else if isFunction(g.topLevel()[ref]) && !isCapitalised(g.name(ref)) {
			g.closures = append(g.closures, statement(value))
		}
	case *js_ast.EObject:
		for _, p := range e.Properties {
			g.give(p.ValueOrNil)
		}
	case *js_ast.EArray:
		for _, item := range e.Items {
			g.give(item)
		}
	case *js_ast.EIf:
		g.give(e.Yes)
		g.give(e.No)
	case *js_ast.EBinary:
		g.give(e.Left)
		g.give(e.Right)
	case *js_ast.ECall:
		if method, ok := e.Target.Data.(*js_ast.EDot); ok && method.Name == "bind" {
			g.give(method.Target)
		} else if g.makesElement(e) && len(e.Args) > 0 {
			for _, arg := range e.Args[1:] {
				g.give(arg)
			}
		}
	}
}

// withCaptured adds what the closures' variables were made from. For one that is reassigned, that is the whole method.
func (g *giveaways) withCaptured(whole []js_ast.Stmt) []js_ast.Stmt {
	stmts, seen := g.closures, map[ast.Ref]bool{}
	for i := 0; i < len(stmts); i++ {
		for _, ref := range g.factsOf(stmts[i : i+1]).outer {
			if seen[ref] || !slices.Contains(g.facts.locals, ref) {
				continue
			}
			if seen[ref] = true; g.symbol(ref).Flags.Has(ast.CouldPotentiallyBeMutated) {
				return whole
			}
			if made, ok := g.own[ref]; ok {
				stmts = append(stmts, statement(made))
			}
		}
	}
	return stmts
}

// takeParameters counts as lasting what a held method does before its first statement can forward the call.
func (d *description) takeParameters(key string, fn *js_ast.Fn) {
	for _, prefix := range []string{"render", "component", "shouldComponent", "getSnapshot", "static getDerived"} {
		if strings.HasPrefix(key, prefix) { // these are looked up for each call
			return
		}
	}
	head := []js_ast.Stmt{statement(functionOf(d.loc, fn.Args, js_ast.Expr{}))}
	acts := false
	w := walker{before: func(expr *js_ast.Expr) {
		switch e := expr.Data.(type) {
		case *js_ast.ECall, *js_ast.ENew:
			acts = true
		case *js_ast.EUnary:
			acts = acts || e.Op.UnaryAssignTarget() != js_ast.AssignTargetNone
		case *js_ast.EBinary:
			acts = acts || e.Op.BinaryAssignTarget() != js_ast.AssignTargetNone
		}
	}}
	if w.statements(head); acts {
		d.lasting = append(d.lasting, d.code(append(head, statement(literal(d.loc, key))), nil))
		return
	}
	for i, arg := range fn.Args {
		d.takePattern(key+" "+strconv.Itoa(i), arg.Binding)
	}
}

// takePattern notes each place where an argument is taken apart, which throws if it is no longer given.
func (d *description) takePattern(path string, binding js_ast.Binding) {
	switch b := binding.Data.(type) {
	case *js_ast.BObject:
		path += "{"
		for _, p := range b.Properties {
			name, _ := literalText(p.Key)
			d.takePattern(path+name, p.Value)
		}
	case *js_ast.BArray:
		path += "["
		for i, item := range b.Items {
			d.takePattern(path+strconv.Itoa(i), item.Binding)
		}
	default:
		return
	}
	d.lasting = append(d.lasting, d.code([]js_ast.Stmt{statement(literal(d.loc, path))}, nil))
}
