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

// announceClosures starts each closure that may outlive its render with context.resumes(hash),
// and lists the hashes in context.closures. A hash covers all of the file that the closure reaches.
func (u *unit) announceClosures(given []js_ast.Expr) {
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

// handouts returns the values that are given to code which may keep them, and those that are
// turned into text. Classes have rules of their own for the first.
func (u *unit) handouts() (given, quoted []js_ast.Expr) {
	depth, hasClass := 0, false
	w := walker{
		enterFunction: func() { depth++ },
		leaveFunction: func(*js_ast.FnBody) { depth-- },
		extends:       func(js_ast.Expr) { hasClass = true },
		before: func(expr *js_ast.Expr) {
			switch e := expr.Data.(type) {
			case *js_ast.ECall:
				if depth > 0 && u.mayKeepArguments(e) {
					given = append(given, e.Args...)
				} else if depth == 0 {
					given = append(given, u.keptBy(*expr)...)
				}
			case *js_ast.ENew, *js_ast.EBinary:
				if depth > 0 { // at the top level, Form.Field = … is a component
					given = append(given, u.keptBy(*expr)...)
				}
			case *js_ast.EDot:
				if e.Name == "toString" {
					quoted = append(quoted, e.Target)
				}
			case *js_ast.ETemplate:
				for i := 0; i < len(e.Parts) && e.TagOrNil.Data == nil; i++ {
					quoted = append(quoted, e.Parts[i].Value)
				}
			}
		},
	}
	for _, stmt := range u.body {
		before := len(given)
		if w.statement(stmt); hasClass {
			given, hasClass = given[:before], false
		}
	}
	return given, quoted
}

// mayKeepArguments is false for hooks and setters of state, whose functions React replaces or drops.
func (u *unit) mayKeepArguments(call *js_ast.ECall) bool {
	name := u.calleeName(call.Target)
	if isHookName(name) || u.makesElement(call) {
		return false
	}
	_, isVariable := call.Target.Data.(*js_ast.EIdentifier)
	isSetter := isVariable && strings.HasPrefix(name, "set") && len(call.Args) == 1 && !slices.Contains(keepsCallback, name)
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
