package plugin

import (
	"encoding/json"
	"fmt"

	"github.com/evanw/esbuild/pkg/api"

	"devserver/internal/css"
	"devserver/internal/nesting"
)

// transformWithEsbuild serves helper/plugins/transformWith.ts.
func transformWithEsbuild(params json.RawMessage) (any, error) {
	var given struct {
		Code, File, Loader, Format                    string
		JSX, JSXFactory, JSXFragment, JSXImportSource string
		JSXDev, Minify                                bool
		Define                                        map[string]string
	}
	if err := json.Unmarshal(params, &given); err != nil {
		return nil, err
	}
	loader, known := map[string]api.Loader{
		"js": api.LoaderJS, "jsx": api.LoaderJSX, "ts": api.LoaderTS, "tsx": api.LoaderTSX, "json": api.LoaderJSON, "css": api.LoaderCSS,
	}[given.Loader]
	if !known {
		return nil, fmt.Errorf("the loader %q is not supported", given.Loader)
	}
	err := nesting.Check(given.File, given.Code, nesting.Language{
		JSX: loader == api.LoaderJSX || loader == api.LoaderTSX, Types: loader == api.LoaderTS || loader == api.LoaderTSX,
	})
	if loader == api.LoaderCSS {
		err = css.CheckNesting(given.File, given.Code)
	}
	if err != nil {
		return nil, err
	}
	result := api.Transform(given.Code, api.TransformOptions{
		Sourcefile: given.File, Loader: loader, Sourcemap: api.SourceMapExternal, Define: given.Define,
		Format: map[string]api.Format{"esm": api.FormatESModule, "cjs": api.FormatCommonJS, "iife": api.FormatIIFE}[given.Format],
		JSX:    map[string]api.JSX{"automatic": api.JSXAutomatic, "preserve": api.JSXPreserve}[given.JSX],
		JSXDev: given.JSXDev, JSXFactory: given.JSXFactory, JSXFragment: given.JSXFragment, JSXImportSource: given.JSXImportSource,
		MinifyWhitespace: given.Minify, MinifySyntax: given.Minify, MinifyIdentifiers: given.Minify,
	})
	for _, message := range result.Errors {
		if at := message.Location; at != nil {
			return nil, fmt.Errorf("%s:%d:%d: %s", at.File, at.Line, at.Column+1, message.Text)
		}
	}
	if len(result.Errors) > 0 {
		return nil, fmt.Errorf("%s: %s", given.File, result.Errors[0].Text)
	}
	return map[string]any{"code": string(result.Code), "map": json.RawMessage(result.Map)}, nil
}
