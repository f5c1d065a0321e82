package compiler

import (
	"github.com/ije/esbuild-internal/ast"
	"github.com/ije/esbuild-internal/js_ast"
	"github.com/ije/esbuild-internal/logger"
)

// unit is one file on its way from a syntax tree to a record.
type unit struct {
	in     Input
	tree   *js_ast.AST
	record *Record
	body   []js_ast.Stmt

	context     ast.Ref            // the first parameter
	parameters  []ast.Ref          // the bindings of each Static import
	namespaces  []namespaceImport  // "import * as" names
	getters     map[string]ast.Ref // the binding behind each name in record.Exports
	exportedAs  map[ast.Ref]string // the reverse of getters
	handovers   []handover         // for each of record.Exports, or nil if all are by getter
	imported    map[ast.Ref]importedName
	importIndex map[importKey]int

	defaultRef    ast.Ref               // the binding made for a default export that has no name
	defaultValue  js_ast.E              // what that binding holds; nil for a function declaration
	lazyImport    *js_ast.EImportString // the import() of the last lazy() call met
	comparesTypes bool                  // it tells elements apart by their component
	taken         map[string]bool
	repeats       map[string]int // how many names of each stem were taken already
}

func newUnit(in Input, tree *js_ast.AST) *unit {
	u := &unit{
		in: in, tree: tree, defaultRef: ast.InvalidRef,
		record:      &Record{Imports: make([]Import, 0, len(tree.ImportRecords)), Async: tree.LiveTopLevelAwaitKeyword.Len > 0, NodeInterop: in.IsModule},
		getters:     map[string]ast.Ref{},
		exportedAs:  map[ast.Ref]string{},
		imported:    map[ast.Ref]importedName{},
		importIndex: map[importKey]int{},
	}
	if tree.ExportsKind == js_ast.ExportsCommonJS || tree.ExportsKind == js_ast.ExportsNone && in.InPackage {
		u.record.Format = CommonJS
	}
	u.parameters = make([]ast.Ref, 0, len(tree.ImportRecords))
	u.renameGenerated()
	// A new symbol would copy the table of them. This one is for esbuild's linker, and otherwise unused.
	u.context = tree.WrapperRef
	u.symbol(u.context).OriginalName = u.freshName("")
	return u
}

// member is a property of the module's context.
func (u *unit) member(loc logger.Loc, name string) js_ast.Expr {
	return js_ast.Expr{Loc: loc, Data: &js_ast.EDot{Target: identifier(loc, u.context), Name: name, NameLoc: loc}}
}

// call calls a method of the module's context.
func (u *unit) call(loc logger.Loc, method string, args ...js_ast.Expr) js_ast.Expr {
	return js_ast.Expr{Loc: loc, Data: &js_ast.ECall{Target: u.member(loc, method), Args: args, Kind: js_ast.TargetWasOriginallyPropertyAccess}}
}
