package load

import (
	"path/filepath"
	"strconv"
	"strings"

	"devserver/internal/compiler"
	"devserver/internal/disk"
)

var syntaxes = map[string]compiler.Syntax{
	"": compiler.JS, ".js": compiler.JS, ".mjs": compiler.JS, ".cjs": compiler.JS, ".jsx": compiler.JS, ".es6": compiler.JS,
	".ts": compiler.TS, ".mts": compiler.TS, ".cts": compiler.TS, ".tsx": compiler.TSX,
	".json": compiler.JSON,
}

// IsScript reports whether a file's extension is one of JavaScript or TypeScript.
func IsScript(file string) bool {
	ext := extension(file)
	syntax, ok := syntaxes[ext]
	return ok && ext != "" && syntax != compiler.JSON
}

func (l *Loader) script(file, text string, syntax compiler.Syntax) compiler.Input {
	in := compiler.Input{File: l.Shown(file), Text: text, Syntax: syntax, InPackage: disk.InPackage(file)}
	in.IsModule = l.IsModule(file)
	if l.config.React != nil {
		in.Refresh = !in.InPackage && l.config.React.Refresh.Allows(file)
		in.JSX = l.reactJSX()
	}
	return in
}

// IsModule reports whether its extension or its package.json makes a file an ES module.
func (l *Loader) IsModule(file string) bool {
	switch extension(file) {
	case ".mjs", ".mts", ".html":
		return true
	case ".cjs", ".cts":
		return false
	}
	pkg := l.resolver.PackageOf(filepath.Dir(file))
	return pkg != nil && pkg.IsModule && (disk.InPackage(file) || !l.hasOldVite())
}

// hasOldVite reports whether the project was written for a Vite before 8, where a
// default import of CommonJS follows __esModule whatever package.json says.
func (l *Loader) hasOldVite() bool {
	vite := l.resolver.Installed("vite", l.config.Root)
	return vite != nil && strings.IndexByte(vite.Version, '.') == 1 && vite.Version < "8"
}

// reactJSX fits the JSX output to the installed React: the automatic runtime
// came with 16.14, and 19 stopped reading the locations of elements.
func (l *Loader) reactJSX() compiler.JSX {
	react := l.resolver.Installed("react", l.config.Root)
	if react == nil {
		return compiler.JSX{}
	}
	first, rest, _ := strings.Cut(react.Version, ".")
	second, _, _ := strings.Cut(rest, ".")
	major, _ := strconv.Atoi(first)
	minor, _ := strconv.Atoi(second)
	return compiler.JSX{Classic: major == 16 && minor < 14, Locations: 16 <= major && major < 19}
}

// renameHotModule takes the "module" of module.hot out of a script. A build defines the new name as undefined.
func (l *Loader) renameHotModule(source *Source) {
	var splices []splice
	for _, use := range compiler.HotModuleUses(source.Script) {
		text := compiler.HotModule
		if use.IsArgument && l.Output != nil {
			text = "{}"
		}
		splices = append(splices, splice{use.Span, text, use.Span.Start})
	}
	if splices != nil {
		source.applySplices(splices)
	}
}
