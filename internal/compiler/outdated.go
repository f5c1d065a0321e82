package compiler

import (
	"slices"
	"strings"

	"github.com/ije/esbuild-internal/ast"
	"github.com/ije/esbuild-internal/js_ast"
)

// No reading of one file can tell who holds its functions. So those that an edit may
// not reach say when they start, and client/react/outdated.ts acts on a replaced one.

// announceStarts runs before describeClasses and signFunctions, whose calls are no part of a closure's hash.
func (u *unit) announceStarts() {
	if !u.usesReact() {
		return
	}
	if given, quoted := u.handouts(); !u.runsFunctionElsewhere(quoted) {
		u.announceClosures(given)
		u.announceComponents()
	}
}

// runsFunctionElsewhere reports whether a function may be run from its text, in a worker or an inline script, where it has no context.
func (u *unit) runsFunctionElsewhere(quoted []js_ast.Expr) bool {
	declared := definitions{}
	if len(quoted) > 0 {
		u.define(declared, u.body)
	}
	return u.mentionsWorker() || slices.ContainsFunc(quoted, func(value js_ast.Expr) bool {
		ref := refOf(value)
		return isFunction(value) || ref != ast.InvalidRef && isFunction(declared[u.follow(ref)])
	})
}

// mentionsWorker is the sign that a file may send a function to a worker as text.
func (u *unit) mentionsWorker() bool { return strings.Contains(u.in.Text, "Worker") }

// announceComponents starts each top-level function component with context.runs(name).
func (u *unit) announceComponents() {
	for _, stmt := range u.body {
		switch s := stmt.Data.(type) {
		case *js_ast.SFunction:
			if name, ok := u.candidateName(s.Fn.Name.Ref); ok {
				u.startWith(&s.Fn.Body, "runs", name)
			}
		case *js_ast.SLocal:
			for _, decl := range s.Decls {
				if binding, ok := decl.Binding.Data.(*js_ast.BIdentifier); ok {
					if name, ok := u.candidateName(binding.Ref); ok {
						u.announceComponent(u.valueOf(binding.Ref, decl), name)
					}
				}
			}
		}
	}
}

func (u *unit) announceComponent(value js_ast.E, name string) {
	if body := bodyOf(value); body != nil {
		u.startWith(body, "runs", name)
	} else if call, ok := value.(*js_ast.ECall); ok && len(call.Args) > 0 {
		switch u.calleeName(call.Target) {
		case "memo", "forwardRef":
			u.announceComponent(call.Args[0].Data, name+"/0")
		case "register": // as registerArguments has written it
			if u.rootOf(call.Target) == u.context {
				u.announceComponent(call.Args[0].Data, name)
			}
		}
	}
}

func (u *unit) startWith(body *js_ast.FnBody, method, argument string) {
	prepend(body, statement(u.call(body.Loc, method, literal(body.Loc, argument))))
}
