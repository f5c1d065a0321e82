package compiler

import (
	"hash/fnv"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/ije/esbuild-internal/ast"
	"github.com/ije/esbuild-internal/js_ast"
	"github.com/ije/esbuild-internal/logger"
)

// No reading of one file can tell who holds its functions. So those that an edit may
// not reach say when they start, and client/react/outdated.ts acts on a replaced one.

// announceCalls starts each top-level function component with context.runs(name).
func (u *unit) announceCalls() {
	if !u.record.Components {
		return
	}
	announce := func(ref ast.Ref, body *js_ast.FnBody) {
		if name, ok := u.candidateName(ref); ok && body != nil {
			u.startWith(body, "runs", name)
		}
	}
	for _, stmt := range u.body {
		switch s := stmt.Data.(type) {
		case *js_ast.SFunction:
			announce(s.Fn.Name.Ref, &s.Fn.Body)
		case *js_ast.SLocal:
			for _, decl := range s.Decls {
				if binding, ok := decl.Binding.Data.(*js_ast.BIdentifier); ok {
					announce(binding.Ref, bodyOf(u.valueOf(binding.Ref, decl)))
				}
			}
		}
	}
}

func bodyOf(function js_ast.E) *js_ast.FnBody {
	switch e := function.(type) {
	case *js_ast.EArrow:
		return &e.Body
	case *js_ast.EFunction:
		return &e.Fn.Body
	}
	return nil
}

func (u *unit) startWith(body *js_ast.FnBody, method, argument string) {
	body.Block.Stmts = slices.Insert(body.Block.Stmts, 0, statement(u.call(body.Loc, method, literal(body.Loc, argument))))
}

// announceClosures starts each closure that may outlive its render with context.resumes(hash),
// and lists the hashes in context.closures. A hash covers all of the file that the closure reaches.
// It runs before describeClasses and signFunctions, whose calls are no part of that.
func (u *unit) announceClosures() {
	// A function that is sent to a worker as text has no context there.
	if !u.usesReact() || strings.Contains(u.in.Text, "Worker") {
		return
	}
	given := u.givenAway()
	if len(given) == 0 {
		return
	}
	c := closures{unit: u, known: definitions{}, declared: map[ast.Ref]*js_ast.FnBody{}, parts: map[js_ast.E]part{}, hashes: map[*js_ast.FnBody]string{}}
	(&walker{block: c.define}).statements(u.body)
	for _, value := range given {
		c.find(value, 0)
	}
	if len(c.hashes) == 0 {
		return
	}
	for body, hash := range c.hashes {
		u.startWith(body, "resumes", hash)
	}
	loc := u.body[len(u.body)-1].Loc
	u.body = append(u.body, statement(u.call(loc, "closures", literal(loc, strings.Join(slices.Sorted(maps.Values(c.hashes)), " ")))))
}

// givenAway returns the values that are handed to code which may keep them. Classes have rules of their own.
func (u *unit) givenAway() (given []js_ast.Expr) {
	depth, hasClass := 0, false
	w := walker{
		enterFunction: func() { depth++ },
		leaveFunction: func(*js_ast.FnBody) { depth-- },
		extends:       func(js_ast.Expr) { hasClass = true },
		before: func(expr *js_ast.Expr) {
			operands := u.keptBy(*expr)
			if call, ok := expr.Data.(*js_ast.ECall); ok && depth > 0 && operands == nil && u.mayKeepArguments(call) {
				operands = call.Args
			}
			if _, isStore := expr.Data.(*js_ast.EBinary); depth > 0 || !isStore { // Form.Field = … is a component
				given = append(given, operands...)
			}
		},
	}
	for _, stmt := range u.body {
		before := len(given)
		if w.statement(stmt); hasClass {
			given, hasClass = given[:before], false
		}
	}
	return given
}

// mayKeepArguments is false for hooks and setters of state, whose functions React replaces or drops.
func (u *unit) mayKeepArguments(call *js_ast.ECall) bool {
	name := u.calleeName(call.Target)
	if isHookName(name) || u.makesElement(call) {
		return name == "useRef"
	}
	_, isVariable := call.Target.Data.(*js_ast.EIdentifier)
	isSetter := isVariable && strings.HasPrefix(name, "set") && len(call.Args) == 1 && isFunction(call.Args[0])
	return !isSetter && !slices.Contains(dropsCallback, name)
}

// closures hashes the functions that are given away.
type closures struct {
	*unit
	known definitions
	// declared has the bodies of function declarations, of which known has only copies.
	declared map[ast.Ref]*js_ast.FnBody
	parts    map[js_ast.E]part
	hashes   map[*js_ast.FnBody]string
}

// part is one definition: the hash of its own code, and the variables that it uses.
type part struct {
	hash  string
	outer []ast.Ref
}

// maxReach bounds the definitions that one hash follows. Beyond it, any edit to the file counts.
const maxReach = 64

func (c *closures) define(stmts []js_ast.Stmt) []js_ast.Stmt {
	c.unit.define(c.known, stmts)
	for _, stmt := range stmts {
		if s, ok := stmt.Data.(*js_ast.SFunction); ok {
			c.declared[c.follow(s.Fn.Name.Ref)] = &s.Fn.Body
		}
	}
	return stmts
}

// find hashes the functions that a value holds. hops counts the variables on the way, which ends a cycle.
func (c *closures) find(value js_ast.Expr, hops int) {
	switch e := value.Data.(type) {
	case *js_ast.EArrow, *js_ast.EFunction:
		c.hashes[bodyOf(e)] = c.hash(value)
	case *js_ast.EIdentifier:
		switch ref := c.follow(e.Ref); {
		case hops > 2 || isCapitalised(c.name(ref)):
		case c.declared[ref] != nil:
			c.hashes[c.declared[ref]] = c.hash(c.known[ref])
		default:
			c.find(c.known[ref], hops+1)
		}
	case *js_ast.EObject:
		for _, p := range e.Properties {
			c.find(p.ValueOrNil, hops)
		}
	case *js_ast.ECall:
		if len(e.Args) > 0 && c.calleeName(e.Target) == "useCallback" {
			c.find(e.Args[0], hops)
		}
	}
}

func (c *closures) hash(function js_ast.Expr) string {
	sum := fnv.New64a()
	reached := []js_ast.Expr{function}
	for i := 0; i < len(reached); i++ {
		if i == maxReach {
			return c.hashText(logger.Loc{}, logger.Loc{Start: int32(len(c.in.Text))})
		}
		own, ok := c.parts[reached[i].Data]
		if !ok {
			code := []js_ast.Stmt{statement(reached[i])}
			own = part{c.hashCode(code), c.factsOf(code).outer}
			c.parts[reached[i].Data] = own
		}
		sum.Write([]byte(own.hash))
		for _, ref := range own.outer {
			if value, ok := c.known[ref]; ok && !c.isSwappable(ref, value) && !slices.Contains(reached, value) {
				reached = append(reached, value)
			}
		}
	}
	return strconv.FormatUint(sum.Sum64(), 36)
}
