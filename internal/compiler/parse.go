package compiler

import (
	"fmt"
	"sync"

	"github.com/ije/esbuild-internal/compat"
	"github.com/ije/esbuild-internal/config"
	"github.com/ije/esbuild-internal/js_ast"
	"github.com/ije/esbuild-internal/js_parser"
	"github.com/ije/esbuild-internal/logger"

	"devserver/internal/diagnostic"
)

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

var withoutDefines = sync.OnceValue(func() *Compiler {
	c, _ := New(nil) // only a define can be wrong
	return c
})

// parseQuietly returns nil for a text with a fault, which compiling reports.
func parseQuietly(in Input) (tree *js_ast.AST) {
	defer func() {
		if recover() != nil {
			tree = nil
		}
	}()
	tree, _ = withoutDefines().parse(in)
	return tree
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
