package compiler

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"github.com/ije/esbuild-internal/ast"
	"github.com/ije/esbuild-internal/js_ast"
	"github.com/ije/esbuild-internal/logger"
)

// TransformList names the function that the loader adds to a script with
// components. It returns what client/hot/transforms.ts needs to set up the
// component transforms.
const TransformList = "__devserverTransforms"

// HasComponents reports whether a script defines anything that component transforms apply to.
func HasComponents(in Input) bool {
	tree := parseQuietly(in)
	if tree == nil {
		return false
	}
	u := newUnit(in, tree)
	u.liftImportsAndExports()
	return len(u.wrapComponents()) > 0
}

// transformComponents passes each component through the transforms, if the loader has listed any.
func (u *unit) transformComponents() {
	list, ok := u.tree.ModuleScope.Members[TransformList]
	if !ok {
		return
	}
	components, _ := json.Marshal(u.wrapComponents()) // strings and booleans
	var top logger.Loc
	listed := js_ast.Expr{Data: &js_ast.ECall{Target: identifier(top, list.Ref)}}
	u.body = slices.Insert(u.body, 0, statement(u.call(top, "setUpTransforms", listed, literal(top, string(components)))))
}

type componentFacts struct {
	DisplayName  string `json:"displayName,omitempty"`
	IsInFunction bool   `json:"isInFunction"`
}

type componentWrapper struct {
	*unit
	found map[string]componentFacts
	names map[js_ast.E]string // what each value is stored as
	depth int
}

func (u *unit) wrapComponents() map[string]componentFacts {
	c := componentWrapper{unit: u, found: map[string]componentFacts{}, names: map[js_ast.E]string{}}
	w := walker{
		stores: c.noteName, after: c.wrapExpression, block: c.wrapDeclarations,
		enterFunction: func() { c.depth++ },
		leaveFunction: func(*js_ast.FnBody) { c.depth-- },
	}
	u.body = w.statements(u.body)
	return c.found
}

func (c *componentWrapper) nameOf(ref ast.Ref) string {
	if ref == c.defaultRef {
		return "default"
	}
	return c.name(ref)
}

// noteName also gives a variable's name to a function inside the calls that make its value, as in memo(() => ...).
func (c *componentWrapper) noteName(target, value js_ast.Expr) {
	variable, ok := target.Data.(*js_ast.EIdentifier)
	if !ok {
		return
	}
	inner := value.Data
	if variable.Ref == c.defaultRef {
		inner = c.defaultValue
	}
	for {
		c.names[inner] = c.nameOf(variable.Ref)
		call, ok := inner.(*js_ast.ECall)
		if !ok || len(call.Args) == 0 || !slices.Contains([]string{"memo", "observer"}, c.calleeName(call.Target)) {
			return
		}
		inner = call.Args[0].Data
	}
}

func (c *componentWrapper) wrapExpression(expr *js_ast.Expr) {
	stored := c.names[expr.Data]
	name, isComponent := stored, false
	switch e := expr.Data.(type) {
	case *js_ast.EClass:
		if isComponent = isComponentClass(&e.Class); e.Class.Name != nil && stored == "" {
			name = c.name(e.Class.Name.Ref)
		}
	case *js_ast.EArrow:
		isComponent = c.isComponentFunction(stored, e.Body)
	case *js_ast.EFunction:
		if e.Fn.Name != nil && (stored == "" || stored == "default") {
			name = c.name(e.Fn.Name.Ref)
		}
		// A function that is stored nowhere may be a callback, or what forwardRef takes.
		isComponent = stored != "" && c.isComponentFunction(name, e.Fn.Body)
	case *js_ast.ECall:
		if isComponent = c.calleeName(e.Target) == "forwardRef"; isComponent || len(e.Args) == 0 {
			break
		}
		spec, ok := e.Args[0].Data.(*js_ast.EObject)
		isComponent = ok && slices.Contains(strings.Fields(c.in.FactoryMethods), c.dottedName(e.Target)) && propertyNamed(spec.Properties, "render") != nil
		if isComponent {
			if given := propertyNamed(spec.Properties, "displayName"); given != nil {
				name, _ = literalText(given.ValueOrNil)
			}
		}
	}
	if !isComponent {
		return
	}
	if stored != "" && isAnonymous(expr.Data) {
		*expr = named(stored, *expr)
	}
	*expr = c.wrapped(*expr, name)
}

// wrapDeclarations assigns to each declared component: to a class after it, and
// to a function, which is hoisted, at the start of its block.
func (c *componentWrapper) wrapDeclarations(stmts []js_ast.Stmt) []js_ast.Stmt {
	var hoisted, rest []js_ast.Stmt
	assign := func(loc logger.Loc, ref ast.Ref) js_ast.Stmt {
		return js_ast.AssignStmt(identifier(loc, ref), c.wrapped(identifier(loc, ref), c.nameOf(ref)))
	}
	for _, stmt := range stmts {
		rest = append(rest, stmt)
		switch s := stmt.Data.(type) {
		case *js_ast.SFunction:
			if c.isComponentFunction(c.nameOf(s.Fn.Name.Ref), s.Fn.Body) {
				hoisted = append(hoisted, assign(stmt.Loc, s.Fn.Name.Ref))
			}
		case *js_ast.SClass:
			if isComponentClass(&s.Class) {
				rest = append(rest, assign(stmt.Loc, s.Class.Name.Ref))
			}
		}
	}
	return append(hoisted, rest...)
}

func (c *componentWrapper) wrapped(value js_ast.Expr, name string) js_ast.Expr {
	facts, stem := componentFacts{IsInFunction: c.depth > 0}, "_component"
	if name != "" && name != "default" {
		facts.DisplayName, stem = name, name
	}
	id := stem
	for n := 2; ; n++ {
		if _, taken := c.found[id]; !taken {
			break
		}
		id = stem + "#" + strconv.Itoa(n)
	}
	c.found[id] = facts
	return c.call(value.Loc, "transform", value, literal(value.Loc, id))
}

func isComponentClass(class *js_ast.Class) bool {
	return class.ExtendsOrNil.Data != nil && propertyNamed(class.Properties, "render") != nil
}

func propertyNamed(properties []js_ast.Property, name string) *js_ast.Property {
	for i := range properties {
		if key, _ := literalText(properties[i].Key); key == name {
			return &properties[i]
		}
	}
	return nil
}

// isComponentFunction holds for a function that is named like a component, and makes an element or calls a hook.
func (c *componentWrapper) isComponentFunction(name string, body js_ast.FnBody) (found bool) {
	if name != "default" && !isCapitalised(name) {
		return false
	}
	depth := 0
	w := walker{
		enterFunction: func() { depth++ },
		leaveFunction: func(*js_ast.FnBody) { depth-- },
		before: func(expr *js_ast.Expr) {
			call, ok := expr.Data.(*js_ast.ECall)
			if !ok {
				return
			}
			callee, _, _ := strings.Cut(c.calleeName(call.Target), "$") // as renameGenerated leaves it
			makesElement := slices.Contains([]string{"jsx", "jsxs", "jsxDEV", "createElement"}, callee) && c.dottedName(call.Target) != "document.createElement"
			rest, isHook := strings.CutPrefix(callee, "use")
			// A default export has no name to go by, and may be a hook or a higher-order component.
			if name == "default" {
				found = found || makesElement && depth == 0
			} else {
				found = found || makesElement || isHook && isCapitalised(rest)
			}
		},
	}
	w.statements(body.Block.Stmts)
	return found
}

// dottedName is "a.b.c" for a.b.c.
func (u *unit) dottedName(expr js_ast.Expr) string {
	if member, ok := expr.Data.(*js_ast.EDot); ok {
		return u.dottedName(member.Target) + "." + member.Name
	}
	return u.calleeName(expr)
}
