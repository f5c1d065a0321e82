// Package embedded compiles the TypeScript that the binary carries: the
// browser runtime, the Node helper, the dashboard and the treemap. No generated
// bundle is committed, so "go install" is the whole build.
package embedded

import (
	"errors"
	"io/fs"
	"path"
	"strings"

	"github.com/evanw/esbuild/pkg/api"
)

// Bundle compiles entry, with the files of sources that it imports, into one
// script. A stylesheet is imported as its text.
func Bundle(sources fs.FS, entry string, options api.BuildOptions) ([]byte, error) {
	options.EntryPoints, options.Bundle, options.Target = []string{"./" + entry}, true, api.ES2022
	options.Plugins = []api.Plugin{{Name: "embedded", Setup: func(build api.PluginBuild) {
		build.OnResolve(api.OnResolveOptions{Filter: "."}, func(args api.OnResolveArgs) (api.OnResolveResult, error) {
			if !strings.HasPrefix(args.Path, ".") {
				return api.OnResolveResult{External: true}, nil
			}
			return api.OnResolveResult{Path: path.Join(path.Dir(args.Importer), args.Path), Namespace: "devserver"}, nil
		})
		build.OnLoad(api.OnLoadOptions{Filter: "."}, func(args api.OnLoadArgs) (api.OnLoadResult, error) {
			data, err := fs.ReadFile(sources, args.Path)
			text, loader := string(data), api.LoaderTS
			if path.Ext(args.Path) == ".css" {
				loader = api.LoaderText
			}
			return api.OnLoadResult{Contents: &text, Loader: loader}, err
		})
	}}}
	result := api.Build(options)
	if len(result.Errors) > 0 {
		return nil, errors.New(result.Errors[0].Text)
	}
	return result.OutputFiles[0].Contents, nil
}
