package compiler

import (
	"strings"

	"github.com/ije/esbuild-internal/ast"
	"github.com/ije/esbuild-internal/js_ast"
)

const inspectComment = "// inspect"

// markInspected tells the client of each component that has an "// inspect"
// comment in it, or one at the margin above it.
func (u *unit) markInspected() {
	if !strings.Contains(u.in.Text, inspectComment) {
		return
	}
	var marks []js_ast.Stmt
	end := 0
	for line := range strings.Lines(u.in.Text) {
		end += len(line)
		code, ok := strings.CutSuffix(strings.TrimRight(line, " \t\r\n"), inspectComment)
		if !ok {
			continue
		}
		owner := u.statementNear(int32(end), code == "")
		for _, stmt := range u.body {
			if stmt.Loc.Start != owner {
				continue
			}
			ref, name, ok := u.declaredComponent(stmt)
			if !u.markWhileRendering(stmt, int32(end-len(line)+len(code)), name) && ok {
				marks = append(marks, statement(u.call(stmt.Loc, "inspect", identifier(stmt.Loc, ref), literal(stmt.Loc, name))))
			}
		}
	}
	u.body = append(u.body, marks...)
}

// markWhileRendering has each function around an offset mark the component that it runs in, which
// finds one inside a higher-order component or a factory. It leaves classes alone, where a changed
// constructor would remount.
func (u *unit) markWhileRendering(stmt js_ast.Stmt, offset int32, name string) bool {
	var around []*js_ast.FnBody
	hasClass := false
	w := walker{
		extends: func(js_ast.Expr) { hasClass = true },
		leaveFunction: func(body *js_ast.FnBody) {
			if body.Loc.Start < offset && offset < body.Block.CloseBraceLoc.Start {
				around = append(around, body)
			}
		},
	}
	w.statement(stmt)
	if hasClass {
		return false
	}
	for _, body := range around {
		mark := u.call(body.Loc, "inspect", js_ast.Expr{Loc: body.Loc, Data: js_ast.ENullShared}, literal(body.Loc, name))
		prepend(body, statement(mark))
	}
	return len(around) > 0
}

// statementNear returns where the last top-level statement before an offset starts, or else the first one after it.
func (u *unit) statementNear(offset int32, after bool) int32 {
	best := int32(-1)
	for _, stmt := range u.body {
		if start := stmt.Loc.Start; after == (start >= offset) && (best < 0 || after == (start < best)) {
			best = start
		}
	}
	return best
}

// declaredComponent returns the component that a statement declares.
func (u *unit) declaredComponent(stmt js_ast.Stmt) (ref ast.Ref, name string, ok bool) {
	switch s := stmt.Data.(type) {
	case *js_ast.SFunction:
		ref, ok = s.Fn.Name.Ref, true
	case *js_ast.SClass:
		ref, ok = s.Class.Name.Ref, true
	case *js_ast.SLocal:
		if binding, isName := s.Decls[0].Binding.Data.(*js_ast.BIdentifier); isName {
			ref, ok = binding.Ref, true
		}
	}
	if !ok {
		return ref, "", false
	}
	if ref == u.defaultRef {
		return ref, "default", true
	}
	return ref, u.name(ref), isCapitalised(u.name(ref))
}
