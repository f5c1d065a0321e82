// Package compiler turns the text of one JavaScript, TypeScript or JSON file
// into a module record, with esbuild's parser and printer.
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
	"slices"

	"github.com/ije/esbuild-internal/ast"
	"github.com/ije/esbuild-internal/compat"
	"github.com/ije/esbuild-internal/config"
	"github.com/ije/esbuild-internal/js_ast"
	"github.com/ije/esbuild-internal/js_parser"
	"github.com/ije/esbuild-internal/js_printer"
	"github.com/ije/esbuild-internal/logger"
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
	u.redirectToContext()
	if in.Refresh {
		u.instrumentComponents()
		u.describeClasses()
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

// sourceIndex is not 0, which esbuild keeps for its helpers.
const sourceIndex = 1

func (c *Compiler) parse(in Input) (*js_ast.AST, error) {
	jsx, err := in.jsxOptions()
	if err != nil {
		return nil, err
	}
	options := config.Options{
		Defines: &c.defines,
		// Bundle mode would turn top-level const and let into var, hiding a use before definition.
		Mode:                  config.ModeConvertFormat,
		OutputFormat:          config.FormatESModule,
		UnsupportedJSFeatures: compat.Decorators,
		MinifyWhitespace:      true, // here it only stops the parser from keeping comments
		IgnoreDCEAnnotations:  true,
		TS:                    in.tsOptions(),
		JSX:                   jsx,
	}
	if in.IsModule {
		options.ModuleTypeData.Type = js_ast.ModuleESM_MJS
	}
	log := newLog()
	tree, ok := js_parser.Parse(log, source(in), js_parser.OptionsFromConfig(&options))
	if !ok || log.HasErrors() {
		return nil, errorsIn(log, in)
	}
	return &tree, nil
}

func newLog() logger.Log { return logger.NewDeferLog(logger.DeferLogNoVerboseOrDebug, nil) }

func source(in Input) logger.Source {
	return logger.Source{
		Index:       sourceIndex,
		Contents:    in.Text,
		KeyPath:     logger.Path{Text: in.File},
		PrettyPaths: logger.PrettyPaths{Abs: in.File, Rel: in.File},
	}
}

func errorsIn(log logger.Log, in Input) diagnostic.List {
	var list diagnostic.List
	for _, msg := range log.Done() {
		if msg.Kind != logger.Error {
			continue
		}
		d := diagnostic.Diagnostic{File: in.File, Message: msg.Data.Text}
		if at := msg.Data.Location; at != nil {
			d = diagnostic.AtByte(in.File, in.Text, at.Line, at.LineText, at.Column, at.Length, msg.Data.Text)
		}
		for _, note := range msg.Notes {
			if note.Location != nil {
				note.Text = fmt.Sprintf("%s line %d", note.Text, note.Location.Line)
			}
			d.Notes = append(d.Notes, note.Text)
		}
		list = append(list, d)
	}
	return list
}

// unit is one file on its way from a syntax tree to a record.
type unit struct {
	in     Input
	tree   *js_ast.AST
	record *Record
	body   []js_ast.Stmt

	context     ast.Ref            // the first parameter
	parameters  []ast.Ref          // the bindings of each Static import
	namespaces  []namespaceImport  // "import * as" names
	getters     map[string]ast.Ref // the binding behind each name in record.Exports
	exportedAs  map[ast.Ref]string // the reverse of getters
	handovers   []handover         // for each of record.Exports, or nil if all are by getter
	imported    map[ast.Ref]importedName
	importIndex map[importKey]int

	defaultRef    ast.Ref               // the binding made for a default export that has no name
	defaultValue  js_ast.E              // what that binding holds; nil for a function declaration
	lazyImport    *js_ast.EImportString // the import() of the last lazy() call met
	comparesTypes bool                  // it tells elements apart by their component
	taken         map[string]bool
	repeats       map[string]int // how many names of each stem were taken already
}

func newUnit(in Input, tree *js_ast.AST) *unit {
	u := &unit{
		in: in, tree: tree, defaultRef: ast.InvalidRef,
		record:      &Record{Imports: make([]Import, 0, len(tree.ImportRecords)), Async: tree.LiveTopLevelAwaitKeyword.Len > 0, NodeInterop: in.IsModule},
		getters:     map[string]ast.Ref{},
		exportedAs:  map[ast.Ref]string{},
		imported:    map[ast.Ref]importedName{},
		importIndex: map[importKey]int{},
	}
	if tree.ExportsKind == js_ast.ExportsCommonJS || tree.ExportsKind == js_ast.ExportsNone && in.InPackage {
		u.record.Format = CommonJS
	}
	u.tree.Symbols = slices.Grow(u.tree.Symbols, len(tree.ImportRecords)+1)
	u.parameters = make([]ast.Ref, 0, len(tree.ImportRecords))
	u.renameGenerated()
	u.context = u.newSymbol("")
	return u
}
