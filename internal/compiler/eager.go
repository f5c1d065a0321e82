package compiler

import (
	"slices"

	"github.com/ije/esbuild-internal/js_ast"
)

// V8 compiles a function when it is first called, on the main thread, unless it
// is in parentheses. Then it does so as the chunk arrives, on any core. That
// pays for components, most of which the first render calls.

// declareEagerly adds a function declaration of the first step to the body.
func (u *unit) declareEagerly(stmt js_ast.Stmt) {
	fn := stmt.Data.(*js_ast.SFunction).Fn
	ref := fn.Name.Ref
	name, isExported := u.exportedAs[u.follow(ref)]
	i, _ := slices.BinarySearch(u.record.Exports, name)
	if !u.in.Refresh || !isExported || u.handovers == nil || u.handovers[i] != whenLinked || ref == u.defaultRef || !isCapitalised(u.name(ref)) {
		u.body = append(u.body, stmt)
		return
	}
	u.handovers[i] = inFirstStep
	value := js_ast.Expr{Loc: stmt.Loc, Data: &js_ast.EFunction{Fn: fn, IsParenthesized: true}}
	decl := js_ast.Decl{Binding: js_ast.Binding{Loc: stmt.Loc, Data: &js_ast.BIdentifier{Ref: ref}}, ValueOrNil: value}
	u.body = append(u.body, js_ast.Stmt{Loc: stmt.Loc, Data: &js_ast.SLocal{Decls: []js_ast.Decl{decl}}},
		statement(u.call(stmt.Loc, "give", literal(stmt.Loc, name), identifier(stmt.Loc, ref))))
}

// compileEagerly puts a function expression in parentheses.
func compileEagerly(value js_ast.E) {
	switch e := value.(type) {
	case *js_ast.EArrow:
		e.IsParenthesized = true
	case *js_ast.EFunction:
		e.IsParenthesized = true
	}
}
