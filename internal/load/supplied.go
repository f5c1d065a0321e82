package load

import (
	_ "embed" // for the stand-in
	"strings"

	"devserver/client"
	"devserver/internal/compiler"
)

// suppliedQuery starts the keys of the modules in client/supplied. client/context.ts knows it too.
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

//go:embed vite_client.js
var viteClient string

// viteModules stand in for what Vite serves at these URLs. The client has set up refreshing already.
var viteModules = map[string]string{
	"/@vite/client": viteClient,
	"/@vite/env":    "export {}",
	"/@react-refresh": `export function injectIntoGlobalHook() {}
export default { injectIntoGlobalHook }`,
}

const viteQuery = "devserver:"

func (l *Loader) viteModule(specifier string) (Key, bool) {
	if !strings.HasPrefix(specifier, "/") {
		return Key{}, false
	}
	url := l.withoutBase(specifier)
	return Key{Query: viteQuery + url}, viteModules[url] != ""
}
