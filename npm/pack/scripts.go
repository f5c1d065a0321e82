package main

import (
	"errors"
	"strings"

	"github.com/evanw/esbuild/pkg/api"
)

// compileScripts makes the package's JavaScript. It is CommonJS, which starts sooner
// than an ES module, and which every version of Node can both import and require.
// builtHere is the name of a binary beside the scripts, or "" for a platform package's.
func compileScripts(version, builtHere string) ([]file, error) {
	// The command has no extension, so the nearest manifest decides its format.
	files := []file{{outFolder + "/package.json", encode(map[string]string{"type": "commonjs"}), 0o644}}
	release := encode(map[string]any{"version": version, "platforms": platformNames(), "builtHere": builtHere})
	for _, script := range []struct{ source, path string }{
		{"npm/src/launcher.ts", command},
		{"npm/src/index.ts", outFolder + "/index.cjs"},
		{"client/supplied/hot.ts", outFolder + "/hot.cjs"},
	} {
		result := api.Build(api.BuildOptions{
			EntryPoints: []string{script.source}, Bundle: true, Format: api.FormatCommonJS, Platform: api.PlatformNode,
			Engines: []api.Engine{{Name: api.EngineNode, Version: "18.20"}},
			Define:  map[string]string{"RELEASE": string(release), "import.meta.webpackHot": "undefined"},
		})
		if problems := append(result.Errors, result.Warnings...); len(problems) > 0 {
			return nil, errors.New(strings.Join(api.FormatMessages(problems, api.FormatMessagesOptions{}), ""))
		}
		f := file{script.path, result.OutputFiles[0].Contents, 0o644}
		if f.path == command {
			f.content, f.mode = append([]byte("#!/usr/bin/env node\n"), f.content...), 0o755
		}
		files = append(files, f)
	}
	return files, nil
}
