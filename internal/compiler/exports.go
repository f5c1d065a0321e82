package compiler

import (
	"slices"

	"github.com/ije/esbuild-internal/ast"
	"github.com/ije/esbuild-internal/js_ast"
	"github.com/ije/esbuild-internal/js_lexer"
	"github.com/ije/esbuild-internal/logger"

	"devserver/internal/diagnostic"
)

type namespaceImport struct {
	ref   ast.Ref
	index int
}

// importedName says where a local name comes from: record.Imports[index].Names[name],
// or that import's namespace when name is negative.
type importedName struct{ index, name int }

// liftImportsAndExports moves what the import and export statements say into
// the record, and leaves a body that can be the body of a function.
func (u *unit) liftImportsAndExports() {
	var clauses []js_ast.ClauseItem
	for _, part := range u.tree.Parts {
		for _, stmt := range part.Stmts {
			switch s := stmt.Data.(type) {
			case *js_ast.SImport:
				u.liftImport(s)
			case *js_ast.SExportFrom:
				index := u.staticImport(s.ImportRecordIndex, ast.InvalidRef)
				for _, item := range s.Items {
					u.useName(index, item.OriginalName, item.Name.Loc)
					u.record.Reexports = append(u.record.Reexports, Reexport{item.Alias, index, item.OriginalName})
				}
			case *js_ast.SExportStar:
				index := u.staticImport(s.ImportRecordIndex, ast.InvalidRef)
				u.record.Imports[index].All = true
				if s.Alias != nil {
					u.record.Reexports = append(u.record.Reexports, Reexport{s.Alias.OriginalName, index, WholeModule})
				} else {
					u.record.Stars = append(u.record.Stars, index)
				}
			case *js_ast.SExportClause:
				clauses = append(clauses, s.Items...) // they may name imports that come later
			case *js_ast.SExportDefault:
				u.liftDefault(s)
			case *js_ast.SComment, *js_ast.SEmpty, *js_ast.STypeScript:
			default:
				u.liftDeclaration(stmt)
			}
		}
	}
	for _, item := range clauses {
		u.export(item.Alias, item.Name.Ref)
	}
	slices.Sort(u.record.Exports)
	u.record.Barrel = len(u.body) == 0 && len(u.record.Reexports)+len(u.record.Stars) > 0
}

// addImport returns the index of the import with that specifier and kind,
// adding it if it is new.
func (u *unit) addImport(imp Import) (index int, isNew bool) {
	key := importKey{imp.Specifier, imp.Kind}
	if index, ok := u.importIndex[key]; ok {
		known := &u.record.Imports[index]
		known.Optional, known.All = known.Optional && imp.Optional, known.All || imp.All
		return index, false
	}
	u.importIndex[key] = len(u.record.Imports)
	u.record.Imports = append(u.record.Imports, imp)
	return len(u.record.Imports) - 1, true
}

type importKey struct {
	specifier string
	kind      ImportKind
}

func (u *unit) importAt(recordIndex uint32, kind ImportKind) Import {
	r := &u.tree.ImportRecords[recordIndex]
	return Import{Specifier: r.Path.Text, Kind: kind, Span: span(r.Range), Optional: r.Flags.Has(ast.HandlesImportErrors)}
}

func span(r logger.Range) diagnostic.Span { return diagnostic.Span{Start: r.Loc.Start, Length: r.Len} }

// staticImport takes the symbol that the parser has made for an import as its parameter, unless that is ast.InvalidRef.
func (u *unit) staticImport(recordIndex uint32, parameter ast.Ref) int {
	imp := u.importAt(recordIndex, Static)
	index, isNew := u.addImport(imp)
	if !isNew {
		return index
	}
	if parameter == ast.InvalidRef {
		parameter = u.newSymbol(js_ast.GenerateNonUniqueNameFromPath(imp.Specifier))
	}
	u.parameters = append(u.parameters, parameter)
	return index
}

func (u *unit) useName(index int, name string, loc logger.Loc) importedName {
	imp := &u.record.Imports[index]
	imp.Names = append(imp.Names, Name{Text: name, Span: span(js_lexer.RangeOfIdentifier(source(u.in), loc))})
	return importedName{index, len(imp.Names) - 1}
}

func (u *unit) liftImport(s *js_ast.SImport) {
	parameter := s.NamespaceRef
	if s.StarNameLoc != nil { // it is the user's variable
		parameter = ast.InvalidRef
	}
	index := u.staticImport(s.ImportRecordIndex, parameter)
	bind := func(ref ast.Ref, name string, loc logger.Loc) {
		u.imported[ref] = u.useName(index, name, loc)
		// The printer now writes each use as a property of the parameter, which keeps it live.
		u.symbol(ref).NamespaceAlias = &ast.NamespaceAlias{NamespaceRef: u.parameters[index], Alias: name}
	}
	if s.DefaultName != nil {
		bind(s.DefaultName.Ref, "default", s.DefaultName.Loc)
	}
	if s.Items != nil {
		for _, item := range *s.Items {
			bind(item.Name.Ref, item.Alias, item.AliasLoc)
		}
	}
	if s.StarNameLoc != nil {
		u.record.Imports[index].All = true
		u.imported[s.NamespaceRef] = importedName{index, -1}
		u.namespaces = append(u.namespaces, namespaceImport{s.NamespaceRef, index})
	}
}

func (u *unit) liftDeclaration(stmt js_ast.Stmt) {
	exportOwnName := func(ref ast.Ref) { u.export(u.name(ref), ref) }
	switch s := stmt.Data.(type) {
	case *js_ast.SLocal:
		if s.IsExport {
			js_ast.ForEachIdentifierBindingInDecls(s.Decls, func(_ logger.Loc, b *js_ast.BIdentifier) { exportOwnName(b.Ref) })
		}
		s.IsExport = false
	case *js_ast.SFunction:
		if s.IsExport {
			exportOwnName(s.Fn.Name.Ref)
		}
		s.IsExport = false
	case *js_ast.SClass:
		if s.IsExport {
			exportOwnName(s.Class.Name.Ref)
		}
		s.IsExport = false
	}
	u.body = append(u.body, stmt)
}

func (u *unit) liftDefault(s *js_ast.SExportDefault) {
	stmt, ref := s.Value, s.DefaultName.Ref
	var value js_ast.Expr
	switch inner := stmt.Data.(type) {
	case *js_ast.SFunction:
		if inner.Fn.Name == nil { // it stays a declaration, because it is hoisted
			inner.Fn.Name, u.defaultRef = &s.DefaultName, ref
		}
		ref = inner.Fn.Name.Ref
	case *js_ast.SClass:
		if inner.Class.Name != nil {
			ref = inner.Class.Name.Ref
		} else {
			value = js_ast.Expr{Loc: stmt.Loc, Data: &js_ast.EClass{Class: inner.Class}}
		}
	case *js_ast.SExpr:
		value = inner.Value
	}
	if value.Data != nil {
		u.defaultRef, u.defaultValue = ref, value.Data
		if isAnonymous(value.Data) {
			value = named("default", value)
		}
		binding := js_ast.Binding{Loc: stmt.Loc, Data: &js_ast.BIdentifier{Ref: ref}}
		stmt.Data = &js_ast.SLocal{Kind: js_ast.LocalConst, Decls: []js_ast.Decl{{Binding: binding, ValueOrNil: value}}}
	}
	u.body = append(u.body, stmt)
	u.export("default", ref)
}

// export gives a binding one getter, under its first name. Every other name
// for it is a re-export, which is how linking knows that they are the same.
func (u *unit) export(name string, ref ast.Ref) {
	ref = u.follow(ref)
	if from, ok := u.imported[ref]; ok {
		original := WholeModule
		if from.name >= 0 {
			original = u.record.Imports[from.index].Names[from.name].Text
		}
		u.record.Reexports = append(u.record.Reexports, Reexport{name, from.index, original})
	} else if first, ok := u.exportedAs[ref]; !ok {
		u.exportedAs[ref], u.getters[name] = name, ref
		u.record.Exports = append(u.record.Exports, name)
	} else if first != name { // TypeScript may declare one enum or namespace twice
		u.record.Reexports = append(u.record.Reexports, Reexport{name, Self, first})
	}
}
