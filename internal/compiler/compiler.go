// Package compiler turns the text of one JavaScript, TypeScript or JSON file
// into a module record, with esbuild's parser and printer. It also answers what
// the loader asks of a script's syntax, and folds a plain config to its value.
//
// Invariants:
//   - Compiling is pure: a record depends on the Input and the defines alone,
//     never on another file. SourceMap relies on this to map a record later.
//   - The user's names are never changed, so Function.name and the debugger
//     show what was written.
package compiler

import (
	"encoding/json"
	"fmt"

	"github.com/ije/esbuild-internal/config"
	"github.com/ije/esbuild-internal/js_ast"
	"github.com/ije/esbuild-internal/js_printer"
	"github.com/ije/esbuild-internal/renamer"
	"github.com/ije/esbuild-internal/runtime"
	esmap "github.com/ije/esbuild-internal/sourcemap"

	"devserver/internal/diagnostic"
	"devserver/internal/sourcemap"
)

// Syntax is the language of an input.
type Syntax uint8

// The syntaxes. JS includes JSX.
const (
	JS Syntax = iota
	TS
	TSX
	JSON
)

// Input is a file and all that decides how it compiles.
type Input struct {
	File   string // as diagnostics name it
	Text   string
	Syntax Syntax
	// IsModule is set when the extension or package.json makes it an ES module.
	IsModule bool
	// InPackage makes a file with no sign of either format CommonJS.
	InPackage bool
	// Refresh adds the calls that React Fast Refresh needs.
	Refresh bool
	JSX     JSX
	TS      TypeScript
	// FactoryMethods are the functions, separated by spaces, whose results component transforms apply to.
	FactoryMethods string
}

// HelpersSpecifier is imported by records with lowered syntax, such as
// decorators. Helpers is its text.
const HelpersSpecifier = "<runtime>"

// Helpers returns the text of the module that HelpersSpecifier names.
func Helpers() string { return runtime.Source(0).Contents }

// Compiler compiles with one set of defines. It is safe for concurrent use.
type Compiler struct {
	defines config.ProcessedDefines
}

// New returns a compiler in whose records each global name or dotted path in
// define stands for the JavaScript that it maps to, once Globals has run.
func New(define map[string]string) (*Compiler, error) {
	defines, err := processDefines(define)
	if err != nil {
		return nil, err
	}
	return &Compiler{defines: defines}, nil
}

// Compile makes the record of an input. Its error is a diagnostic.List.
func (c *Compiler) Compile(in Input) (*Record, error) {
	record, _, err := c.compile(in, false)
	return record, err
}

// SourceMap maps the Code of an input's record back to its text. It compiles
// the input again, which keeps the cost of maps away from start-up.
func (c *Compiler) SourceMap(in Input) (*sourcemap.Map, error) {
	_, chunk, err := c.compile(in, true)
	if err != nil {
		return nil, err
	}
	names := make([]string, len(chunk.QuotedNames))
	for i, quoted := range chunk.QuotedNames {
		if err := json.Unmarshal(quoted, &names[i]); err != nil {
			return nil, err
		}
	}
	const prologue = ";" // a record's first line is all generated
	return sourcemap.Decode(prologue+string(chunk.Buffer.Data), []sourcemap.Source{{Path: in.File, Content: in.Text}}, names)
}

func (c *Compiler) compile(in Input, withMap bool) (record *Record, chunk esmap.Chunk, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			record, err = nil, diagnostic.List{{File: in.File, Message: fmt.Sprint("The compiler failed on this file: ", cause)}}
		}
	}()
	if in.Syntax == JSON {
		record, err = compileJSON(in)
		return record, chunk, err
	}
	written := len(in.Text)
	in = in.withInjected()
	tree, err := c.parse(in)
	if err != nil {
		return nil, chunk, err
	}
	u := newUnit(in, tree)
	u.liftImportsAndExports()
	if in.JSX.Inject != "" {
		u.hoistInjected(written)
	}
	u.transformComponents()
	writing := writers{unit: u}
	u.redirectToContext(&writing)
	if in.Refresh {
		u.instrumentComponents()
		u.describeClasses()
		writing.announce()
	}
	u.giveFixedExports()
	shape := u.chooseForm()

	options := js_printer.Options{LegalComments: config.LegalCommentsNone}
	if withMap {
		options.SourceMap, options.AddSourceMappings = config.SourceMapExternalWithoutComment, true
		options.LineOffsetTables = esmap.GenerateLineOffsetTables(in.Text, tree.ApproximateLineCount)
	}
	symbols := u.symbolMap()
	body := js_ast.AST{Parts: []js_ast.Part{{Stmts: u.body}}, ImportRecords: tree.ImportRecords}
	printed := js_printer.Print(body, symbols, renamer.NewNoOpRenamer(symbols), options)
	u.record.Code = u.wrap(shape, printed.JS)
	return u.record, printed.SourceMapChunk, nil
}
