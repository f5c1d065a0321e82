package compiler

import (
	"slices"
	"strings"

	"github.com/ije/esbuild-internal/ast"
	"github.com/ije/esbuild-internal/js_ast"
)

// A class that may be a component gets a "version": an object that describes its
// code, from which client/react/classes decides whether its instances can take
// the next one. The class itself is not wrapped and gains no property. Each
// method starts by asking whether the version has a successor, so whatever holds
// the method, however it was bound or decorated, reaches the newest code.
// A class that gets no version is remounted.

// describeClasses runs last, since a description shares nodes with its class.
func (u *unit) describeClasses() {
	if !strings.Contains(u.in.Text, "extends") && !strings.Contains(u.in.Text, "Class") && !strings.Contains(u.in.Text, "create-react-class") {
		return
	}
	found := false
	w := walker{block: func(stmts []js_ast.Stmt) []js_ast.Stmt {
		var versions []js_ast.Decl
		for _, stmt := range stmts {
			u.eachClass(stmt, stmts, func(version ast.Ref) {
				versions = append(versions, js_ast.Decl{Binding: js_ast.Binding{Loc: stmt.Loc, Data: &js_ast.BIdentifier{Ref: version}}})
			})
		}
		if versions == nil {
			return stmts
		}
		found = true
		return slices.Insert(stmts, 0, js_ast.Stmt{Loc: stmts[0].Loc, Data: &js_ast.SLocal{Kind: js_ast.LocalLet, Decls: versions}})
	}}
	if u.body = w.statements(u.body); found {
		u.body = append(u.body, statement(u.call(u.body[len(u.body)-1].Loc, "settleClasses")))
	}
}

// eachClass describes the classes that a statement makes once each time its block runs.
func (u *unit) eachClass(stmt js_ast.Stmt, block []js_ast.Stmt, described func(version ast.Ref)) {
	var visit func(*js_ast.Expr)
	visit = func(expr *js_ast.Expr) {
		switch e := expr.Data.(type) {
		case *js_ast.EClass:
			u.describeNative(&e.Class, block, described)
		case *js_ast.EIndex: // as named writes it
			if object, ok := e.Target.Data.(*js_ast.EObject); ok && len(object.Properties) == 1 {
				visit(&object.Properties[0].ValueOrNil)
			}
		case *js_ast.EBinary:
			visit(&e.Left)
			visit(&e.Right)
		case *js_ast.ECall:
			for i := range e.Args {
				visit(&e.Args[i])
			}
			if spec := u.classSpec(e); spec != nil {
				u.describeSpec(expr, spec, described)
			}
		}
	}
	switch s := stmt.Data.(type) {
	case *js_ast.SClass:
		u.describeNative(&s.Class, block, described)
	case *js_ast.SLocal:
		for i := range s.Decls {
			visit(&s.Decls[i].ValueOrNil)
		}
	case *js_ast.SReturn:
		visit(&s.ValueOrNil)
	case *js_ast.SExpr:
		visit(&s.Value)
	}
}

// classSpec returns the argument of a call of create-react-class.
func (u *unit) classSpec(call *js_ast.ECall) *js_ast.EObject {
	name := u.calleeName(call.Target)
	from, isImported := u.imported[refOf(call.Target)]
	isFactory := name == "createReactClass" || name == "createClass" || isImported && u.record.Imports[from.index].Specifier == "create-react-class"
	if !isFactory || len(call.Args) != 1 {
		return nil
	}
	spec, _ := call.Args[0].Data.(*js_ast.EObject)
	return spec
}

// hasPlainKeys rules out private members, computed names and spreads.
func hasPlainKeys(properties []js_ast.Property) bool {
	return !slices.ContainsFunc(properties, func(p js_ast.Property) bool {
		_, isText := literalText(p.Key)
		return !isText && p.ClassStaticBlock == nil
	})
}

func (u *unit) mayBeClassComponent(class *js_ast.Class) bool {
	base := class.ExtendsOrNil
	if ref := refOf(base); base.Data == nil || ref != ast.InvalidRef && u.symbol(ref).Kind == ast.SymbolUnbound {
		return false
	}
	return u.usesReact() || u.in.Syntax == TSX || strings.HasSuffix(u.in.File, ".jsx") || slices.ContainsFunc(class.Properties, func(p js_ast.Property) bool {
		key, _ := literalText(p.Key)
		return key == "render" || key == "state"
	})
}

func (u *unit) describeNative(class *js_ast.Class, block []js_ast.Stmt, described func(ast.Ref)) {
	if !u.mayBeClassComponent(class) || !hasPlainKeys(class.Properties) {
		return
	}
	d := u.newDescription(class.BodyLoc)
	for i := range class.Properties {
		p := &class.Properties[i]
		key, _ := literalText(p.Key)
		method, _ := p.ValueOrNil.Data.(*js_ast.EFunction)
		switch {
		case p.ClassStaticBlock != nil: // which is how TypeScript may write a static field
			for _, stmt := range p.ClassStaticBlock.Block.Stmts {
				if s, ok := stmt.Data.(*js_ast.SExpr); ok {
					if name, value := storeOnThis(s.Value); value != nil {
						d.takeStatic(name, value, false)
					}
				}
			}
		case p.Flags.Has(js_ast.PropertyIsStatic):
			if method != nil && p.Kind == js_ast.PropertyMethod {
				d.takeParameters("static "+key, &method.Fn)
				d.forward("static "+key, &method.Fn)
			}
			d.takeStatic(key, &p.InitializerOrNil, true)
		case method == nil:
			if !d.takeField(key, &p.InitializerOrNil, nil) {
				d.construction = append(d.construction, statement(p.Key), statement(orUndefined(p.InitializerOrNil)))
			}
		case key == "constructor":
			d.takeConstructor(&method.Fn)
		default:
			d.takeMethod(p.Kind, key, method)
		}
	}
	// A decorator may leave something of its own on each instance.
	for _, stmt := range block {
		if s, ok := stmt.Data.(*js_ast.SExpr); ok {
			if call, ok := s.Value.Data.(*js_ast.ECall); ok && strings.HasPrefix(u.calleeName(call.Target), "__decorate") && len(call.Args) > 0 {
				d.decorators = append(d.decorators, statement(js_ast.Expr{Data: &js_ast.EArray{Items: call.Args}}))
			}
		}
	}
	// As the first member, it sees the methods before any decorator does.
	adopt := statement(d.adopt(js_ast.Expr{Loc: d.loc, Data: js_ast.EThisShared}))
	first := &js_ast.ClassStaticBlock{Loc: d.loc, Block: js_ast.SBlock{Stmts: []js_ast.Stmt{adopt}}}
	class.Properties = slices.Insert(class.Properties, 0, js_ast.Property{Loc: d.loc, Kind: js_ast.PropertyClassStaticBlock, ClassStaticBlock: first})
	described(d.version)
}

// staticSpecKeys are the parts of a spec that end up on the class, not on its instances.
var staticSpecKeys = []string{"displayName", "statics", "propTypes", "contextTypes", "childContextTypes", "getDefaultProps"}

func (u *unit) describeSpec(call *js_ast.Expr, spec *js_ast.EObject, described func(ast.Ref)) {
	if !hasPlainKeys(spec.Properties) {
		return
	}
	d := u.newDescription(call.Loc)
	for _, p := range spec.Properties {
		key, _ := literalText(p.Key)
		method, _ := p.ValueOrNil.Data.(*js_ast.EFunction)
		switch {
		case slices.Contains(staticSpecKeys, key):
		case method == nil:
			d.construction = append(d.construction, statement(p.Key), statement(p.ValueOrNil))
		case key == "getInitialState":
			if result := arrowResult(js_ast.Expr{Data: &js_ast.EArrow{Body: method.Fn.Body}}); result == nil || !d.takeState(js_ast.Expr{Loc: p.Loc, Data: result}, nil) {
				d.construction = append(d.construction, statement(p.ValueOrNil))
			}
		default:
			d.takeMethod(p.Kind, key, method)
		}
	}
	*call = d.adopt(*call)
	described(d.version)
}
