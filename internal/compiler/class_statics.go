package compiler

import (
	"strings"

	"github.com/ije/esbuild-internal/js_ast"
)

// forwardStatics makes the static methods of described classes test version.hasNewerStatics, not version.next.
// They belong to no instance, so they follow their class through a remount too.
func (u *unit) forwardStatics() {
	if !strings.Contains(u.in.Text, "static") || !strings.Contains(u.in.Text, "extends") {
		return
	}
	w := walker{leaveFunction: func(body *js_ast.FnBody) {
		for _, stmt := range body.Block.Stmts {
			if check, ok := stmt.Data.(*js_ast.SIf); ok && check.Test.Loc == body.Loc && forwardsStatic(check) {
				check.Test.Data.(*js_ast.EDot).Name = "hasNewerStatics"
			}
		}
	}}
	w.statements(u.body)
}

// forwardsStatic reports whether a check is the one that description.forward writes for a static method.
func forwardsStatic(check *js_ast.SIf) bool {
	_, isTest := check.Test.Data.(*js_ast.EDot)
	result, isReturn := check.Yes.Data.(*js_ast.SReturn)
	if !isTest || !isReturn {
		return false
	}
	value := result.ValueOrNil
	if yield, ok := value.Data.(*js_ast.EYield); ok {
		value = yield.ValueOrNil
	}
	call, ok := value.Data.(*js_ast.ECall)
	if !ok || len(call.Args) == 0 {
		return false
	}
	key, _ := literalText(call.Args[0])
	return strings.HasPrefix(key, "static ")
}
