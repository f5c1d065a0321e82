package compiler

import (
	"github.com/ije/esbuild-internal/js_ast"

	"devserver/internal/diagnostic"
)

// redirectToContext rewrites what only works in a real module, import.meta and
// import(), into uses of the record's context, and notes the imports and
// accept calls that it meets on the way.
func (u *unit) redirectToContext(writing *writers) {
	w := walker{before: u.noteCall, after: func(expr *js_ast.Expr) {
		switch e := expr.Data.(type) {
		case *js_ast.EIdentifier: // the parser names its helpers this way, and leaves the rest to esbuild's linker
			if u.symbol(e.Ref).NamespaceAlias != nil {
				expr.Data = &js_ast.EImportIdentifier{Ref: e.Ref, WasOriginallyIdentifier: true}
			} else if u.name(e.Ref) == HotModule {
				u.record.UsesMeta = true
				*expr = u.member(expr.Loc, "hotModule")
			}
		case *js_ast.EImportMeta:
			u.record.UsesMeta = true
			*expr = u.member(expr.Loc, "meta")
		case *js_ast.ERequireString:
			imp := u.importAt(e.ImportRecordIndex, Require)
			imp.All = true
			u.addImport(imp)
		case *js_ast.EImportString:
			imp := u.importAt(e.ImportRecordIndex, Dynamic)
			imp.All = e != u.lazyImport
			index, _ := u.addImport(imp)
			if !imp.All {
				u.useName(index, "default", expr.Loc)
			}
			*expr = u.call(expr.Loc, "import", literal(expr.Loc, imp.Specifier))
		case *js_ast.EImportCall:
			args := []js_ast.Expr{e.Expr}
			if e.OptionsOrNil.Data != nil {
				args = append(args, e.OptionsOrNil)
			}
			*expr = u.call(expr.Loc, "import", args...)
		case *js_ast.ETemplate:
			if _, ok := e.TagOrNil.Data.(*js_ast.EImportIdentifier); ok { // (0, tag)`` has no "this"
				e.TagOrNil = js_ast.JoinWithComma(js_ast.Expr{Loc: expr.Loc, Data: &js_ast.ENumber{}}, e.TagOrNil)
			}
		}
	}}
	found := uses{unit: u}
	if u.in.Refresh {
		w.stores, w.block = found.store, found.noteSwitches
		w.enterFunction, w.leaveFunction = writing.enter, writing.leave
	}
	if u.in.Refresh || !u.in.InPackage {
		w.extends = func(base js_ast.Expr) { found.called = append(found.called, base) }
		w.before = func(expr *js_ast.Expr) {
			found.note(*expr)
			writing.note(*expr)
			u.noteCall(expr)
		}
	}
	u.body = w.statements(u.body)
	found.finish()
}

func (u *unit) noteCall(expr *js_ast.Expr) {
	call, ok := expr.Data.(*js_ast.ECall)
	if !ok {
		return
	}
	u.noteWebpackCall(call)
	switch u.calleeName(call.Target) {
	case "accept":
		if isHotMethod(call.Target) {
			u.noteAccept(call.Args)
		}
	case "acceptExports":
		if isHotMethod(call.Target) && len(call.Args) > 0 {
			u.record.Accepts.Exports = append([]string{}, u.record.Accepts.Exports...)
			eachLiteral(call.Args[0], func(name string, _ diagnostic.Span) {
				u.record.Accepts.Exports = append(u.record.Accepts.Exports, name)
			})
		}
	case "lazy": // lazy(() => import("...")) takes only the default export
		if len(call.Args) == 1 {
			u.lazyImport, _ = arrowResult(call.Args[0]).(*js_ast.EImportString)
		}
	}
}

func isHotMethod(callee js_ast.Expr) bool {
	if method, ok := callee.Data.(*js_ast.EDot); ok {
		if hot, ok := method.Target.Data.(*js_ast.EDot); ok && hot.Name == "hot" {
			_, ok = hot.Target.Data.(*js_ast.EImportMeta)
			return ok
		}
	}
	return false
}

func (u *unit) noteAccept(args []js_ast.Expr) {
	if len(args) > 0 {
		switch args[0].Data.(type) {
		case *js_ast.EString, *js_ast.EArray:
			eachLiteral(args[0], func(specifier string, at diagnostic.Span) {
				u.addImport(Import{Specifier: specifier, Kind: Accepted, Span: at, Optional: true})
			})
			return
		}
	}
	// With two arguments, the first is a dependency that only the tab will know.
	u.record.Accepts.Self = u.record.Accepts.Self || len(args) < 2
}

// eachLiteral visits a string literal, or each one in an array literal.
func eachLiteral(expr js_ast.Expr, visit func(text string, at diagnostic.Span)) {
	items := []js_ast.Expr{expr}
	if array, ok := expr.Data.(*js_ast.EArray); ok {
		items = array.Items
	}
	for _, item := range items {
		if text, ok := literalText(item); ok {
			visit(text, diagnostic.Span{Start: item.Loc.Start, Length: int32(len(text) + len(`""`))})
		}
	}
}
