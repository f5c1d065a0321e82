// Package client holds the browser runtime, as TypeScript source, and compiles
// it when the server starts. No generated bundle is committed, so "go install"
// is the whole build.
package client

import (
	"embed"
	"encoding/json"
	"fmt"
	"path"
	"strconv"

	"github.com/evanw/esbuild/pkg/api"
	"github.com/zeebo/xxh3"
)

//go:embed *.ts */*.ts */*.css
var sources embed.FS

// Script is the compiled runtime. Its Name holds a hash of its Code.
type Script struct {
	Name string
	Code []byte
}

// Settings is what the runtime knows of the project.
type Settings struct {
	Base  string         `json:"base"`
	Env   map[string]any `json:"env"`
	React bool           `json:"react"`
}

// Build compiles the runtime.
func Build(project Settings) (*Script, error) {
	settings, err := json.Marshal(project)
	if err != nil {
		return nil, err
	}
	result := api.Build(api.BuildOptions{
		EntryPoints: []string{"./main.ts"},
		Bundle:      true,
		Format:      api.FormatESModule,
		Target:      api.ES2022,
		Define:      map[string]string{"SETTINGS": string(settings)},
		Plugins:     []api.Plugin{{Name: "embedded", Setup: readEmbedded}},
	})
	if len(result.Errors) > 0 {
		return nil, fmt.Errorf("cannot compile the browser runtime: %s", result.Errors[0].Text)
	}
	code := result.OutputFiles[0].Contents
	return &Script{Name: strconv.FormatUint(xxh3.Hash(code), 36) + ".js", Code: code}, nil
}

func readEmbedded(build api.PluginBuild) {
	build.OnResolve(api.OnResolveOptions{Filter: "."}, func(args api.OnResolveArgs) (api.OnResolveResult, error) {
		return api.OnResolveResult{Path: path.Join(path.Dir(args.Importer), args.Path), Namespace: "devserver"}, nil
	})
	build.OnLoad(api.OnLoadOptions{Filter: "."}, func(args api.OnLoadArgs) (api.OnLoadResult, error) {
		data, err := sources.ReadFile(args.Path)
		text, loader := string(data), api.LoaderTS
		if path.Ext(args.Path) == ".css" {
			loader = api.LoaderText
		}
		return api.OnLoadResult{Contents: &text, Loader: loader}, err
	})
}
