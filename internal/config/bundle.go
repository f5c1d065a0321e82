package config

import (
	"encoding/json"
	"errors"
	"net/url"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/evanw/esbuild/pkg/api"

	"devserver/internal/diagnostic"
	"devserver/internal/disk"
	"devserver/internal/nesting"
	"devserver/internal/node"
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

// bundled is a config file and the user's files that it imports, as one module.
// Installed packages stay outside it, named by absolute paths, so it runs from
// anywhere and need not be written to disk.
type bundled struct {
	file, root string
	// text is the file as it was when its settings were read, if that is already done.
	text       string
	isCommonJS bool
	code       string
	sourceMap  []byte

	mu          sync.Mutex
	sources     Sources
	hasPackages bool
}

// bundle compiles a config file, and adds what it reads to sources.
func bundle(file, root string, sources Sources) (*bundled, error) {
	return (&bundled{file: file, root: root, sources: sources}).compile()
}

func (b *bundled) compile() (*bundled, error) {
	b.isCommonJS = isCommonJS(b.file)
	if err := b.checkManifests(); err != nil {
		return nil, err
	}
	result := b.build()
	if len(result.Errors) > 0 && b.isCommonJS { // it may have a top-level await
		b.isCommonJS = false
		result = b.build()
	}
	var list diagnostic.List
	for _, message := range result.Errors {
		list = append(list, b.diagnostic(message))
	}
	if list != nil {
		return nil, list.Sorted()
	}
	for _, output := range result.OutputFiles {
		if filepath.Ext(output.Path) == ".map" {
			b.sourceMap = output.Contents
		} else if filepath.Ext(output.Path) == ".js" {
			b.code = string(output.Contents)
		}
	}
	return b, nil
}

func (b *bundled) forHelper(command Command, mode string) *node.ConfigFile {
	return &node.ConfigFile{File: b.file, Code: b.code, IsCommonJS: b.isCommonJS, LacksVite: b.lacksVite(), Command: string(command), Mode: mode}
}

func (b *bundled) build() api.BuildResult {
	options := api.BuildOptions{
		EntryPoints: []string{b.file}, AbsWorkingDir: filepath.Dir(b.file), Outfile: "config.js",
		Bundle: true, Format: api.FormatCommonJS, Platform: api.PlatformNode,
		Sourcemap: api.SourceMapExternal, SourcesContent: api.SourcesContentExclude,
		MainFields: []string{"main"}, Conditions: []string{"node"}, TsconfigRaw: "{}",
		Engines: []api.Engine{{Name: api.EngineNode, Version: "18.20"}},
		Define: map[string]string{
			"__dirname": "__devserver.dirname", "import.meta.dirname": "__devserver.dirname",
			"__filename": "__devserver.filename", "import.meta.filename": "__devserver.filename",
			"import.meta.url": "__devserver.url", "import.meta.resolve": "__devserver.resolve",
			"require.resolve": "__devserver.requireResolve",
		},
		Plugins: []api.Plugin{{Name: "config", Setup: func(build api.PluginBuild) {
			b.keepPackagesOutside(build)
			b.giveFilesTheirNames(build)
		}}},
	}
	if !b.isCommonJS {
		options.Format = api.FormatESModule
		options.Banner = map[string]string{"js": `import { createRequire as __devserver_createRequire } from "node:module";` +
			"const require = __devserver_createRequire(" + quote(b.file) + ");"}
	}
	return api.Build(options)
}

func (b *bundled) diagnostic(message api.Message) diagnostic.Diagnostic {
	if list, ok := message.Detail.(diagnostic.List); ok {
		return list[0]
	}
	at := message.Location
	if at == nil {
		return diagnostic.Diagnostic{File: disk.Shown(b.root, b.file), Message: message.Text}
	}
	file, line := absolute(filepath.Dir(b.file), at.File), at.Line
	if filepath.Ext(file) != ".json" {
		line -= preambleLines
	}
	text, _ := disk.ReadText(file) // without it, there is no frame
	return diagnostic.AtByte(disk.Shown(b.root, file), text, line, at.LineText, at.Column, at.Length, message.Text)
}

func (b *bundled) note(path string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.sources.add(path)
}

// lacksVite reports whether a package that the config imports could miss Vite.
func (b *bundled) lacksVite() bool {
	for dir := range disk.Ancestors(filepath.Dir(b.file)) {
		if isFile(filepath.Join(dir, "node_modules", "vite", "package.json")) {
			return false
		}
	}
	return b.hasPackages
}

func (b *bundled) keepPackagesOutside(build api.PluginBuild) {
	type inner struct{}
	build.OnResolve(api.OnResolveOptions{Filter: "."}, func(args api.OnResolveArgs) (api.OnResolveResult, error) {
		if slices.Contains(standIns, args.Path) {
			return api.OnResolveResult{Path: args.Path, Namespace: "stand-in"}, nil
		}
		if args.PluginData == (inner{}) || args.Kind == api.ResolveEntryPoint {
			return api.OnResolveResult{}, nil
		}
		resolve := func(kind api.ResolveKind) api.ResolveResult {
			return build.Resolve(args.Path, api.ResolveOptions{ResolveDir: args.ResolveDir, Kind: kind, PluginData: inner{}})
		}
		isStatic := args.Kind == api.ResolveJSImportStatement
		isRequired := args.Kind == api.ResolveJSRequireCall || isStatic && b.isCommonJS
		var found api.ResolveResult
		if isRequired {
			found = resolve(api.ResolveJSRequireCall)
		}
		if found.Path == "" {
			found = resolve(api.ResolveJSImportStatement)
		}
		isLocal := strings.HasPrefix(args.Path, ".") || filepath.IsAbs(args.Path)
		switch ext := filepath.Ext(found.Path); {
		case found.Path == "" && isLocal:
			b.note(absolute(args.ResolveDir, args.Path)) // so that its folder is watched
			return api.OnResolveResult{}, nil
		case found.Path == "" && isStatic:
			return api.OnResolveResult{}, errors.New(notInstalled(args.Path))
		case found.Path == "": // an error only if it is reached
			return api.OnResolveResult{Path: args.Path, Namespace: "missing"}, nil
		case found.External || !disk.InPackage(found.Path) && ext != ".node" || isTypeScript(found.Path) || ext == ".json":
			return api.OnResolveResult{Path: found.Path, External: found.External}, nil
		}
		b.mu.Lock()
		defer b.mu.Unlock()
		b.hasPackages = true
		if isRequired {
			return api.OnResolveResult{Path: found.Path, External: true}, nil
		}
		return api.OnResolveResult{Path: fileURL(found.Path), External: true}, nil
	})
	build.OnLoad(api.OnLoadOptions{Filter: ".", Namespace: "stand-in"}, func(args api.OnLoadArgs) (api.OnLoadResult, error) {
		text := `module.exports = globalThis[Symbol.for("devserver.standIn")](` + quote(args.Path) + ")"
		return api.OnLoadResult{Contents: &text}, nil
	})
	build.OnLoad(api.OnLoadOptions{Filter: ".", Namespace: "missing"}, func(args api.OnLoadArgs) (api.OnLoadResult, error) {
		text := `module.exports = {}; throw Object.assign(new Error(` + quote(notInstalled(args.Path)) + `), { code: "MODULE_NOT_FOUND" })`
		return api.OnLoadResult{Contents: &text}, nil
	})
}

func notInstalled(specifier string) string {
	message, parts := "Cannot find "+quote(specifier)+"; is its package installed?", strings.Split(specifier, "/")
	if strings.HasPrefix(specifier, "@") && len(parts) > 1 {
		parts[0] += "/" + parts[1]
	}
	return message + " Add it with: npm install -D " + parts[0]
}

func isTypeScript(file string) bool {
	return slices.Contains([]string{".ts", ".mts", ".cts"}, filepath.Ext(file))
}

// preambleLines is how far giveFilesTheirNames moves a script down.
const preambleLines = 1

// giveFilesTheirNames keeps __dirname and import.meta.url true of each file.
func (b *bundled) giveFilesTheirNames(build api.PluginBuild) {
	build.OnLoad(api.OnLoadOptions{Filter: ".", Namespace: "file"}, func(args api.OnLoadArgs) (api.OnLoadResult, error) {
		b.note(args.Path)
		text, err := disk.ReadText(args.Path)
		if args.Path == b.file && b.text != "" {
			text, err = b.text, nil
		}
		if err == nil {
			err = b.checkNesting(args.Path, text)
		}
		if strings.HasPrefix(text, "#!") {
			text = "//" + text[2:]
		}
		if filepath.Ext(args.Path) != ".json" {
			text = `const __devserver = globalThis[Symbol.for("devserver.placeOf")](` +
				quote(args.Path) + ", " + quote(filepath.Dir(args.Path)) + ");\n" + text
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

// checkNesting refuses a file of the config that would overflow esbuild's stack.
func (b *bundled) checkNesting(file, text string) error {
	ext := filepath.Ext(file)
	return nesting.Check(disk.Shown(b.root, file), text, nesting.Language{
		JSX: ext == ".jsx" || ext == ".tsx", Types: isTypeScript(file) || ext == ".tsx",
	})
}

// checkManifests covers the files that esbuild parses by itself, above the config.
func (b *bundled) checkManifests() error {
	for dir := range disk.Ancestors(filepath.Dir(b.file)) {
		file := filepath.Join(dir, "package.json")
		text, _ := disk.ReadText(file) // most folders have none
		if err := b.checkNesting(file, text); err != nil {
			b.note(file)
			return err
		}
	}
	return nil
}
