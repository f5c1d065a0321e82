package compiler

import (
	"slices"
	"strings"

	"github.com/ije/esbuild-internal/ast"
	"github.com/ije/esbuild-internal/js_ast"
	"github.com/ije/esbuild-internal/logger"
)

// description gathers the Description of client/react/classes/version.ts.
type description struct {
	*unit
	loc     logger.Loc
	version ast.Ref
	// declared holds the top-level variables, once topLevel has been asked.
	declared definitions

	construction, decorators []js_ast.Stmt
	// lasting is the code that a patch does not reach; see class_closures.go.
	lasting                 []js_ast.Expr
	locals                  []ast.Ref
	members, fields, state  []js_ast.Property
	hasState, inConstructor bool
}

func (u *unit) newDescription(loc logger.Loc) *description {
	return &description{unit: u, loc: loc, version: u.newSymbol("version")}
}

func (d *description) entry(key string, value js_ast.Expr) js_ast.Property {
	return js_ast.Property{Loc: d.loc, Key: literal(d.loc, key), ValueOrNil: value}
}

func (d *description) object(entries ...js_ast.Property) js_ast.Expr {
	return js_ast.Expr{Loc: d.loc, Data: &js_ast.EObject{Properties: entries, IsSingleLine: true}}
}

func (d *description) list(items ...js_ast.Expr) js_ast.Expr {
	return js_ast.Expr{Loc: d.loc, Data: &js_ast.EArray{Items: items, IsSingleLine: true}}
}

func (d *description) reference(ref ast.Ref) js_ast.Expr {
	if d.symbol(ref).NamespaceAlias != nil {
		return js_ast.Expr{Loc: d.loc, Data: &js_ast.EImportIdentifier{Ref: ref}}
	}
	return identifier(d.loc, ref)
}

// code writes a Code: the hash of some statements, the members that they use, and a reader of their outer variables.
func (d *description) code(stmts []js_ast.Stmt, locals []ast.Ref, more ...js_ast.Expr) js_ast.Expr {
	facts := d.factsOf(stmts)
	var uses, reads []js_ast.Expr
	for _, name := range facts.members {
		uses = append(uses, literal(d.loc, name))
	}
	stmts, helpers := d.withHelpers(stmts, facts)
	if len(helpers) > 0 {
		facts = d.factsOf(stmts)
	}
	for _, ref := range facts.outer {
		switch symbol := d.symbol(ref); {
		case slices.Contains(locals, ref), slices.Contains(helpers, ref) && !slices.Contains(facts.values, ref):
		case symbol.NamespaceAlias == nil && symbol.Flags.Has(ast.CouldPotentiallyBeMutated): // old closures would go on using the old variable
			facts.isOpaque = true
		default:
			reads = append(reads, d.reference(ref))
		}
	}
	reader := js_ast.Expr{Loc: d.loc, Data: js_ast.ENullShared}
	if !facts.isOpaque {
		reader = functionOf(d.loc, nil, d.list(reads...))
	}
	return d.list(append([]js_ast.Expr{literal(d.loc, d.hashCode(stmts)), d.list(uses...), reader}, more...)...)
}

func (d *description) topLevel() definitions {
	if d.declared == nil {
		d.declared = definitions{}
		d.define(d.declared, d.body)
	}
	return d.declared
}

// withHelpers adds the top-level functions that some code calls. Each run of the module makes
// them anew, so they are compared by their code, as long as nothing depends on their identity.
func (d *description) withHelpers(stmts []js_ast.Stmt, facts codeFacts) (all []js_ast.Stmt, helpers []ast.Ref) {
	all = slices.Clip(stmts)
	for open := []codeFacts{facts}; len(open) > 0; open = open[1:] {
		for _, ref := range open[0].outer {
			helper := d.topLevel()[ref]
			if isFunction(helper) && !slices.Contains(open[0].values, ref) && !slices.Contains(helpers, ref) && !d.symbol(ref).Flags.Has(ast.CouldPotentiallyBeMutated) {
				all, helpers = append(all, statement(helper)), append(helpers, ref)
				open = append(open, d.factsOf(all[len(all)-1:]))
			}
		}
	}
	return all, helpers
}

// takeStatic makes a static arrow function follow the edits of its class, as an instance's does.
func (d *description) takeStatic(key string, value *js_ast.Expr, isField bool) {
	if _, isArrow := value.Data.(*js_ast.EArrow); !isArrow || isCapitalised(key) { // a component is React's to swap
		return
	}
	if isField {
		*value = named(key, *value)
	}
	*value = methodCall(identifier(value.Loc, d.version), "staticField", literal(value.Loc, "static "+key), *value)
}

func (d *description) takeMember(key string, function js_ast.Expr) {
	stmts := []js_ast.Stmt{statement(function)}
	d.members = append(d.members, d.entry(key, d.code(stmts, nil)))
	d.takeLasting(key, function)
}

func (d *description) takeMethod(kind js_ast.PropertyKind, key string, method *js_ast.EFunction) {
	function := js_ast.Expr{Loc: d.loc, Data: method}
	switch kind {
	case js_ast.PropertyGetter:
		d.takeMember("get "+key, function)
	case js_ast.PropertySetter:
		d.takeMember("set "+key, function)
	default:
		d.takeMember(key, function)
		d.takeParameters(key, &method.Fn)
		d.forward(key, &method.Fn)
	}
}

// forward starts a method with: if (version.next) return version.call(key, this, arguments).
func (d *description) forward(key string, fn *js_ast.Fn) {
	loc := fn.Body.Loc
	version := identifier(loc, d.version)
	result := methodCall(version, "call", literal(loc, key), js_ast.Expr{Loc: loc, Data: js_ast.EThisShared}, identifier(loc, fn.ArgumentsRef))
	if fn.IsGenerator {
		result = js_ast.Expr{Loc: loc, Data: &js_ast.EYield{ValueOrNil: result, IsStar: true}}
	}
	test := "next"
	if strings.HasPrefix(key, "static ") { // it belongs to no instance, so it follows its class through a remount too
		test = "hasNewerStatics"
	}
	check := js_ast.Stmt{Loc: loc, Data: &js_ast.SIf{
		Test: js_ast.Expr{Loc: loc, Data: &js_ast.EDot{Target: version, Name: test, NameLoc: loc}},
		Yes:  js_ast.Stmt{Loc: loc, Data: &js_ast.SReturn{ValueOrNil: result}},
	}}
	prepend(&fn.Body, check)
}

// takeConstructor treats this.key = value as a field, which is also how TypeScript may write one.
func (d *description) takeConstructor(fn *js_ast.Fn) {
	d.inConstructor = true
	defer func() { d.inConstructor = false }()
	whole := []js_ast.Stmt{statement(js_ast.Expr{Data: &js_ast.EFunction{Fn: *fn}})}
	d.locals = append(d.locals, d.factsOf(whole).locals...)
	if len(fn.Args) > 0 {
		d.construction = append(d.construction, statement(functionOf(d.loc, fn.Args, js_ast.Expr{})))
	}
	for _, stmt := range fn.Body.Block.Stmts {
		if s, ok := stmt.Data.(*js_ast.SExpr); ok {
			if key, value := storeOnThis(s.Value); value != nil && d.takeField(key, value, fn.Args) || len(fn.Args) == 0 && isImplicitSuper(s.Value) {
				continue
			}
		}
		d.construction = append(d.construction, stmt)
	}
}

func isImplicitSuper(expr js_ast.Expr) bool {
	call, ok := expr.Data.(*js_ast.ECall)
	if !ok || len(call.Args) != 1 {
		return false
	}
	_, isSuper := call.Target.Data.(*js_ast.ESuper)
	spread, isSpread := call.Args[0].Data.(*js_ast.ESpread)
	return isSuper && isSpread && refOf(spread.Value) != ast.InvalidRef
}

// standsAlone reports whether a value means the same in a function of its own with those parameters.
func (d *description) standsAlone(value js_ast.Expr, parameters []ast.Ref) bool {
	facts := d.factsOf([]js_ast.Stmt{statement(value)})
	return !facts.needsHome && !slices.ContainsFunc(facts.outer, func(ref ast.Ref) bool {
		return slices.Contains(d.locals, ref) && !slices.Contains(parameters, ref)
	})
}

// takeField takes the state or an arrow function, which can be made again without the constructor.
func (d *description) takeField(key string, value *js_ast.Expr, parameters []js_ast.Arg) bool {
	if key == "state" {
		return d.takeState(*value, parameters)
	}
	isTaken := slices.ContainsFunc(d.fields, func(p js_ast.Property) bool { name, _ := literalText(p.Key); return name == key })
	if _, isArrow := value.Data.(*js_ast.EArrow); !isArrow || isTaken || !d.standsAlone(*value, nil) {
		return false
	}
	d.takeMember(key, *value)
	arrow := *value
	if !d.inConstructor {
		arrow = named(key, arrow)
	}
	d.fields = append(d.fields, d.entry(key, functionOf(value.Loc, nil, arrow)))
	*value = methodCall(identifier(value.Loc, d.version), "field", literal(value.Loc, key), js_ast.Expr{Loc: value.Loc, Data: js_ast.EThisShared})
	return true
}

func (d *description) takeState(value js_ast.Expr, parameters []js_ast.Arg) bool {
	parameters = parameters[:min(1, len(parameters))]
	props := d.factsOf([]js_ast.Stmt{statement(functionOf(d.loc, parameters, js_ast.Expr{}))}).locals
	if d.hasState || value.Data == nil || !d.standsAlone(value, props) {
		return false
	}
	d.hasState = true
	object, ok := value.Data.(*js_ast.EObject)
	if !ok || !hasPlainKeys(object.Properties) || slices.ContainsFunc(object.Properties, func(p js_ast.Property) bool { return p.Kind != js_ast.PropertyField }) {
		d.state = append(d.state, d.entry("", d.code([]js_ast.Stmt{statement(value)}, props)))
		return true
	}
	for _, p := range object.Properties {
		key, _ := literalText(p.Key)
		d.state = append(d.state, d.entry(key, d.code([]js_ast.Stmt{statement(p.ValueOrNil)}, props, functionOf(p.Loc, parameters, p.ValueOrNil))))
	}
	return true
}

// adopt is (version = context.classVersion(description)).adopt(class).
func (d *description) adopt(class js_ast.Expr) js_ast.Expr {
	made := d.call(d.loc, "classVersion", d.object(
		d.entry("construction", d.code(d.construction, d.locals)),
		d.entry("lasting", d.list(d.lasting...)),
		d.entry("decorators", literal(d.loc, d.hashCode(d.decorators))),
		d.entry("members", d.object(d.members...)),
		d.entry("fields", d.object(d.fields...)),
		d.entry("state", d.object(d.state...)),
	))
	return methodCall(js_ast.Assign(identifier(d.loc, d.version), made), "adopt", class)
}
