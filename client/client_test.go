package client

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/evanw/esbuild/pkg/api"
)

// layers holds the files and folders of the runtime. Each may import those after it.
var layers = []string{
	"main.ts", "connection.ts", "feedback.ts", "uncaught.ts", "context.ts",
	"hot", "inspector", "react", "solid", "modules", "reload.ts", "overlay",
	"events.ts", "transport.ts", "settings.ts", "protocol.ts", "globals.ts",
}

func TestImportsPointDownTheLayers(t *testing.T) {
	result := api.Build(api.BuildOptions{
		EntryPoints: []string{"main.ts"}, Bundle: true, Metafile: true, Format: api.FormatESModule,
		Loader: map[string]api.Loader{".css": api.LoaderText},
	})
	var meta struct {
		Inputs map[string]struct {
			Imports []struct {
				Path     string
				External bool // as esbuild lists an import of types alone
			}
		}
	}
	if err := json.Unmarshal([]byte(result.Metafile), &meta); err != nil || len(meta.Inputs) == 0 {
		t.Fatal(err, result.Errors)
	}
	layerOf := func(file string) int {
		name, _, _ := strings.Cut(file, "/")
		return slices.Index(layers, name)
	}
	for file, input := range meta.Inputs {
		if layerOf(file) < 0 {
			t.Errorf("%s is in no layer", file)
		}
		for _, imp := range input.Imports {
			isException := file == "modules/link.ts" && imp.Path == "context.ts" // which says why
			if !imp.External && !isException && layerOf(imp.Path) < layerOf(file) {
				t.Errorf("%s imports %s, of a layer above it", file, imp.Path)
			}
		}
	}
}
