package compiler

import (
	"slices"
	"strconv"
	"strings"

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

// prologue is the first line of the record's code. The parenthesis before the
// function tells V8 to compile it at once, off the main thread.
func (u *unit) prologue() string {
	var b strings.Builder
	write := func(parts ...string) {
		for _, part := range parts {
			b.WriteString(part)
		}
	}
	context := u.name(u.context)
	switch {
	case u.record.Format == CommonJS:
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
	if u.record.Format == CommonJS {
		write("var ", u.name(u.tree.ModuleRef), "=", context, ".module,", u.name(u.tree.ExportsRef), "=this;")
		return b.String()
	}
	if u.defaultRef != ast.InvalidRef && u.defaultValue == nil {
		write(context, ".nameDefault(", u.name(u.defaultRef), ");")
	}
	for i, name := range u.record.Exports {
		switch {
		case u.handovers == nil || u.handovers[i] == byGetter:
			write(context, ".export(", Quote(name), ",()=>", u.name(u.getters[name]), ");")
		case u.handovers[i] == whenLinked:
			write(context, ".give(", Quote(name), ",", u.name(u.getters[name]), ");")
		default:
			write(context, ".reserve(", Quote(name), ");")
		}
	}
	write("yield;")
	return b.String()
}

// needsRequire leaves "require" undefined in an ES module that only tests for it.
func (u *unit) needsRequire() bool {
	member, ok := u.tree.ModuleScope.Members["require"]
	if !ok || u.symbol(member.Ref).Kind != ast.SymbolUnbound {
		return false
	}
	return u.record.Format == CommonJS || slices.ContainsFunc(u.record.Imports, func(imp Import) bool { return imp.Kind == Require })
}
