package config

import (
	"encoding/json"
	"net/url"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/evanw/esbuild/pkg/api"

	"devserver/internal/diagnostic"
	"devserver/internal/disk"
)

// The packages of the plugins that are done natively.
var (
	reactPlugins   = []string{"@vitejs/plugin-react", "@vitejs/plugin-react-swc", "@vitejs/plugin-react-oxc"}
	solidPlugins   = []string{"vite-plugin-solid", "@solidjs/vite-plugin"}
	pathsPlugin    = "vite-tsconfig-paths"
	tailwindPlugin = "@tailwindcss/vite"
)

// standIns are the packages that the helper stands in for, so that they are
// neither loaded nor need be installed.
var standIns = slices.Concat([]string{"vite", "vitest/config", "devserver", pathsPlugin, tailwindPlugin}, reactPlugins, solidPlugins)

// bundle compiles a config file and its local imports into one ES module, and
// returns those files. Packages stay outside it, named by absolute paths, so it
// runs from anywhere and need not be written to disk.
func bundle(file string) (code string, files []string, err error) {
	var mu sync.Mutex
	note := func(path string) {
		mu.Lock()
		defer mu.Unlock()
		files = append(files, path)
	}
	result := api.Build(api.BuildOptions{
		EntryPoints: []string{file}, AbsWorkingDir: filepath.Dir(file),
		Bundle: true, Format: api.FormatESModule, Platform: api.PlatformNode,
		MainFields: []string{"main"}, Conditions: []string{"node"}, TsconfigRaw: "{}",
		Banner: map[string]string{"js": `import { createRequire as __devserver_createRequire } from "node:module";` +
			"const require = __devserver_createRequire(" + quote(file) + ");"},
		Define: map[string]string{
			"__dirname": "__devserver_dirname", "import.meta.dirname": "__devserver_dirname",
			"__filename": "__devserver_filename", "import.meta.filename": "__devserver_filename",
			"import.meta.url": "__devserver_url",
		},
		Plugins: []api.Plugin{{Name: "config", Setup: func(build api.PluginBuild) {
			keepPackagesOutside(build)
			giveFilesTheirNames(build, note)
		}}},
	})
	var list diagnostic.List
	for _, message := range result.Errors {
		d := diagnostic.Diagnostic{File: filepath.Base(file), Message: message.Text}
		if at := message.Location; at != nil {
			text, _ := disk.ReadText(filepath.Join(filepath.Dir(file), at.File)) // without it, there is no frame
			d = diagnostic.AtByte(at.File, text, at.Line, at.LineText, at.Column, at.Length, message.Text)
		}
		list = append(list, d)
	}
	if list != nil {
		return "", files, list
	}
	return string(result.OutputFiles[0].Contents), files, nil
}

func keepPackagesOutside(build api.PluginBuild) {
	type inner struct{}
	build.OnResolve(api.OnResolveOptions{Filter: `^[^./#]`}, func(args api.OnResolveArgs) (api.OnResolveResult, error) {
		if slices.Contains(standIns, args.Path) {
			return api.OnResolveResult{Path: args.Path, Namespace: "stand-in"}, nil
		}
		if args.PluginData == (inner{}) || filepath.IsAbs(args.Path) {
			return api.OnResolveResult{}, nil
		}
		found := build.Resolve(args.Path, api.ResolveOptions{ResolveDir: args.ResolveDir, Kind: args.Kind, PluginData: inner{}})
		switch {
		case found.External || !disk.InPackage(found.Path) && isTypeScript(found.Path) || filepath.Ext(found.Path) == ".json":
			return api.OnResolveResult{}, nil
		case len(found.Errors) > 0: // an error only if the import is reached
			return api.OnResolveResult{External: true}, nil
		case args.Kind == api.ResolveJSRequireCall:
			return api.OnResolveResult{Path: found.Path, External: true}, nil
		}
		return api.OnResolveResult{Path: fileURL(found.Path), External: true}, nil
	})
	build.OnLoad(api.OnLoadOptions{Filter: ".", Namespace: "stand-in"}, func(args api.OnLoadArgs) (api.OnLoadResult, error) {
		text := `module.exports = globalThis[Symbol.for("devserver.standIn")](` + quote(args.Path) + ")"
		return api.OnLoadResult{Contents: &text}, nil
	})
}

func isTypeScript(file string) bool {
	return slices.Contains([]string{".ts", ".mts", ".cts"}, filepath.Ext(file))
}

// giveFilesTheirNames keeps __dirname and import.meta.url true of each file.
func giveFilesTheirNames(build api.PluginBuild, note func(path string)) {
	build.OnLoad(api.OnLoadOptions{Filter: ".", Namespace: "file"}, func(args api.OnLoadArgs) (api.OnLoadResult, error) {
		note(args.Path)
		text, err := disk.ReadText(args.Path)
		if filepath.Ext(args.Path) != ".json" {
			text = "const __devserver_dirname = " + quote(filepath.Dir(args.Path)) + ", __devserver_filename = " + quote(args.Path) +
				", __devserver_url = " + quote(fileURL(args.Path)) + ";" + text
		}
		return api.OnLoadResult{Contents: &text, Loader: api.LoaderDefault}, err
	})
}

func fileURL(path string) string {
	return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String()
}

func quote(text string) string {
	quoted, _ := json.Marshal(text) // a string always encodes
	return string(quoted)
}
