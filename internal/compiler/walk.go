package compiler

import (
	"github.com/ije/esbuild-internal/ast"
	"github.com/ije/esbuild-internal/js_ast"
)

// walker visits a parsed tree in source order. Every hook is optional. JSX,
// decorators, enums and namespaces are not handled: the parser has already lowered them.
type walker struct {
	// before and after see an expression on either side of its children; after may replace it.
	before, after func(*js_ast.Expr)
	enterFunction func()
	leaveFunction func(*js_ast.FnBody)
	// stores sees a value before it is stored under a name: in a variable, a property or a default.
	stores func(name js_ast.Expr, value js_ast.Expr)
	// declares sees each variable, parameter and function declaration.
	declares func(ast.Ref)
	// extends sees the base of each class.
	extends func(js_ast.Expr)
	// block may add to a list of statements once they have been visited.
	block func([]js_ast.Stmt) []js_ast.Stmt
}

func (w *walker) statements(stmts []js_ast.Stmt) []js_ast.Stmt {
	for _, stmt := range stmts {
		w.statement(stmt)
	}
	if w.block != nil {
		return w.block(stmts)
	}
	return stmts
}

func (w *walker) statement(stmt js_ast.Stmt) {
	switch s := stmt.Data.(type) {
	case *js_ast.SExpr:
		w.expr(&s.Value)
	case *js_ast.SLocal:
		for i := range s.Decls {
			w.binding(s.Decls[i].Binding, &s.Decls[i].ValueOrNil)
		}
	case *js_ast.SReturn:
		w.expr(&s.ValueOrNil)
	case *js_ast.SIf:
		w.expr(&s.Test)
		w.statement(s.Yes)
		w.statement(s.NoOrNil)
	case *js_ast.SBlock:
		s.Stmts = w.statements(s.Stmts)
	case *js_ast.SFunction:
		if w.declares != nil && s.Fn.Name != nil {
			w.declares(s.Fn.Name.Ref)
		}
		w.function(s.Fn.Args, &s.Fn.Body)
	case *js_ast.SClass:
		w.class(&s.Class)
	case *js_ast.SExportDefault:
		w.statement(s.Value)
	case *js_ast.SThrow:
		w.expr(&s.Value)
	case *js_ast.SLabel:
		w.statement(s.Stmt)
	case *js_ast.SFor:
		w.statement(s.InitOrNil)
		w.expr(&s.TestOrNil)
		w.expr(&s.UpdateOrNil)
		w.statement(s.Body)
	case *js_ast.SForIn:
		w.statement(s.Init)
		w.expr(&s.Value)
		w.statement(s.Body)
	case *js_ast.SForOf:
		w.statement(s.Init)
		w.expr(&s.Value)
		w.statement(s.Body)
	case *js_ast.SWhile:
		w.expr(&s.Test)
		w.statement(s.Body)
	case *js_ast.SDoWhile:
		w.statement(s.Body)
		w.expr(&s.Test)
	case *js_ast.STry:
		s.Block.Stmts = w.statements(s.Block.Stmts)
		if s.Catch != nil {
			w.binding(s.Catch.BindingOrNil, &js_ast.Expr{})
			s.Catch.Block.Stmts = w.statements(s.Catch.Block.Stmts)
		}
		if s.Finally != nil {
			s.Finally.Block.Stmts = w.statements(s.Finally.Block.Stmts)
		}
	case *js_ast.SSwitch:
		w.expr(&s.Test)
		for i := range s.Cases {
			w.expr(&s.Cases[i].ValueOrNil)
			s.Cases[i].Body = w.statements(s.Cases[i].Body)
		}
	}
}

// binding visits a name or pattern, and the value that it is given.
func (w *walker) binding(binding js_ast.Binding, value *js_ast.Expr) {
	if w.stores != nil && value.Data != nil {
		w.stores(js_ast.ConvertBindingToExpr(binding, nil), *value)
	}
	switch b := binding.Data.(type) {
	case *js_ast.BIdentifier:
		if w.declares != nil {
			w.declares(b.Ref)
		}
	case *js_ast.BArray:
		for i := range b.Items {
			w.binding(b.Items[i].Binding, &b.Items[i].DefaultValueOrNil)
		}
	case *js_ast.BObject:
		for i := range b.Properties {
			w.expr(&b.Properties[i].Key)
			w.binding(b.Properties[i].Value, &b.Properties[i].DefaultValueOrNil)
		}
	}
	w.expr(value)
}

func (w *walker) function(args []js_ast.Arg, body *js_ast.FnBody) {
	if w.enterFunction != nil {
		w.enterFunction()
	}
	for i := range args {
		w.binding(args[i].Binding, &args[i].DefaultOrNil)
	}
	body.Block.Stmts = w.statements(body.Block.Stmts)
	if w.leaveFunction != nil {
		w.leaveFunction(body)
	}
}

func (w *walker) class(class *js_ast.Class) {
	if w.extends != nil {
		w.extends(class.ExtendsOrNil)
	}
	w.expr(&class.ExtendsOrNil)
	w.properties(class.Properties)
}

func (w *walker) properties(properties []js_ast.Property) {
	for i := range properties {
		p := &properties[i]
		if p.ClassStaticBlock != nil {
			p.ClassStaticBlock.Block.Stmts = w.statements(p.ClassStaticBlock.Block.Stmts)
		}
		w.expr(&p.Key)
		if method, ok := p.ValueOrNil.Data.(*js_ast.EFunction); ok && p.Kind.IsMethodDefinition() {
			w.function(method.Fn.Args, &method.Fn.Body) // not an expression that a hook could replace
			continue
		}
		w.stored(p.Key, &p.ValueOrNil)
		w.stored(p.Key, &p.InitializerOrNil)
	}
}

func (w *walker) stored(name js_ast.Expr, value *js_ast.Expr) {
	if w.stores != nil && value.Data != nil {
		w.stores(name, *value)
	}
	w.expr(value)
}

func (w *walker) exprs(exprs []js_ast.Expr) {
	for i := range exprs {
		w.expr(&exprs[i])
	}
}

func (w *walker) expr(expr *js_ast.Expr) {
	if expr.Data == nil {
		return
	}
	if w.before != nil {
		w.before(expr)
	}
	switch e := expr.Data.(type) {
	case *js_ast.EDot:
		w.expr(&e.Target)
	case *js_ast.ECall:
		w.expr(&e.Target)
		w.exprs(e.Args)
	case *js_ast.EBinary:
		w.expr(&e.Left)
		if e.Op == js_ast.BinOpAssign {
			w.stored(e.Left, &e.Right)
		} else {
			w.expr(&e.Right)
		}
	case *js_ast.EObject:
		w.properties(e.Properties)
	case *js_ast.EArray:
		w.exprs(e.Items)
	case *js_ast.EArrow:
		w.function(e.Args, &e.Body)
	case *js_ast.EFunction:
		w.function(e.Fn.Args, &e.Fn.Body)
	case *js_ast.EClass:
		w.class(&e.Class)
	case *js_ast.EIndex:
		w.expr(&e.Target)
		w.expr(&e.Index)
	case *js_ast.EUnary:
		w.expr(&e.Value)
	case *js_ast.EIf:
		w.expr(&e.Test)
		w.expr(&e.Yes)
		w.expr(&e.No)
	case *js_ast.ENew:
		w.expr(&e.Target)
		w.exprs(e.Args)
	case *js_ast.ETemplate:
		w.expr(&e.TagOrNil)
		for i := range e.Parts {
			w.expr(&e.Parts[i].Value)
		}
	case *js_ast.ESpread:
		w.expr(&e.Value)
	case *js_ast.EAwait:
		w.expr(&e.Value)
	case *js_ast.EYield:
		w.expr(&e.ValueOrNil)
	case *js_ast.EAnnotation:
		w.expr(&e.Value)
	case *js_ast.EImportCall:
		w.expr(&e.Expr)
		w.expr(&e.OptionsOrNil)
	}
	if w.after != nil {
		w.after(expr)
	}
}
