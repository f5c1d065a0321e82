package compiler

import (
	"hash/crc32"
	"slices"
	"strconv"
	"strings"

	"github.com/ije/esbuild-internal/ast"
	"github.com/ije/esbuild-internal/js_ast"
	"github.com/ije/esbuild-internal/logger"
)

// A signature tells the refresh runtime whether the state of one version of a
// function fits the next. It lists the function's hook calls, separated by
// spaces, each as "hook:initial:variable": a hash of the initial value's text,
// and the first variable that takes the result. client/react/signatures.ts
// compares them.

// alwaysReset is the signature of a function whose state never carries over.
const alwaysReset = "!"

// initialArgument gives the argument that holds the initial state.
var initialArgument = map[string]int{"useState": 0, "useReducer": 1}

// builtInHooks call no other hooks, so there is nothing in them to follow.
var builtInHooks = []string{
	"useActionState", "useCallback", "useContext", "useDebugValue", "useDeferredValue", "useEffect",
	"useEffectEvent", "useId", "useImperativeHandle", "useInsertionEffect", "useLayoutEffect", "useMemo",
	"useOptimistic", "useReducer", "useRef", "useState", "useSyncExternalStore", "useTransition",
}

// hookUse is what one function does with hooks.
type hookUse struct {
	calls  []string
	custom []js_ast.Expr // the custom hooks that it calls and that are in scope beside it
	locals []ast.Ref

	callsLocalHook, definesHook bool
	asksForReset                bool
}

type signer struct {
	*unit
	open     []hookUse // the functions being visited, innermost last
	finished map[*js_ast.FnBody]hookUse
	storedAs map[js_ast.E]js_ast.Expr
	resets   []int32 // where the comments "// !" are
}

// signFunctions attaches a signature to every function that calls hooks.
func (u *unit) signFunctions() {
	s := signer{unit: u, open: make([]hookUse, 0, 4), finished: map[*js_ast.FnBody]hookUse{}, storedAs: map[js_ast.E]js_ast.Expr{}, resets: resetComments(u.in.Text)}
	w := walker{
		after: func(expr *js_ast.Expr) {
			s.noteHook(expr) // after its arguments, as at run time
			s.signExpression(expr)
		},
		block:         s.signDeclarations,
		enterFunction: func() { s.open = append(s.open, hookUse{}) },
		leaveFunction: s.leave,
		stores: func(name, value js_ast.Expr) {
			if _, isCall := value.Data.(*js_ast.ECall); isCall || isAnonymous(value.Data) {
				s.storedAs[value.Data] = name
			}
		},
		declares: func(ref ast.Ref) {
			if use := s.current(); use != nil {
				use.locals = append(use.locals, u.follow(ref))
			}
		},
	}
	u.body = s.signClasses(w.statements(u.body))
}

func (s *signer) current() *hookUse {
	if len(s.open) == 0 {
		return nil
	}
	return &s.open[len(s.open)-1]
}

func (s *signer) leave(body *js_ast.FnBody) {
	use := *s.current()
	s.open = s.open[:len(s.open)-1]
	use.asksForReset = s.resetsBetween(body.Loc, body.Block.CloseBraceLoc)
	if len(use.calls) > 0 || use.asksForReset {
		s.finished[body] = use
		if outer := s.current(); outer != nil {
			outer.definesHook = true
		}
	}
}

func (s *signer) resetsBetween(from, to logger.Loc) bool {
	return slices.ContainsFunc(s.resets, func(at int32) bool { return from.Start < at && at < to.Start })
}

// signClasses gives a signature to each class that has the comment "// !", after its declaration.
func (s *signer) signClasses(stmts []js_ast.Stmt) []js_ast.Stmt {
	for i := len(stmts) - 1; i >= 0 && len(s.resets) > 0; i-- {
		if declaration, ok := stmts[i].Data.(*js_ast.SClass); ok && s.resetsBetween(declaration.Class.BodyLoc, declaration.Class.CloseBraceLoc) {
			class := identifier(stmts[i].Loc, declaration.Class.Name.Ref)
			stmts = slices.Insert(stmts, i+1, statement(s.sign(class, hookUse{asksForReset: true})))
		}
	}
	return stmts
}

// resetComments finds each "// !" that ends a line.
func resetComments(text string) []int32 {
	var found []int32
	for at := 0; ; {
		i := strings.Index(text[at:], "// !")
		if i < 0 {
			return found
		}
		at += i + len("// !")
		if rest, _, _ := strings.Cut(text[at:], "\n"); strings.TrimSpace(rest) == "" {
			found = append(found, int32(at))
		}
	}
}

func isHookName(name string) bool {
	rest, ok := strings.CutPrefix(name, "use")
	return ok && rest != "" && (isCapitalised(rest) || '0' <= rest[0] && rest[0] <= '9')
}

func (s *signer) noteHook(expr *js_ast.Expr) {
	call, ok := expr.Data.(*js_ast.ECall)
	use := s.current()
	if !ok || use == nil {
		return
	}
	name := s.calleeName(call.Target)
	if !isHookName(name) {
		return
	}
	initial := ""
	if i, ok := initialArgument[name]; ok && i < len(call.Args) {
		initial = s.hashText(call.Args[i].Loc, call.CloseParenLoc)
	}
	use.calls = append(use.calls, name+":"+initial+":"+s.firstVariable(s.storedAs[call]))

	if root, ok := firstName(call.Target); ok && !slices.Contains(builtInHooks, name) {
		if slices.Contains(use.locals, s.follow(root)) {
			use.callsLocalHook = true
		} else {
			use.custom = append(use.custom, call.Target)
		}
	}
}

// hashText hashes a stretch of the source, less what a formatter changes.
func (u *unit) hashText(from, to logger.Loc) string {
	text := u.in.Text[from.Start:max(from.Start, to.Start)]
	if !strings.ContainsAny(text, "'\"`/") {
		text = strings.Join(strings.Fields(text), "")
	}
	text = strings.TrimRight(text, ", \t\r\n")
	return strconv.FormatUint(uint64(crc32.ChecksumIEEE([]byte(text))), 36)
}

func (s *signer) firstVariable(target js_ast.Expr) string {
	switch e := target.Data.(type) {
	case *js_ast.EIdentifier:
		return s.name(e.Ref)
	case *js_ast.EArray:
		for _, item := range e.Items {
			if name := s.firstVariable(item); name != "" {
				return name
			}
		}
	}
	return ""
}

// firstName returns the first name of a, a.b or a.b.c.
func firstName(expr js_ast.Expr) (ast.Ref, bool) {
	switch e := expr.Data.(type) {
	case *js_ast.EIdentifier:
		return e.Ref, true
	case *js_ast.EImportIdentifier:
		return e.Ref, true
	case *js_ast.EDot:
		return firstName(e.Target)
	}
	return ast.InvalidRef, false
}

func (s *signer) sign(function js_ast.Expr, use hookUse) js_ast.Expr {
	loc := function.Loc
	if use.asksForReset || use.callsLocalHook && use.definesHook { // a hook defined inside cannot be followed from outside
		return s.call(loc, "sign", function, literal(loc, alwaysReset))
	}
	args := []js_ast.Expr{function, literal(loc, strings.Join(use.calls, " "))}
	if len(use.custom) > 0 {
		list := js_ast.Expr{Loc: loc, Data: &js_ast.EArray{Items: use.custom, IsSingleLine: true}}
		body := js_ast.FnBody{Loc: loc, Block: js_ast.SBlock{Stmts: []js_ast.Stmt{{Loc: loc, Data: &js_ast.SReturn{ValueOrNil: list}}}}}
		args = append(args, js_ast.Expr{Loc: loc, Data: &js_ast.EArrow{Body: body, PreferExpr: true}})
	}
	return s.call(loc, "sign", args...)
}

func (s *signer) signExpression(expr *js_ast.Expr) {
	use, ok := s.finished[bodyOf(expr.Data)]
	if !ok {
		return
	}
	function := *expr
	switch name := s.storedAs[expr.Data]; target := name.Data.(type) { // as an argument, it would lose its name
	case *js_ast.EIdentifier:
		function = named(s.name(target.Ref), function)
	case *js_ast.EString:
		text, _ := literalText(name)
		function = named(text, function)
	}
	*expr = s.sign(function, use)
}

// signDeclarations signs a block's functions at its start, where they are hoisted to.
func (s *signer) signDeclarations(stmts []js_ast.Stmt) []js_ast.Stmt {
	var signed []js_ast.Stmt
	for _, stmt := range stmts {
		if declaration, ok := stmt.Data.(*js_ast.SFunction); ok {
			if use, ok := s.finished[&declaration.Fn.Body]; ok {
				signed = append(signed, statement(s.sign(identifier(stmt.Loc, declaration.Fn.Name.Ref), use)))
			}
		}
	}
	if signed == nil {
		return stmts
	}
	return append(signed, stmts...)
}
