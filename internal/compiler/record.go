package compiler

import "devserver/internal/diagnostic"

// Format is how a record gives out its exports.
type Format uint8

// The formats. client/protocol.ts has the same numbers.
const (
	// ESM code has two steps. The first declares the module's bindings and hands
	// over its exports; the second runs the module. It is a generator, or else a
	// function that returns its second step.
	ESM Format = iota
	// CommonJS code is a plain function that fills module.exports.
	CommonJS
	// Value code sets module.exports to data, which is also the default export.
	Value
	// Namespace code sets module.exports to a module that the browser loaded itself.
	Namespace
)

// Record is one compiled module. It is immutable and holds no syntax tree.
type Record struct {
	Format Format
	// Code is a function expression. It takes the module's context, and then
	// the bindings of each Static import in order.
	Code string
	// Imports starts with the Static ones, in the order in which they run.
	Imports []Import
	// Exports are the names that the module declares itself, sorted.
	Exports   []string
	Reexports []Reexport
	// Stars are the imports that "export *" names.
	Stars []int
	// Async is set by top-level await.
	Async bool
	// NodeInterop makes the default import of a CommonJS module its whole
	// module.exports, even when that is marked __esModule.
	NodeInterop bool
	// Barrel is set when the module does nothing but pass on exports.
	Barrel bool
	// Components is set when the module exports React components that Fast
	// Refresh can swap.
	Components bool
	// UsesMeta is set when the code mentions import.meta.
	UsesMeta bool
	Accepts  Accepts
}

// HasKnownExports reports whether a name outside Exports, Reexports and Stars
// is certain to be missing.
func (r *Record) HasKnownExports() bool { return r.Format == ESM || r.Format == Value }

// ImportKind is the syntax of an import.
type ImportKind uint8

// The kinds of import.
const (
	Static   ImportKind = iota // import or export ... from
	Require                    // require("...")
	Dynamic                    // import("...")
	Accepted                   // named in import.meta.hot.accept, which loads nothing
)

// Import is one specifier of a module, with all that the module takes from it.
type Import struct {
	Specifier string
	Names     []Name
	Span      diagnostic.Span
	Kind      ImportKind
	// Called are the exports that the importer calls as plain functions, or extends. WholeModule stands for any.
	// React cannot swap the result of that, even if the export is a component.
	Called []string
	// All is set when any export may be used, as through a namespace.
	All bool
	// Optional is set when the code handles a failure to load it.
	Optional bool
}

// Name is an imported name.
type Name struct {
	Text string
	Span diagnostic.Span
}

// Reexport is an export that stands for another export.
type Reexport struct {
	Name string
	// Import indexes Record.Imports, or is Self.
	Import int
	// From is the name in the other module, or WholeModule.
	From string
}

const (
	// Self marks a second name for one of the module's own exports.
	Self = -1
	// WholeModule marks a re-exported namespace.
	WholeModule = "*"
)

// Accepts is what the module's calls of import.meta.hot.accept and
// acceptExports say, as far as their arguments are literals. The dependencies
// that it accepts are its Accepted imports.
type Accepts struct {
	Self bool
	// Exports is not nil when acceptExports is called.
	Exports []string
}
