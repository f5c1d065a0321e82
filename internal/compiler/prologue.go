package compiler

import (
	"slices"
	"strconv"

	"github.com/ije/esbuild-internal/ast"
	"github.com/ije/esbuild-internal/js_ast"
)

// handover is how an export reaches the module's bindings. A getter suits all,
// but is one more function for the browser to compile, so an export that cannot
// change is given as a value.
type handover uint8

const (
	byGetter    handover = iota
	whenLinked           // a function declaration
	whenReached          // a constant
	inFirstStep          // a function that declareEagerly gives
)

// giveFixedExports chooses the handovers, and adds a call after each constant.
func (u *unit) giveFixedExports() {
	_, isTransformed := u.tree.ModuleScope.Members[TransformList] // that assigns to declarations
	if len(u.record.Exports) == 0 || isTransformed || u.tree.ModuleScope.ContainsDirectEval {
		return
	}
	u.handovers = make([]handover, len(u.record.Exports))
	choose := func(ref ast.Ref, way handover) (name string, ok bool) {
		if name, ok = u.exportedAs[u.follow(ref)]; !ok || u.symbol(ref).Flags.Has(ast.CouldPotentiallyBeMutated) {
			return "", false
		}
		i, _ := slices.BinarySearch(u.record.Exports, name)
		u.handovers[i] = way
		return name, true
	}
	body := make([]js_ast.Stmt, 0, len(u.body)+len(u.handovers))
	for _, stmt := range u.body {
		body = append(body, stmt)
		switch s := stmt.Data.(type) {
		case *js_ast.SFunction:
			choose(s.Fn.Name.Ref, whenLinked)
		case *js_ast.SLocal:
			// Of several constants in one statement, the second could read the first through a cycle.
			if only, ok := s.Decls[0].Binding.Data.(*js_ast.BIdentifier); ok && len(s.Decls) == 1 && s.Kind == js_ast.LocalConst {
				if name, ok := choose(only.Ref, whenReached); ok {
					body = append(body, statement(u.call(stmt.Loc, "give", literal(stmt.Loc, name), identifier(stmt.Loc, only.Ref))))
				}
			}
		}
	}
	u.body = body
}

// form is how an ES module's code stops between being linked and being run.
// A generator suits all, but the browser makes a prototype and a hidden class
// for each one, so where it can a module returns its second step as a function.
type form uint8

const (
	generator form = iota
	// nothingHoisted has no export that exists before it runs, so all of it is the second step.
	nothingHoisted
	// onlyFunctions declares nothing else, so the other statements are the second step, if it needs one.
	onlyFunctions
)

func (u *unit) chooseForm() form {
	isFunction := func(stmt js_ast.Stmt) bool { _, ok := stmt.Data.(*js_ast.SFunction); return ok }
	exportsFunction, declaresOthers := false, false
	for _, stmt := range u.body {
		switch s := stmt.Data.(type) {
		case *js_ast.SFunction:
			exportsFunction = exportsFunction || u.isExported(s.Fn.Name.Ref)
		case *js_ast.SExpr, *js_ast.SDirective:
		default:
			declaresOthers = true
		}
	}
	switch {
	case u.record.Format != ESM || u.record.Async || u.tree.ModuleScope.ContainsDirectEval:
		return generator
	case !exportsFunction:
		return nothingHoisted
	case declaresOthers:
		return generator
	}
	loc := u.body[0].Loc
	rest := slices.DeleteFunc(slices.Clone(u.body), isFunction)
	declarations := slices.DeleteFunc(u.body, func(stmt js_ast.Stmt) bool { return !isFunction(stmt) })
	u.body = make([]js_ast.Stmt, 0, 2*len(declarations)+len(rest))
	for _, stmt := range declarations {
		u.declareEagerly(stmt)
	}
	if slices.ContainsFunc(rest, u.hasEffect) {
		step := js_ast.Fn{Body: js_ast.FnBody{Loc: loc, Block: js_ast.SBlock{Stmts: rest}}, ArgumentsRef: ast.InvalidRef}
		rest = []js_ast.Stmt{{Loc: loc, Data: &js_ast.SReturn{ValueOrNil: js_ast.Expr{Loc: loc, Data: &js_ast.EFunction{Fn: step, IsParenthesized: true}}}}}
	}
	u.body = append(u.body, rest...)
	return onlyFunctions
}

// hasEffect is false for a statement that only tells the refresh runtime of a declared function.
func (u *unit) hasEffect(stmt js_ast.Stmt) bool {
	s, ok := stmt.Data.(*js_ast.SExpr)
	if !ok {
		return false // a directive
	}
	call, ok := s.Value.Data.(*js_ast.ECall)
	if !ok {
		return true
	}
	method, ok := call.Target.Data.(*js_ast.EDot)
	if !ok || method.Name != "sign" && method.Name != "register" {
		return true
	}
	owner, isName := method.Target.Data.(*js_ast.EIdentifier)
	if !isName || owner.Ref != u.context {
		return true
	}
	_, isDeclared := call.Args[0].Data.(*js_ast.EIdentifier)
	return !isDeclared
}

func (u *unit) isExported(ref ast.Ref) bool {
	_, ok := u.exportedAs[u.follow(ref)]
	return ok
}

// wrap makes a record's code of the printed statements. Its first line is all generated.
// The parenthesis before a function tells V8 to compile it at once, off the main thread.
func (u *unit) wrap(shape form, statements []byte) string {
	const roomForPrologue = 256
	text := make([]byte, 0, roomForPrologue)
	write := func(parts ...string) {
		for _, part := range parts {
			text = append(text, part...)
		}
	}
	context := u.name(u.context)
	switch {
	case u.record.Format == CommonJS || shape != generator:
		write("(function(", context)
	case u.record.Async:
		write("(async function*(", context)
	default:
		write("(function*(", context)
	}
	for _, ref := range u.parameters {
		write(",", u.name(ref))
	}
	write("){")
	for _, namespace := range u.namespaces {
		write("const ", u.name(namespace.ref), "=", context, ".namespace(", strconv.Itoa(namespace.index), ");")
	}
	if u.needsRequire() {
		write("const require=", context, ".require;")
	}
	end := "})"
	if u.record.Format == CommonJS {
		write("var ", u.name(u.tree.ModuleRef), "=", context, ".module,", u.name(u.tree.ExportsRef), "=this;")
	} else if u.handOver(shape, write); shape == nothingHoisted {
		end += "})"
	}
	return string(text) + "\n" + string(statements) + end
}

func (u *unit) handOver(shape form, write func(...string)) {
	context := u.name(u.context)
	if u.defaultRef != ast.InvalidRef && u.defaultValue == nil {
		write(context, ".nameDefault(", u.name(u.defaultRef), ");")
	}
	wayOf := func(i int) handover {
		if u.handovers == nil {
			return byGetter
		}
		return u.handovers[i]
	}
	for i, name := range u.record.Exports {
		switch ref := u.getters[name]; {
		case wayOf(i) == whenLinked:
			write(context, ".give(", Quote(name), ",", u.name(ref), ");")
		case shape == nothingHoisted && u.symbol(ref).Kind.IsHoisted():
			write(context, ".give(", Quote(name), ");")
		case shape == nothingHoisted || wayOf(i) == whenReached:
			write(context, ".reserve(", Quote(name), ");")
		}
	}
	if shape == nothingHoisted {
		write("return(function(){")
	}
	for i, name := range u.record.Exports {
		if wayOf(i) == byGetter {
			write(context, ".export(", Quote(name), ",()=>", u.name(u.getters[name]), ");")
		}
	}
	if shape == generator {
		write("yield;")
	}
}

// needsRequire leaves "require" undefined in an ES module that only tests for it.
func (u *unit) needsRequire() bool {
	member, ok := u.tree.ModuleScope.Members["require"]
	if !ok || u.symbol(member.Ref).Kind != ast.SymbolUnbound {
		return false
	}
	return u.record.Format == CommonJS || slices.ContainsFunc(u.record.Imports, func(imp Import) bool { return imp.Kind == Require })
}
