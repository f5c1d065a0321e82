package load

import (
	_ "embed" // for the stand-in
	"path/filepath"
	"strings"

	"devserver/internal/config"
	"devserver/internal/plugin"
	"devserver/internal/resolve"
)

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

func (l *Loader) withoutBase(url string) string {
	if rest, ok := strings.CutPrefix(url, strings.TrimPrefix(l.config.Base, l.config.Server.Origin)); ok {
		return "/" + rest
	}
	return url
}

// ModuleAtURL finds the module that plugins, or a stand-in for Vite, have at a URL below the base.
func (l *Loader) ModuleAtURL(url string) (Key, bool) {
	if key, ok := l.viteModule(url); ok {
		return key, true
	}
	if l.config.Plugins.Start() != nil { // the page shows why
		return Key{}, false
	}
	key, found, err := l.askPlugins(plugin.All, url, Key{File: filepath.Join(l.config.Root, "index.html")})
	if found && err == nil && key.isPluginMade() && key.Query == url { // perhaps by its mark alone, which any URL may have
		result := l.config.Plugins.Process(plugin.Request{ID: key.PluginID(), Load: plugin.All})
		return key, result.Loaded != nil || result.Failure != nil
	} else if found {
		return key, err == nil && (key.File != "" || key.isPluginMade())
	}
	if id, ok := strings.CutPrefix(url, pluginQuery); ok {
		key, err := l.resolveNatively(id, l.config.Root, resolve.Import)
		return key, err == nil && key.File != ""
	}
	// A URL that nothing resolves is its own ID, which a hook may yet load.
	// One that spells a path on disk would have the hook read past server.fs.
	if l.config.Plugins == nil || l.KeyOfPluginID(url).File != "" {
		return Key{}, false
	}
	result := l.config.Plugins.Process(plugin.Request{ID: url, Load: plugin.All})
	return Key{Query: pluginQuery + url}, result.Loaded != nil
}

// pluginEntry finds the module of a script whose src names no file.
func (l *Loader) pluginEntry(src string) (Key, bool) {
	if l.config.Plugins == nil || src == "" || strings.HasPrefix(src, "http") && resolve.IsExternal(src) {
		return Key{}, false
	}
	if _, err := l.resolveNatively(src, l.config.Root, resolve.URL); err == nil && isLocal(src) {
		return Key{}, false
	}
	return l.ModuleAtURL(l.withoutBase(src))
}

// transformedPage is kept so that a page and its inline scripts are cut from one text.
type transformedPage struct{ before, after string }

// transformPage runs the "pre" hooks, whose scripts and styles count as the page's own.
// In a build a page is also a module, so transform hooks get it first.
func (l *Loader) transformPage(file, text string) (string, error) {
	isModule := l.config.Command == config.Build && l.config.Plugins.Has("transform")
	if !isModule && !l.config.Plugins.Has("transformIndexHtml") {
		return text, nil
	}
	if known, ok := l.pages.Load(file); ok && known.(transformedPage).before == text {
		return known.(transformedPage).after, nil
	}
	if err := l.config.Plugins.Start(); err != nil {
		return "", err
	}
	after := text
	if isModule {
		stages := []plugin.Stage{plugin.Pre, plugin.Normal} // a "post" hook expects JavaScript
		result := l.config.Plugins.Process(plugin.Request{ID: Key{File: file}.PluginID(), Code: text, Transform: stages})
		if result.Failure != nil {
			return "", result.Failure
		}
		for _, step := range result.Steps {
			after = step.Code
		}
	}
	after, err := l.config.Plugins.TransformPage(plugin.Early, plugin.Page{Path: l.Path(file), File: file}, after)
	if err == nil {
		l.pages.Store(file, transformedPage{text, after})
	}
	return after, err
}

// ForgetPage has the hooks run again when the page is next loaded.
func (l *Loader) ForgetPage(file string) { l.pages.Delete(file) }
