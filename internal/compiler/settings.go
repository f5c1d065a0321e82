package compiler

import (
	"fmt"
	"slices"

	"github.com/evanw/esbuild/pkg/api"
	"github.com/ije/esbuild-internal/config"
	"github.com/ije/esbuild-internal/js_ast"
	"github.com/ije/esbuild-internal/js_parser"

	"devserver/internal/diagnostic"
)

// JSX says what an element compiles to.
type JSX struct {
	// Classic calls Factory rather than importing a runtime from ImportSource.
	Classic bool
	// Locations passes each element's place in the source to the runtime.
	Locations bool
	// ImportSource, Factory and Fragment are React's when they are empty.
	ImportSource, Factory, Fragment string
	// Inject is code that runs before the file's own.
	Inject string
}

// TypeScript holds the options of a tsconfig that change the output.
type TypeScript struct {
	LegacyDecorators bool
	// AssignFields sets class fields by assignment, and drops those with no value.
	AssignFields bool
	// KeepImports keeps an import statement, and KeepNames an imported name, that no value uses.
	KeepImports, KeepNames bool
}

func (in Input) tsOptions() config.TSOptions {
	options := config.TSOptions{Parse: in.Syntax != JS}
	if in.TS.LegacyDecorators {
		options.Config.ExperimentalDecorators = config.True
	}
	if in.TS.AssignFields {
		options.Config.UseDefineForClassFields = config.False
	}
	if in.TS.KeepImports {
		options.Config.ImportsNotUsedAsValues = config.TSImportsNotUsedAsValues_Preserve
	}
	if in.TS.KeepNames {
		options.Config.PreserveValueImports = config.True
	}
	return options
}

func (in Input) jsxOptions() (config.JSXOptions, error) {
	options := config.JSXOptions{
		Parse: in.Syntax != TS, AutomaticRuntime: !in.JSX.Classic, Development: in.JSX.Locations, ImportSource: in.JSX.ImportSource,
	}
	if !in.JSX.Classic {
		return options, nil
	}
	options.Factory, _ = js_parser.ParseDefineExpr(in.JSX.Factory)
	options.Fragment, _ = js_parser.ParseDefineExpr(in.JSX.Fragment)
	switch {
	case in.JSX.Factory != "" && options.Factory.Parts == nil:
		return options, diagnostic.List{{File: in.File, Message: fmt.Sprintf("The JSX factory must be a name, not %q", in.JSX.Factory)}}
	case in.JSX.Fragment != "" && options.Fragment.Parts == nil && options.Fragment.Constant == nil:
		return options, diagnostic.List{{File: in.File, Message: fmt.Sprintf("The JSX fragment must be a name or a literal, not %q", in.JSX.Fragment)}}
	}
	return options, nil
}

// withInjected puts the injected code after the text, where it moves no place in the file.
func (in Input) withInjected() Input {
	if in.JSX.Inject != "" {
		in.Text += "\n" + in.JSX.Inject
	}
	return in
}

// hoistInjected moves the statements that start at or after offset to the front.
func (u *unit) hoistInjected(offset int) {
	if i := slices.IndexFunc(u.body, func(stmt js_ast.Stmt) bool { return int(stmt.Loc.Start) >= offset }); i > 0 {
		u.body = slices.Concat(u.body[i:], u.body[:i])
	}
}

// ForEsbuild returns the text and the options with which api.Transform gives a
// script the meaning that Compile does.
func (in Input) ForEsbuild() (string, api.TransformOptions) {
	unusedImports := "remove"
	if in.TS.KeepImports {
		unusedImports = "preserve"
	}
	options := api.TransformOptions{
		Sourcefile: in.File,
		Loader:     [...]api.Loader{JS: api.LoaderJSX, TS: api.LoaderTS, TSX: api.LoaderTSX, JSON: api.LoaderJSON}[in.Syntax],
		Supported:  map[string]bool{"decorators": false},
		JSX:        api.JSXAutomatic, JSXDev: in.JSX.Locations, JSXImportSource: in.JSX.ImportSource,
		TsconfigRaw: fmt.Sprintf(
			`{"compilerOptions":{"experimentalDecorators":%t,"useDefineForClassFields":%t,"preserveValueImports":%t,"importsNotUsedAsValues":%q}}`,
			in.TS.LegacyDecorators, !in.TS.AssignFields, in.TS.KeepNames, unusedImports),
	}
	if in.JSX.Classic {
		options.JSX, options.JSXFactory, options.JSXFragment = api.JSXTransform, in.JSX.Factory, in.JSX.Fragment
	}
	if in.JSX.Inject != "" {
		return in.JSX.Inject + ";" + in.Text, options
	}
	return in.Text, options
}
