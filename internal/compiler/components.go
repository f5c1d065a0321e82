package compiler

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ije/esbuild-internal/ast"
	"github.com/ije/esbuild-internal/js_ast"
)

// instrumentComponents adds the calls that React Fast Refresh works from: a
// name for each top-level value that may be a component, which pairs it with
// its next version, and a signature for each function that calls hooks.
func (u *unit) instrumentComponents() {
	body := make([]js_ast.Stmt, 0, len(u.body)+4)
	if hasDirective(u.in.Text, "@refresh reset") && len(u.body) > 0 {
		body = append(body, statement(u.call(u.body[0].Loc, "resetOnRefresh")))
	}
	found := false
	for _, stmt := range u.body {
		body = append(body, stmt)
		u.eachCandidate(stmt, func(ref ast.Ref, name string) {
			body = append(body, statement(u.call(stmt.Loc, "register", identifier(stmt.Loc, ref), literal(stmt.Loc, name))))
			found = true
		})
		u.keepContexts(stmt)
		u.registerAssigned(stmt)
	}
	u.body = body
	u.record.Components = found && len(u.record.Exports) > 0 && u.usesReact() && !u.comparesTypes && !u.mountsRoot()
	u.describeWrites()
	u.announceStarts()
	u.markInspected()
	u.signFunctions()
}

// keepContexts lets a top-level createContext give the same context on each run.
func (u *unit) keepContexts(stmt js_ast.Stmt) {
	local, ok := stmt.Data.(*js_ast.SLocal)
	if !ok {
		return
	}
	for i, decl := range local.Decls {
		binding, isName := decl.Binding.Data.(*js_ast.BIdentifier)
		call, isCall := decl.ValueOrNil.Data.(*js_ast.ECall)
		if isName && isCall && u.calleeName(call.Target) == "createContext" {
			loc := decl.ValueOrNil.Loc
			local.Decls[i].ValueOrNil = u.call(loc, "keepContext", decl.ValueOrNil, literal(loc, u.name(binding.Ref)))
		}
	}
}

// registerAssigned names the parts of a compound component: Form.Field = …, or { Field: … } in Form's value.
func (u *unit) registerAssigned(stmt js_ast.Stmt) {
	switch s := stmt.Data.(type) {
	case *js_ast.SExpr:
		if assign, ok := s.Value.Data.(*js_ast.EBinary); ok && assign.Op == js_ast.BinOpAssign {
			if member, ok := assign.Left.Data.(*js_ast.EDot); ok && isCapitalised(member.Name) && mayBeComponent(assign.Right.Data) {
				u.registerPart(&assign.Right, assign.Right, u.calleeName(member.Target)+"."+member.Name)
			}
		}
	case *js_ast.SLocal:
		for _, decl := range s.Decls {
			if binding, ok := decl.Binding.Data.(*js_ast.BIdentifier); ok && (binding.Ref == u.defaultRef || isCapitalised(u.name(binding.Ref))) {
				u.registerProperties(decl.ValueOrNil, u.name(binding.Ref))
			}
		}
	}
}

func (u *unit) registerProperties(value js_ast.Expr, owner string) {
	switch e := value.Data.(type) {
	case *js_ast.ECall:
		if len(e.Args) == 2 && u.calleeName(e.Target) == "assign" {
			u.registerProperties(e.Args[1], owner)
		}
	case *js_ast.EObject:
		for i := range e.Properties {
			p := &e.Properties[i]
			if key, _ := literalText(p.Key); isCapitalised(key) && p.Kind == js_ast.PropertyField && mayBeComponent(p.ValueOrNil.Data) {
				part := p.ValueOrNil
				if isAnonymous(part.Data) {
					part = named(key, part)
				}
				u.registerPart(&p.ValueOrNil, part, owner+"."+key)
			}
		}
	}
}

func (u *unit) registerPart(place *js_ast.Expr, part js_ast.Expr, name string) {
	if u.usesReact() {
		*place = u.call(place.Loc, "register", part, literal(place.Loc, u.registerArguments(part.Data, name)))
	}
}

// hasDirective reports whether a comment holds the directive.
func hasDirective(text, directive string) bool {
	for {
		before, after, found := strings.Cut(text, directive)
		if !found {
			return false
		}
		if before = strings.TrimRight(before, " \t"); strings.HasSuffix(before, "//") || strings.HasSuffix(before, "*") {
			return true
		}
		text = after
	}
}

func isCapitalised(name string) bool {
	first, _ := utf8.DecodeRuneInString(name)
	return unicode.IsUpper(first)
}

// candidateName returns the name that a top-level variable is registered with, and whether it may be a component.
func (u *unit) candidateName(ref ast.Ref) (string, bool) {
	if ref == u.defaultRef {
		return "default", u.usesReact()
	}
	return u.name(ref), isCapitalised(u.name(ref))
}

// valueOf returns a declaration's value as it was written.
func (u *unit) valueOf(ref ast.Ref, decl js_ast.Decl) js_ast.E {
	if ref == u.defaultRef {
		return u.defaultValue
	}
	return decl.ValueOrNil.Data
}

func (u *unit) eachCandidate(stmt js_ast.Stmt, visit func(ref ast.Ref, name string)) {
	switch s := stmt.Data.(type) {
	case *js_ast.SFunction:
		if name, ok := u.candidateName(s.Fn.Name.Ref); ok {
			visit(s.Fn.Name.Ref, name)
		}
	case *js_ast.SClass:
		if name, ok := u.candidateName(s.Class.Name.Ref); ok && s.Class.ExtendsOrNil.Data != nil {
			visit(s.Class.Name.Ref, name)
		}
	case *js_ast.SLocal:
		for _, decl := range s.Decls {
			binding, ok := decl.Binding.Data.(*js_ast.BIdentifier)
			if !ok {
				continue
			}
			value := u.valueOf(binding.Ref, decl)
			if name, ok := u.candidateName(binding.Ref); ok && mayBeComponent(value) {
				visit(binding.Ref, u.registerArguments(value, name))
			}
		}
	}
}

func mayBeComponent(value js_ast.E) bool {
	switch e := value.(type) {
	case *js_ast.EArrow, *js_ast.EFunction, *js_ast.EClass, *js_ast.ECall:
		return true
	case *js_ast.ETemplate:
		return e.TagOrNil.Data != nil
	}
	return false
}

// registerArguments names the components written inside a call such as
// memo(forwardRef(() => ...)), and returns the name for the call's own result.
func (u *unit) registerArguments(value js_ast.E, name string) string {
	compileEagerly(value)
	call, ok := value.(*js_ast.ECall)
	if !ok {
		return name
	}
	if u.calleeName(call.Target) == "lazy" && len(call.Args) > 0 {
		// React never calls a loader twice, so another loader is another component.
		return name + "#" + u.hashText(call.Args[0].Loc, call.CloseParenLoc)
	}
	for i, arg := range call.Args {
		if mayBeComponent(arg.Data) {
			inner := u.registerArguments(arg.Data, name+"/"+strconv.Itoa(i))
			call.Args[i] = u.call(arg.Loc, "register", arg, literal(arg.Loc, inner))
		}
	}
	return name
}

func (u *unit) usesReact() bool {
	return slices.ContainsFunc(u.record.Imports, func(imp Import) bool {
		return imp.Specifier == "react" || strings.HasSuffix(imp.Specifier, "/jsx-runtime") || strings.HasSuffix(imp.Specifier, "/jsx-dev-runtime")
	})
}

// mountsRoot reports whether running the module starts an app. Such a module is
// no boundary, since running it again would start a second one.
func (u *unit) mountsRoot() bool {
	isRenderer := func(imp Import) bool { return imp.Specifier == "react-dom" || imp.Specifier == "react-dom/client" }
	if !slices.ContainsFunc(u.record.Imports, isRenderer) {
		return false
	}
	depth, mounts := 0, false
	w := walker{
		enterFunction: func() { depth++ },
		leaveFunction: func(*js_ast.FnBody) { depth-- },
		before: func(expr *js_ast.Expr) {
			if call, ok := expr.Data.(*js_ast.ECall); ok && depth == 0 {
				mounts = mounts || slices.Contains([]string{"createRoot", "hydrateRoot", "render", "hydrate"}, u.calleeName(call.Target))
			}
		},
	}
	w.statements(u.body)
	return mounts
}
