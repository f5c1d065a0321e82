package compiler

import (
	"slices"
	"strings"

	"github.com/ije/esbuild-internal/ast"
	"github.com/ije/esbuild-internal/config"
	"github.com/ije/esbuild-internal/helpers"
	"github.com/ije/esbuild-internal/js_ast"
)

// Folding finds the value of a module that is little more than a literal, as
// most config files are, which spares starting Node. It knows a small part of
// JavaScript, in which nothing is ever assigned to, and gives up on all else.
//
// A folded value is nil (undefined), Null, a bool, a float64, a string, a []any,
// a Regexp, an *Object, a Function, or whatever a Function of the caller's returns.
type (
	// Null is JavaScript's null.
	Null struct{}
	// Regexp is a regular expression literal.
	Regexp struct{ Source, Flags string }
	// Function is a function, or a constructor. It calls GiveUp where it is not sure of its result.
	Function func(args ...any) any
)

// Object is a plain object, with its keys in order.
type Object struct {
	Keys   []string
	Values []any
	// Partial is set when it has more keys than these, as a module does.
	Partial bool
}

// Get returns the value of one of the object's own keys.
func (o *Object) Get(key string) (any, bool) {
	if i := slices.Index(o.Keys, key); i >= 0 {
		return o.Values[i], true
	}
	return nil, false
}

// Set adds or replaces a key.
func (o *Object) Set(key string, value any) {
	if i := slices.Index(o.Keys, key); i >= 0 {
		o.Values[i] = value
	} else {
		o.Keys, o.Values = append(o.Keys, key), append(o.Values, value)
	}
}

type gaveUp struct{}

// GiveUp ends the Fold that is under way.
func GiveUp() { panic(gaveUp{}) }

// As gives up unless a folded value has the type T.
func As[T any](value any) T {
	typed, ok := value.(T)
	if !ok {
		GiveUp()
	}
	return typed
}

// World is all that a folded module can reach. Its globals include "import.meta".
type World struct{ Modules, Globals *Object }

// Fold calls use with the default export of an ES module, and reports whether both got to their end.
func Fold(in Input, world World, use func(exported any)) (done bool) {
	tree, err := (&Compiler{defines: config.ProcessDefines(nil)}).parse(in)
	if err != nil {
		return false
	}
	defer func() {
		if cause := recover(); cause != nil && cause != (gaveUp{}) {
			panic(cause)
		}
	}()
	f := &folder{tree: tree, world: world}
	top := &scope{values: map[ast.Ref]any{}}
	for _, part := range tree.Parts {
		f.run(part.Stmts, top)
	}
	use(f.exported)
	return true
}

type folder struct {
	tree     *js_ast.AST
	world    World
	exported any
	calls    int
}

// maxCalls ends a recursion.
const maxCalls = 200

type scope struct {
	outer  *scope
	values map[ast.Ref]any
}

func (f *folder) run(stmts []js_ast.Stmt, in *scope) (result any) {
	for _, stmt := range stmts {
		switch s := stmt.Data.(type) {
		case *js_ast.SComment, *js_ast.SEmpty, *js_ast.STypeScript:
		case *js_ast.SImport:
			f.bindImport(s, in)
		case *js_ast.SLocal:
			if s.Kind.IsUsing() {
				GiveUp()
			}
			for _, decl := range s.Decls {
				f.bind(decl.Binding, f.value(decl.ValueOrNil, in), in)
			}
		case *js_ast.SExportDefault:
			f.exported = f.value(As[*js_ast.SExpr](s.Value.Data).Value, in)
		case *js_ast.SReturn:
			return f.value(s.ValueOrNil, in)
		default:
			GiveUp()
		}
	}
	return nil
}

func (f *folder) bindImport(s *js_ast.SImport, in *scope) {
	module := property(f.world.Modules, f.tree.ImportRecords[s.ImportRecordIndex].Path.Text)
	if s.DefaultName != nil {
		in.values[s.DefaultName.Ref] = property(module, "default")
	}
	if s.StarNameLoc != nil {
		in.values[s.NamespaceRef] = module
	}
	if s.Items != nil {
		for _, item := range *s.Items {
			in.values[item.Name.Ref] = property(module, item.Alias)
		}
	}
}

func (f *folder) bind(binding js_ast.Binding, value any, in *scope) {
	if name, ok := binding.Data.(*js_ast.BIdentifier); ok {
		if f.tree.Symbols[name.Ref.InnerIndex].Link != ast.InvalidRef { // it is declared twice
			GiveUp()
		}
		in.values[name.Ref] = value
		return
	}
	for _, p := range As[*js_ast.BObject](binding.Data).Properties {
		if p.IsSpread || p.DefaultValueOrNil.Data != nil {
			GiveUp()
		}
		f.bind(p.Value, property(value, As[string](f.value(p.Key, in))), in)
	}
}

func (f *folder) lookup(ref ast.Ref, in *scope) any {
	for ; in != nil; in = in.outer {
		if value, ok := in.values[ref]; ok {
			return value
		}
	}
	symbol := f.tree.Symbols[ref.InnerIndex]
	if symbol.Kind != ast.SymbolUnbound {
		GiveUp()
	}
	return property(f.world.Globals, symbol.OriginalName)
}

// property gives up on a missing key that could be inherited.
func property(of any, key string) any {
	object := As[*Object](of)
	value, ok := object.Get(key)
	if !ok && (object.Partial || key != strings.ToUpper(key)) {
		GiveUp()
	}
	return value
}

func (f *folder) value(expr js_ast.Expr, in *scope) any {
	switch e := expr.Data.(type) {
	case nil, *js_ast.EUndefined:
		return nil
	case *js_ast.ENull:
		return Null{}
	case *js_ast.EBoolean:
		return e.Value
	case *js_ast.ENumber:
		return e.Value
	case *js_ast.EString:
		return wellFormed(e.Value)
	case *js_ast.ERegExp:
		end := strings.LastIndexByte(e.Value, '/')
		return Regexp{e.Value[1:end], e.Value[end+1:]}
	case *js_ast.ETemplate:
		return f.template(e, in)
	case *js_ast.EArray:
		return f.list(e.Items, in)
	case *js_ast.EObject:
		return f.object(e, in)
	case *js_ast.EIdentifier:
		return f.lookup(e.Ref, in)
	case *js_ast.EImportIdentifier:
		return f.lookup(e.Ref, in)
	case *js_ast.EImportMeta:
		return property(f.world.Globals, "import.meta")
	case *js_ast.EDot:
		return property(f.value(e.Target, in), e.Name)
	case *js_ast.EArrow:
		return f.closure(e, in)
	case *js_ast.ECall:
		return As[Function](f.value(e.Target, in))(f.list(e.Args, in)...)
	case *js_ast.ENew:
		class := As[*Object](f.value(e.Target, in))
		if !class.Partial {
			GiveUp()
		}
		return As[Function](property(class, "new"))(f.list(e.Args, in)...)
	case *js_ast.EIf:
		if Truthy(f.value(e.Test, in)) {
			return f.value(e.Yes, in)
		}
		return f.value(e.No, in)
	case *js_ast.EUnary:
		if e.Op == js_ast.UnOpNot {
			return !Truthy(f.value(e.Value, in))
		}
	case *js_ast.EBinary:
		return f.binary(e, in)
	}
	GiveUp()
	return nil
}

func wellFormed(units []uint16) string {
	text, _, ok := helpers.UTF16ToStringWithValidation(units)
	if !ok {
		GiveUp()
	}
	return text
}

func (f *folder) template(e *js_ast.ETemplate, in *scope) string {
	if e.TagOrNil.Data != nil {
		GiveUp()
	}
	text := wellFormed(e.HeadCooked)
	for _, part := range e.Parts {
		text += As[string](f.value(part.Value, in)) + wellFormed(part.TailCooked)
	}
	return text
}

func (f *folder) list(items []js_ast.Expr, in *scope) []any {
	values := []any{}
	for _, item := range items {
		if spread, ok := item.Data.(*js_ast.ESpread); ok {
			values = append(values, As[[]any](f.value(spread.Value, in))...)
		} else {
			values = append(values, f.value(item, in))
		}
	}
	return values
}

func (f *folder) object(e *js_ast.EObject, in *scope) *Object {
	object := &Object{}
	for _, p := range e.Properties {
		switch value := f.value(p.ValueOrNil, in); p.Kind {
		case js_ast.PropertySpread:
			more := As[*Object](value)
			if more.Partial {
				GiveUp()
			}
			for i, key := range more.Keys {
				object.Set(key, more.Values[i])
			}
		case js_ast.PropertyField:
			key := As[string](f.value(p.Key, in))
			if key == "__proto__" || strings.Trim(key, "0123456789") == "" { // a number goes ahead of the other keys
				GiveUp()
			}
			object.Set(key, value)
		default:
			GiveUp()
		}
	}
	return object
}

func (f *folder) closure(e *js_ast.EArrow, outer *scope) Function {
	return func(args ...any) any {
		if f.calls++; f.calls > maxCalls || e.IsAsync || e.HasRestArg || len(args) < len(e.Args) {
			GiveUp()
		}
		in := &scope{outer, map[ast.Ref]any{}}
		for i, arg := range e.Args {
			if arg.DefaultOrNil.Data != nil {
				GiveUp()
			}
			f.bind(arg.Binding, args[i], in)
		}
		return f.run(e.Body.Block.Stmts, in)
	}
}

func (f *folder) binary(e *js_ast.EBinary, in *scope) any {
	left := f.value(e.Left, in)
	var isSettled bool
	switch e.Op {
	case js_ast.BinOpAdd:
		return As[string](left) + As[string](f.value(e.Right, in))
	case js_ast.BinOpStrictEq, js_ast.BinOpStrictNe:
		return (left == any(As[string](f.value(e.Right, in)))) == (e.Op == js_ast.BinOpStrictEq)
	case js_ast.BinOpLogicalAnd:
		isSettled = !Truthy(left)
	case js_ast.BinOpLogicalOr:
		isSettled = Truthy(left)
	case js_ast.BinOpNullishCoalescing:
		isSettled = left != nil && left != any(Null{})
	default:
		GiveUp()
	}
	if isSettled {
		return left
	}
	return f.value(e.Right, in)
}

// Truthy is JavaScript's test of a folded value.
func Truthy(value any) bool {
	switch v := value.(type) {
	case nil, Null:
		return false
	case bool:
		return v
	case string:
		return v != ""
	case float64:
		return v > 0 || v < 0
	}
	return true
}
