package load

import (
	"strings"

	"devserver/internal/config"
	"devserver/internal/plugin"
	"devserver/internal/resolve"
)

func (l *Loader) withoutBase(url string) string {
	if rest, ok := strings.CutPrefix(url, strings.TrimPrefix(l.config.Base, l.config.Server.Origin)); ok {
		return "/" + rest
	}
	return url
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
