package compiler

import (
	"strconv"
	"strings"

	"github.com/ije/esbuild-internal/ast"
	"github.com/ije/esbuild-internal/js_ast"
)

// esbuild's own renamer settles a clash by renaming the inner name, which may
// be the user's. Here each generated symbol instead gets a name with a "$" that
// is used nowhere else in the file, so it can neither shadow nor be shadowed.

func (u *unit) renameGenerated() {
	u.taken = map[string]bool{}
	for i := range u.tree.Symbols {
		if name := u.tree.Symbols[i].OriginalName; strings.Contains(name, "$") {
			u.taken[name] = true
		}
	}
	u.renameScope(u.tree.ModuleScope)
}

func (u *unit) renameScope(scope *js_ast.Scope) {
	for _, ref := range scope.Generated {
		symbol := &u.tree.Symbols[ref.InnerIndex]
		isReplaced := symbol.Link != ast.InvalidRef
		if symbol.Kind != ast.SymbolUnbound && symbol.Kind != ast.SymbolArguments && !isReplaced {
			symbol.OriginalName = u.freshName(strings.TrimPrefix(symbol.OriginalName, "import_"))
		}
	}
	for _, child := range scope.Children {
		u.renameScope(child)
	}
}

func (u *unit) freshName(stem string) string {
	name := stem + "$"
	for u.taken[name] {
		if u.repeats == nil {
			u.repeats = map[string]int{}
		}
		u.repeats[stem]++
		name = stem + "$" + strconv.Itoa(u.repeats[stem]+1)
	}
	u.taken[name] = true
	return name
}

func (u *unit) newSymbol(stem string) ast.Ref {
	u.tree.Symbols = append(u.tree.Symbols, ast.Symbol{OriginalName: u.freshName(stem), Link: ast.InvalidRef, Kind: ast.SymbolOther})
	return ast.Ref{SourceIndex: sourceIndex, InnerIndex: uint32(len(u.tree.Symbols) - 1)}
}

func (u *unit) symbolMap() ast.SymbolMap {
	return ast.SymbolMap{SymbolsForSource: [][]ast.Symbol{sourceIndex: u.tree.Symbols}}
}

// follow returns the symbol that ref was merged into, as by a repeated "var".
func (u *unit) follow(ref ast.Ref) ast.Ref {
	for u.tree.Symbols[ref.InnerIndex].Link != ast.InvalidRef {
		ref = u.tree.Symbols[ref.InnerIndex].Link
	}
	return ref
}

func (u *unit) symbol(ref ast.Ref) *ast.Symbol { return &u.tree.Symbols[u.follow(ref).InnerIndex] }

func (u *unit) name(ref ast.Ref) string { return u.symbol(ref).OriginalName }

// calleeName is the last name in f, a.f or a.b.f, and "" for anything else.
func (u *unit) calleeName(callee js_ast.Expr) string {
	switch e := callee.Data.(type) {
	case *js_ast.EIdentifier:
		return u.name(e.Ref)
	case *js_ast.EImportIdentifier:
		return u.name(e.Ref)
	case *js_ast.EDot:
		return e.Name
	}
	return ""
}
