package compiler

import (
	"strings"

	"github.com/ije/esbuild-internal/ast"
	"github.com/ije/esbuild-internal/js_ast"

	"devserver/internal/diagnostic"
)

// HotModule is the name that the loader puts in place of each "module" that is
// only there for hot updates. The parser takes any use of "module" as a sign of
// CommonJS, so these must be gone before it decides.
const HotModule = "__devserverModule"

// HotModuleUse is such a "module".
type HotModuleUse struct {
	Span diagnostic.Span
	// IsArgument is set for hot(module) and persist(module).
	IsArgument bool
}

// HotModuleUses finds module.hot, the guards right before it, hot(module) and
// persist(module). Most files are not parsed.
func HotModuleUses(in Input) []HotModuleUse {
	if in.Syntax == JSON || in.InPackage || !mayUseHotModule(in.Text) {
		return nil
	}
	tree := parseQuietly(in)
	if tree == nil {
		return nil
	}
	f := hotModuleFinder{tree: tree, seen: map[int32]bool{}}
	w := walker{before: f.visit}
	for _, part := range tree.Parts {
		w.statements(part.Stmts)
	}
	return f.found
}

func mayUseHotModule(text string) bool {
	for rest := text; ; {
		_, after, ok := strings.Cut(rest, "module")
		if !ok {
			return false
		}
		rest = strings.TrimLeft(after, " \t\r\n!?")
		for _, next := range []string{".hot", ")", ",", "as ", "['hot", `["hot`} {
			if strings.HasPrefix(rest, next) {
				return strings.Contains(text, "hot") || strings.Contains(text, "persist")
			}
		}
	}
}

type hotModuleFinder struct {
	tree  *js_ast.AST
	found []HotModuleUse
	seen  map[int32]bool // lowering may repeat an expression
}

func (f *hotModuleFinder) visit(expr *js_ast.Expr) {
	if owner, ok := ownerOfHot(*expr); ok {
		f.note(owner, false)
	}
	switch e := expr.Data.(type) {
	case *js_ast.EBinary:
		if owner, ok := ownerOfHot(e.Right); ok && e.Op == js_ast.BinOpLogicalAnd && f.isModule(owner) {
			f.noteGuard(e.Left)
		}
	case *js_ast.ECall:
		if len(e.Args) == 1 && f.takesModule(e.Target) {
			f.note(e.Args[0], true)
		}
	}
}

// noteGuard takes the tests for a module that end a chain of &&, and reports whether there is nothing else in it.
func (f *hotModuleFinder) noteGuard(expr js_ast.Expr) bool {
	switch e := expr.Data.(type) {
	case *js_ast.EUnary:
		return e.Op == js_ast.UnOpTypeof && f.note(e.Value, false)
	case *js_ast.EBinary:
		if e.Op == js_ast.BinOpLogicalAnd {
			return f.noteGuard(e.Right) && f.noteGuard(e.Left)
		}
		if _, ok := literalText(e.Left); ok {
			return f.noteGuard(e.Right)
		}
		_, ok := literalText(e.Right)
		return ok && f.noteGuard(e.Left)
	}
	return f.note(expr, false)
}

func (f *hotModuleFinder) takesModule(callee js_ast.Expr) bool {
	name := ""
	if member, ok := callee.Data.(*js_ast.EDot); ok {
		name = member.Name
	} else if imported, ok := f.tree.NamedImports[refOf(callee)]; ok {
		name = imported.Alias
	} else if ref := refOf(callee); ref != ast.InvalidRef {
		name = f.tree.Symbols[ref.InnerIndex].OriginalName
	}
	return name == "hot" || name == "persist"
}

func (f *hotModuleFinder) isModule(expr js_ast.Expr) bool {
	name, ok := expr.Data.(*js_ast.EIdentifier)
	if !ok {
		return false
	}
	symbol := &f.tree.Symbols[name.Ref.InnerIndex]
	return name.Ref == f.tree.ModuleRef || symbol.Kind == ast.SymbolUnbound && symbol.OriginalName == "module"
}

func (f *hotModuleFinder) note(expr js_ast.Expr, isArgument bool) bool {
	if !f.isModule(expr) {
		return false
	}
	if start := expr.Loc.Start; !f.seen[start] {
		f.seen[start] = true
		f.found = append(f.found, HotModuleUse{diagnostic.Span{Start: start, Length: int32(len("module"))}, isArgument})
	}
	return true
}

// ownerOfHot returns a for a.hot and a["hot"].
func ownerOfHot(expr js_ast.Expr) (js_ast.Expr, bool) {
	switch e := expr.Data.(type) {
	case *js_ast.EDot:
		return e.Target, e.Name == "hot"
	case *js_ast.EIndex:
		key, _ := literalText(e.Index)
		return e.Target, key == "hot"
	}
	return expr, false
}

// noteWebpackCall has the server resolve the specifiers that webpack's accept and decline are given.
func (u *unit) noteWebpackCall(call *js_ast.ECall) {
	method, ok := call.Target.Data.(*js_ast.EDot)
	if !ok || method.Name != "accept" && method.Name != "decline" || len(call.Args) == 0 {
		return
	}
	if owner, ok := ownerOfHot(method.Target); ok && u.calleeName(owner) == HotModule || metaProperty(method.Target) == "webpackHot" {
		eachLiteral(call.Args[0], func(specifier string, at diagnostic.Span) {
			u.addImport(Import{Specifier: specifier, Kind: Accepted, Span: at, Optional: true})
		})
	}
}
