// Package client holds the browser runtime, as TypeScript source, and compiles
// it when the server starts.
//
// Invariants:
//   - Imports point one way, through the layers that client_test.go lists.
//   - The modules in supplied/ are compiled as part of an app, so they import
//     only types from the rest.
package client

import (
	"embed"
	"encoding/json"
	"fmt"
	"strconv"

	"github.com/evanw/esbuild/pkg/api"
	"github.com/zeebo/xxh3"

	"devserver/internal/embedded"
)

//go:embed *.ts */*.ts */*/*.ts */*.css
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
	Solid bool           `json:"solid"`
	// Status is whether the badge shows.
	Status bool `json:"status"`
	// Globals is a script that runs first.
	Globals string `json:"-"`
}

// Supplied returns the TypeScript of a module that apps may import, by its name in supplied/.
func Supplied(name string) (string, bool) {
	text, err := sources.ReadFile("supplied/" + name + ".ts")
	return string(text), err == nil
}

// withGlobals is the sources, with a project's script added to globals.ts.
type withGlobals struct {
	embed.FS
	script string
}

func (s withGlobals) ReadFile(name string) ([]byte, error) {
	text, err := s.FS.ReadFile(name)
	if name == "globals.ts" {
		text = append(text, "if (!isCacheFrame) {\n"+s.script+"}"...)
	}
	return text, err
}

// Build compiles the runtime.
func Build(project Settings) (*Script, error) {
	settings, err := json.Marshal(project)
	if err != nil {
		return nil, err
	}
	code, err := embedded.Bundle(withGlobals{sources, project.Globals}, "main.ts", api.BuildOptions{
		Format: api.FormatESModule,
		Define: map[string]string{"SETTINGS": string(settings)},
	})
	if err != nil {
		return nil, fmt.Errorf("cannot compile the browser runtime: %w", err)
	}
	return &Script{Name: strconv.FormatUint(xxh3.Hash(code), 36) + ".js", Code: code}, nil
}
