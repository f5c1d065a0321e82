package compiler

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ije/esbuild-internal/ast"
	"github.com/ije/esbuild-internal/js_ast"
)

// React swaps a component only where it is the type of an element. This file
// finds its other uses, whose modules must run again when it is edited.

// uses follows imports through a module's variables and literals to where they are called.
type uses struct {
	*unit
	stored map[ast.Ref][]js_ast.Expr
	// called are sure to be called. passed are given to code that may call them.
	called, passed []js_ast.Expr
	// local are the calls of the module's own functions.
	local []*js_ast.ECall
	steps int
}

// maxSteps bounds the search for one value, which ends a cycle of variables.
const maxSteps = 100

// callsArgument gives, for functions that call an argument, which one.
var callsArgument = map[string]int{
	"map": 0, "flatMap": 0, "forEach": 0, "reduce": 0, "then": 0, "from": 1,
	"useMemo": 0, "useState": 0, "useCallback": 0, "forwardRef": 0,
}

// rendersArgument lists functions that use a component only as the type of an element.
var rendersArgument = []string{"memo", "styled", "hot", "motion", "use", "useContext", ""}

func (u *uses) note(expr js_ast.Expr) {
	switch e := expr.Data.(type) {
	case *js_ast.ECall:
		if u.makesElement(e) {
			u.noteProps(e)
			return
		}
		u.noteArguments(e)
		u.called = append(u.called, e.Target)
	case *js_ast.ENew:
		u.called = append(u.called, e.Target)
	case *js_ast.ETemplate:
		if e.TagOrNil.Data != nil {
			u.called = append(u.called, e.TagOrNil)
		}
	case *js_ast.EBinary:
		switch e.Op {
		case js_ast.BinOpStrictEq, js_ast.BinOpStrictNe, js_ast.BinOpLooseEq, js_ast.BinOpLooseNe:
			u.noteComparison(e.Left, e.Right)
			u.noteComparison(e.Right, e.Left)
		}
	}
}

func (u *uses) noteArguments(call *js_ast.ECall) {
	name := u.calleeName(call.Target)
	if list, ok := call.Target.Data.(*js_ast.EDot); ok && len(call.Args) == 1 && (name == "includes" || name == "indexOf") && u.calleeName(call.Args[0]) == "type" {
		u.steps = 0
		u.eachValue(js_ast.Expr{Data: &js_ast.EIndex{Target: list.Target}}, func(item js_ast.Expr) { u.noteComparison(call.Args[0], item) })
	}
	if i, ok := callsArgument[name]; ok && i < len(call.Args) {
		u.called = append(u.called, call.Args[i])
	} else if !slices.Contains(rendersArgument, name) && !strings.HasPrefix(name, "with") && !strings.HasPrefix(name, "__") {
		for _, arg := range call.Args {
			if mayHoldImport(arg) {
				u.passed = append(u.passed, arg)
			}
		}
	}
	if ref := refOf(call.Target); ref != ast.InvalidRef && len(call.Args) > 0 && u.symbol(ref).Kind != ast.SymbolUnbound && u.symbol(ref).NamespaceAlias == nil {
		u.local = append(u.local, call)
	}
}

// noteProps takes a prop to be called, unless its name says that it is a component.
func (u *uses) noteProps(element *js_ast.ECall) {
	if len(element.Args) < 2 {
		return
	}
	props, ok := element.Args[1].Data.(*js_ast.EObject)
	if _, isTag := element.Args[0].Data.(*js_ast.EString); !ok || isTag {
		return
	}
	for _, p := range props.Properties {
		if !mayHoldImport(p.ValueOrNil) {
			continue
		}
		key, _ := literalText(p.Key)
		lower := strings.ToLower(key)
		if key != "as" && !isCapitalised(key) && !strings.Contains(lower, "component") && !strings.HasSuffix(lower, "icon") {
			u.passed = append(u.passed, p.ValueOrNil)
		}
	}
}

func mayHoldImport(value js_ast.Expr) bool {
	switch value.Data.(type) {
	case *js_ast.EImportIdentifier, *js_ast.EIdentifier, *js_ast.EDot, *js_ast.EIndex, *js_ast.EObject, *js_ast.EArray, *js_ast.EIf, *js_ast.EBinary:
		return true
	}
	return false
}

func (u *uses) store(name, value js_ast.Expr) {
	if !mayHoldImport(value) {
		return
	}
	switch target := name.Data.(type) {
	case *js_ast.EString:
		switch key, _ := literalText(name); {
		case strings.HasPrefix(key, "render"):
			u.called = append(u.called, value)
		case key == "cell" || key == "formatter" || strings.HasSuffix(key, "Render") || strings.HasSuffix(key, "Renderer"):
			u.passed = append(u.passed, value)
		}
	case *js_ast.EIdentifier:
		if u.stored == nil {
			u.stored = map[ast.Ref][]js_ast.Expr{}
		}
		u.stored[u.follow(target.Ref)] = append(u.stored[u.follow(target.Ref)], value)
	case *js_ast.EObject:
		for _, p := range target.Properties {
			if key, ok := literalText(p.Key); ok {
				u.store(p.ValueOrNil, js_ast.Expr{Data: &js_ast.EDot{Target: value, Name: key}})
			}
		}
	}
}

// finish records the exports that are called, once the whole module has been seen.
func (u *uses) finish() {
	u.bindParameters()
	for _, callee := range u.called {
		u.steps = 0
		u.eachValue(callee, u.noteCalled)
	}
	// A doubt is worth running a module again only where that ends the update.
	for _, value := range u.passed {
		u.steps = 0
		u.eachValue(value, func(found js_ast.Expr) {
			if u.isImportedComponent(found) && u.exportsOnlyComponents() {
				u.noteCalled(found)
			}
		})
	}
}

// bindParameters stores the arguments of top-level functions in their parameters.
func (u *uses) bindParameters() {
	var declared definitions
	for _, call := range u.local {
		if !slices.ContainsFunc(call.Args, u.isImportedComponent) {
			continue
		}
		if declared == nil {
			declared = definitions{}
			u.define(declared, u.body)
		}
		var parameters []js_ast.Arg
		switch function := declared[u.follow(refOf(call.Target))].Data.(type) {
		case *js_ast.EArrow:
			parameters = function.Args
		case *js_ast.EFunction:
			parameters = function.Fn.Args
		}
		for i := range min(len(parameters), len(call.Args)) {
			u.store(js_ast.ConvertBindingToExpr(parameters[i].Binding, nil), call.Args[i])
		}
	}
}

func (u *unit) isImportedComponent(expr js_ast.Expr) bool {
	name := u.calleeName(expr)
	member, isMember := expr.Data.(*js_ast.EDot)
	if isMember {
		expr = member.Target
	}
	from, ok := u.imported[refOf(expr)]
	return ok && isMember == (from.name < 0) && isCapitalised(name) && name != strings.ToUpper(name)
}

func (u *unit) exportsOnlyComponents() bool {
	isOther := func(name string) bool { return name != "default" && !isCapitalised(name) }
	return len(u.record.Exports) > 0 && !slices.ContainsFunc(u.record.Exports, isOther) && u.usesReact() && !u.mountsRoot()
}

// eachValue visits what an expression may stand for.
func (u *uses) eachValue(expr js_ast.Expr, visit func(js_ast.Expr)) {
	switch e := expr.Data.(type) {
	case *js_ast.EIdentifier:
		values := u.stored[u.follow(e.Ref)]
		if values == nil {
			visit(expr)
		}
		for _, value := range values {
			if u.steps++; u.steps < maxSteps {
				u.eachValue(value, visit)
			}
		}
	case *js_ast.EIf:
		u.eachValue(e.Yes, visit)
		u.eachValue(e.No, visit)
	case *js_ast.EBinary:
		u.eachValue(e.Left, visit)
		u.eachValue(e.Right, visit)
	case *js_ast.EDot:
		if e.Name == "call" || e.Name == "apply" || e.Name == "bind" {
			u.eachValue(e.Target, visit)
		} else {
			u.eachValue(e.Target, func(owner js_ast.Expr) { u.eachMember(owner, e.Name, visit) })
		}
	case *js_ast.EIndex:
		key, _ := literalText(e.Index)
		u.eachValue(e.Target, func(owner js_ast.Expr) { u.eachMember(owner, key, visit) })
	default:
		visit(expr)
	}
}

// eachMember visits a property of a value, or all of them if the key is "".
func (u *uses) eachMember(owner js_ast.Expr, key string, visit func(js_ast.Expr)) {
	switch e := owner.Data.(type) {
	case *js_ast.EObject:
		for _, p := range e.Properties {
			if name, ok := literalText(p.Key); !ok || key == "" || name == key {
				u.eachValue(p.ValueOrNil, visit)
			}
		}
	case *js_ast.EArray:
		for _, item := range e.Items {
			if key == "" {
				u.eachValue(item, visit)
			}
		}
	case *js_ast.EImportIdentifier, *js_ast.EIdentifier:
		if _, ok := u.imported[refOf(owner)]; ok {
			visit(js_ast.Expr{Data: &js_ast.EDot{Target: owner, Name: cmp.Or(key, WholeModule)}})
		}
	}
}

func (u *uses) noteSwitches(stmts []js_ast.Stmt) []js_ast.Stmt {
	for _, stmt := range stmts {
		if s, ok := stmt.Data.(*js_ast.SSwitch); ok {
			for _, each := range s.Cases {
				u.noteComparison(s.Test, each.ValueOrNil)
			}
		}
	}
	return stmts
}

// noteComparison finds child.type === Tab. Its module is no boundary: the importers
// hold elements of the old Tab, which the new one does not equal.
func (u *unit) noteComparison(left, right js_ast.Expr) {
	if u.calleeName(left) != "type" {
		return
	}
	if refOf(right) == ast.InvalidRef {
		if u.isImportedComponent(right) { // through a namespace
			u.comparesTypes = true
			u.noteCalled(right)
		}
		return
	}
	if name := u.name(refOf(right)); isCapitalised(name) && name != strings.ToUpper(name) && u.symbol(refOf(right)).Kind != ast.SymbolUnbound {
		u.comparesTypes = true
		u.noteCalled(right)
	}
}

// noteCalled records the export that an expression names, if it names one.
func (u *unit) noteCalled(expr js_ast.Expr) {
	name := ""
	if member, ok := expr.Data.(*js_ast.EDot); ok {
		expr, name = member.Target, member.Name
	}
	from, ok := u.imported[refOf(expr)]
	if !ok {
		return
	}
	imp := &u.record.Imports[from.index]
	if from.name >= 0 { // a method of an export, such as a class's static one, counts as a call of it
		name = imp.Names[from.name].Text
	}
	if name != "" && !slices.Contains(imp.Called, name) {
		imp.Called = append(imp.Called, name)
	}
}
