package load

import (
	"strings"

	"devserver/client"
	"devserver/internal/compiler"
)

// suppliedQuery starts the keys of the modules in client/supplied. client/modules/context.ts knows it too.
const suppliedQuery = "devserver:supplied/"

// suppliedKey finds the module of ours that a specifier names.
func (l *Loader) suppliedKey(specifier, dir string) (Key, bool) {
	name := ""
	switch strings.TrimSuffix(specifier, ".js") {
	case "devserver/hot":
		name = "hot"
	case "@dkamyshov/hot-persist":
		if l.resolver.Installed(specifier, dir) == nil {
			name = "hot"
		}
	case "react-hot-loader", "react-hot-loader/patch": // even when installed, since it cannot work without its Babel plugin
		name = "react-hot-loader"
	case "react-hot-loader/root":
		name = "react-hot-loader-root"
	}
	if name == "" {
		return Key{}, false
	}
	return Key{Query: suppliedQuery + name}, true
}

func suppliedScript(key Key) (compiler.Input, bool) {
	name, ok := strings.CutPrefix(key.Query, suppliedQuery)
	if !ok {
		return compiler.Input{}, false
	}
	text, ok := client.Supplied(name)
	return compiler.Input{File: key.Query, Text: text, Syntax: compiler.TS}, ok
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
