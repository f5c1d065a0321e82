package compiler

import (
	"hash/fnv"
	"slices"
	"strconv"

	"github.com/ije/esbuild-internal/ast"
	"github.com/ije/esbuild-internal/js_ast"
	"github.com/ije/esbuild-internal/js_printer"
	"github.com/ije/esbuild-internal/renamer"
)

// codeFacts is what a stretch of a class depends on.
type codeFacts struct {
	locals, outer []ast.Ref
	// members are those of "this" that it runs at once, as "name", "get name" or "set name".
	members []string
	// values are the outer variables that it uses other than by calling them.
	values []ast.Ref
	// needsHome is set by super, arguments and new.target, which cannot be moved.
	needsHome bool
	// isOpaque is set when it depends on something that cannot be compared.
	isOpaque bool
}

// callsAtOnce lists methods that call their receiver or their argument, and do not keep it.
var callsAtOnce = []string{"call", "apply", "forEach", "map", "flatMap", "filter", "reduce", "then"}

func thisMember(expr js_ast.Expr) (string, bool) {
	if dot, ok := expr.Data.(*js_ast.EDot); ok {
		switch dot.Target.Data.(type) {
		case *js_ast.EThis, *js_ast.ESuper:
			return dot.Name, true
		}
	}
	return "", false
}

// storeOnThis takes this.key = value apart.
func storeOnThis(expr js_ast.Expr) (string, *js_ast.Expr) {
	if assign, ok := expr.Data.(*js_ast.EBinary); ok && assign.Op == js_ast.BinOpAssign {
		if key, ok := thisMember(assign.Left); ok {
			return key, &assign.Right
		}
	}
	return "", nil
}

func (u *unit) factsOf(stmts []js_ast.Stmt) codeFacts {
	var f codeFacts
	kept := map[js_ast.E]bool{}
	var callee js_ast.E
	deferred := 0 // how many lasting closures are open
	use := func(member string) {
		if deferred == 0 && !slices.Contains(f.members, member) {
			f.members = append(f.members, member)
		}
	}
	w := walker{declares: func(ref ast.Ref) { f.locals = append(f.locals, u.follow(ref)) }}
	w.before = func(expr *js_ast.Expr) {
		for _, operand := range u.keptBy(*expr) {
			kept[operand.Data] = isFunction(operand)
		}
		if kept[expr.Data] {
			deferred++
		}
		if name, ok := thisMember(*expr); ok {
			use("get " + name)
			use("set " + name)
			f.isOpaque = f.isOpaque || name == "constructor"
		}
		switch e := expr.Data.(type) {
		case *js_ast.ECall:
			callee = e.Target.Data
			if name, ok := thisMember(e.Target); ok {
				use(name)
			}
			if method, ok := e.Target.Data.(*js_ast.EDot); ok && slices.Contains(callsAtOnce, method.Name) {
				for _, operand := range append([]js_ast.Expr{method.Target}, e.Args...) {
					if name, ok := thisMember(operand); ok {
						use(name)
					}
				}
			}
		case *js_ast.ESuper, *js_ast.ENewTarget:
			f.needsHome = true
		case *js_ast.EIdentifier, *js_ast.EImportIdentifier:
			switch ref := u.follow(refOf(*expr)); {
			case u.name(ref) == "arguments":
				f.needsHome = true
			case u.symbol(ref).Kind != ast.SymbolUnbound && ref != u.context:
				if !slices.Contains(f.outer, ref) {
					f.outer = append(f.outer, ref)
				}
				if expr.Data != callee {
					f.values = append(f.values, ref)
				}
			}
		}
	}
	w.after = func(expr *js_ast.Expr) {
		if kept[expr.Data] {
			deferred--
		}
	}
	w.statements(stmts)
	f.outer = slices.DeleteFunc(f.outer, func(ref ast.Ref) bool { return slices.Contains(f.locals, ref) })
	return f
}

// hashCode hashes statements as printed, so that comments, types and layout do not count.
func (u *unit) hashCode(stmts []js_ast.Stmt) string {
	symbols := u.symbolMap()
	tree := js_ast.AST{Parts: []js_ast.Part{{Stmts: stmts}}, ImportRecords: u.tree.ImportRecords}
	hash := fnv.New64a()
	hash.Write(js_printer.Print(tree, symbols, renamer.NewNoOpRenamer(symbols), js_printer.Options{MinifyWhitespace: true}).JS)
	return strconv.FormatUint(hash.Sum64(), 36)
}
