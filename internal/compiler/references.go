package compiler

import (
	"slices"
	"strings"

	"github.com/ije/esbuild-internal/helpers"
	"github.com/ije/esbuild-internal/js_ast"
	"github.com/ije/esbuild-internal/logger"

	"devserver/internal/diagnostic"
)

// ReferenceKind is the syntax of a Reference.
type ReferenceKind uint8

// The kinds of reference.
const (
	GlobImport       ReferenceKind = iota // import.meta.glob(...)
	VariableImport                        // import(`./a/${b}.js`)
	FileURL                               // new URL("./a", import.meta.url)
	ModuleWorkerURL                       // a FileURL given straight to a worker's constructor
	ClassicWorkerURL                      // the same, without {type: "module"}
	ImportedScript                        // an argument of importScripts(...)
)

// Reference is a place where a script names files other than by a plain import.
type Reference struct {
	Kind ReferenceKind
	// Span covers a glob's name and arguments, the keyword of an import, or a
	// string. It is empty, at the start, for a template.
	Span diagnostic.Span
	// Parts is the text of a string, or the texts around a template's variables.
	Parts []string

	// The rest is for a GlobImport. Meta covers its "import.meta".
	Meta diagnostic.Span
	// Arguments are as encoding/json would decode them, with a Computed for what is no literal.
	Arguments []any
	// KeysOnly is set when the result goes straight to Object.keys.
	KeysOnly bool
}

// Computed stands for a value that is not known until the code runs.
type Computed struct{}

// References finds an input's references, in source order. It finds none in a
// text with syntax errors, which compiling reports. Most files are not parsed.
func References(in Input) (found []Reference) {
	if in.Syntax == JSON || !mayRefer(in) {
		return nil
	}
	defer func() {
		if recover() != nil { // compiling meets the same fault, and reports it
			found = nil
		}
	}()
	tree, err := withoutDefines().parse(in)
	if err != nil {
		return nil
	}
	f := finder{in: in, tree: tree, workers: map[js_ast.E]ReferenceKind{}}
	w := walker{before: f.visit}
	for _, part := range tree.Parts {
		w.statements(part.Stmts)
	}
	slices.SortFunc(f.found, func(a, b Reference) int { return int(a.Span.Start - b.Span.Start) })
	return slices.CompactFunc(f.found, func(a, b Reference) bool { return a.Span == b.Span }) // lowering may repeat an expression
}

func mayRefer(in Input) bool {
	for rest := in.Text; ; {
		_, after, ok := strings.Cut(rest, "import")
		switch rest = after; {
		case !ok:
			return false
		case strings.HasPrefix(rest, ".meta.url"):
			if strings.Contains(in.Text, "URL") {
				return true
			}
		case strings.HasPrefix(rest, ".meta") && !strings.HasPrefix(rest, ".meta.env") && !strings.HasPrefix(rest, ".meta.hot"):
			if strings.Contains(rest, ".glob") || strings.Contains(rest, ").url") { // perhaps after a cast
				return true
			}
		case in.InPackage:
		case strings.HasPrefix(rest, "Scripts("):
			return true
		case strings.HasPrefix(rest, "("):
			if argument := strings.TrimLeft(rest[1:], " \t\r\n"); strings.HasPrefix(argument, "`") || strings.HasPrefix(argument, "/") {
				return true
			}
		}
	}
}

type finder struct {
	in      Input
	tree    *js_ast.AST
	found   []Reference
	workers map[js_ast.E]ReferenceKind // by the first argument of a worker's constructor
	keysOf  js_ast.E                   // the argument of the last Object.keys call met
}

func (f *finder) visit(expr *js_ast.Expr) {
	switch e := expr.Data.(type) {
	case *js_ast.ECall:
		f.call(e)
	case *js_ast.EImportCall:
		if parts := textParts(e.Expr); len(parts) > 1 && !f.in.InPackage && !f.isIgnored(expr.Loc, e.Expr.Loc) {
			f.found = append(f.found, Reference{Kind: VariableImport, Span: diagnostic.Span{Start: expr.Loc.Start, Length: int32(len("import"))}, Parts: parts})
		}
	case *js_ast.ENew:
		switch name := f.globalName(e.Target); {
		case (name == "Worker" || name == "SharedWorker") && len(e.Args) > 0:
			f.workers[e.Args[0].Data] = workerKind(e.Args[1:])
		case name == "URL" && len(e.Args) == 2 && metaProperty(e.Args[1]) == "url" && !f.isIgnored(expr.Loc, e.Args[0].Loc):
			f.text(max(FileURL, f.workers[e]), e.Args[0])
		}
	}
}

func (f *finder) call(call *js_ast.ECall) {
	method, _ := call.Target.Data.(*js_ast.EDot)
	switch {
	case metaProperty(call.Target) == "glob":
		ref := Reference{
			Kind: GlobImport, KeysOnly: f.keysOf == call,
			Span: diagnostic.Span{Start: method.NameLoc.Start, Length: call.CloseParenLoc.Start + 1 - method.NameLoc.Start},
			Meta: diagnostic.Span{Start: method.Target.Loc.Start, Length: method.Target.Data.(*js_ast.EImportMeta).RangeLen},
		}
		for _, argument := range call.Args {
			ref.Arguments = append(ref.Arguments, literalValue(argument))
		}
		f.found = append(f.found, ref)
	case method != nil && method.Name == "keys" && len(call.Args) == 1 && f.globalName(method.Target) == "Object":
		f.keysOf = call.Args[0].Data
	case !f.in.InPackage && f.globalName(call.Target) == "importScripts":
		for _, argument := range call.Args {
			f.text(ImportedScript, argument)
		}
	}
}

// text notes a reference if the expression is written as one string or template.
func (f *finder) text(kind ReferenceKind, expr js_ast.Expr) {
	ref := Reference{Kind: kind, Span: diagnostic.Span{Start: expr.Loc.Start}, Parts: textParts(expr)}
	if ref.Parts == nil || !strings.ContainsRune("'\"`", rune(f.in.Text[expr.Loc.Start])) {
		return
	}
	if len(ref.Parts) == 1 {
		text := source(f.in)
		ref.Span.Length = text.RangeOfString(expr.Loc).Len
		// The parser joins "a" + "b" into one string, whose end is not known.
		if rest := strings.TrimSpace(f.in.Text[ref.Span.Start+ref.Span.Length:]); ref.Span.Length == 0 || strings.HasPrefix(rest, "+") {
			return
		}
	}
	f.found = append(f.found, ref)
}

func (f *finder) isIgnored(from, to logger.Loc) bool {
	return from.Start < to.Start && strings.Contains(f.in.Text[from.Start:to.Start], "@vite-ignore")
}

// globalName returns "a" for a, self.a, window.a and globalThis.a.
func (f *finder) globalName(expr js_ast.Expr) string {
	switch e := expr.Data.(type) {
	case *js_ast.EIdentifier:
		return f.tree.Symbols[e.Ref.InnerIndex].OriginalName
	case *js_ast.EDot:
		if owner := f.globalName(e.Target); owner == "self" || owner == "window" || owner == "globalThis" {
			return e.Name
		}
	}
	return ""
}

// metaProperty returns "a" for import.meta.a.
func metaProperty(expr js_ast.Expr) string {
	if dot, ok := expr.Data.(*js_ast.EDot); ok {
		if _, ok := dot.Target.Data.(*js_ast.EImportMeta); ok {
			return dot.Name
		}
	}
	return ""
}

// workerKind reads a worker's options. Those that are computed are taken to ask for a module.
func workerKind(options []js_ast.Expr) ReferenceKind {
	if len(options) == 0 {
		return ClassicWorkerURL
	}
	switch value := literalValue(options[0]).(type) {
	case Computed:
		return ModuleWorkerURL
	case map[string]any:
		if kind := value["type"]; kind != nil && kind != "classic" {
			return ModuleWorkerURL
		}
	}
	return ClassicWorkerURL
}

func textParts(expr js_ast.Expr) []string {
	if text, ok := literalText(expr); ok {
		return []string{text}
	}
	template, ok := expr.Data.(*js_ast.ETemplate)
	if !ok || template.TagOrNil.Data != nil {
		return nil
	}
	parts := []string{helpers.UTF16ToString(template.HeadCooked)}
	for _, part := range template.Parts {
		parts = append(parts, helpers.UTF16ToString(part.TailCooked))
	}
	return parts
}

func literalValue(expr js_ast.Expr) any {
	switch e := expr.Data.(type) {
	case *js_ast.EString:
		return helpers.UTF16ToString(e.Value)
	case *js_ast.EBoolean:
		return e.Value
	case *js_ast.ENumber:
		return e.Value
	case *js_ast.ENull, *js_ast.EUndefined:
		return nil
	case *js_ast.EUnary: // a minifier writes true as !0
		if truth, _, known := js_ast.ToBooleanWithSideEffects(e); known && e.Op == js_ast.UnOpNot {
			return truth
		}
	case *js_ast.EArray:
		items := make([]any, len(e.Items))
		for i, item := range e.Items {
			items[i] = literalValue(item)
		}
		return items
	case *js_ast.EObject:
		fields := map[string]any{}
		for _, property := range e.Properties {
			name, ok := literalText(property.Key)
			if !ok {
				return Computed{}
			}
			fields[name] = literalValue(property.ValueOrNil)
		}
		return fields
	}
	return Computed{}
}
