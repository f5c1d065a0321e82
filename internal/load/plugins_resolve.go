package load

import (
	"encoding/json"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"devserver/internal/compiler"
	"devserver/internal/config"
	"devserver/internal/disk"
	"devserver/internal/plugin"
	"devserver/internal/resolve"
)

// PluginQuery starts the key of a module that only a plugin can load. The
// mark that plugins put before such an ID is spelled out, as in Vite's URLs.
const (
	PluginQuery = "/@id/"
	spelledMark = "__x00__"
)

// PluginID is the name by which plugins know a module.
func (k Key) PluginID() string {
	if id, ok := strings.CutPrefix(k.Query, PluginQuery); ok {
		return strings.ReplaceAll(id, spelledMark, "\x00")
	}
	if index, ok := strings.CutPrefix(k.Query, scriptQuery); ok {
		return filepath.ToSlash(k.File) + "?html-proxy&index=" + index + ".js"
	}
	return filepath.ToSlash(k.File) + k.Query
}

func (k Key) isPluginMade() bool { return strings.HasPrefix(k.Query, PluginQuery) }

// KeyOfPluginID is the reverse of PluginID.
func (l *Loader) KeyOfPluginID(id string) Key {
	path, query := resolve.SplitQuery(id)
	if resolve.IsExternal(id) || strings.HasPrefix(id, "devserver:") {
		return Key{Query: id}
	}
	if filepath.IsAbs(path) && !strings.Contains(path, "\x00") {
		for _, file := range []string{filepath.Clean(path), filepath.Join(l.config.Root, path)} {
			if kind, _ := l.disk.Probe(file); kind == disk.File {
				if _, real := l.disk.Find(file); !l.config.Resolve.PreserveSymlinks {
					file = real
				}
				return Key{File: file, Query: query}
			}
		}
	}
	return Key{Query: PluginQuery + strings.ReplaceAll(id, "\x00", spelledMark)}
}

// fileFor is the file that a module has, or would have by its ID. It gives the
// module a language, and its relative imports a folder.
func (l *Loader) fileFor(key Key) string {
	if key.File != "" {
		return key.File
	}
	path, _ := resolve.SplitQuery(strings.ReplaceAll(key.PluginID(), "\x00", ""))
	if path = filepath.Clean(path); key.isPluginMade() && filepath.IsAbs(path) {
		if kind, _ := l.disk.Probe(filepath.Dir(path)); kind == disk.Folder && filepath.Dir(path) != string(filepath.Separator) {
			return path
		}
	}
	return filepath.Join(l.config.Root, filepath.Base(path))
}

// isDependency reports whether Vite would pre-bundle the file, which hides it from plugins.
func (l *Loader) isDependency(file string) bool {
	if l.config.Command != config.Serve || !disk.InPackage(file) || !slices.Contains([]string{".js", ".mjs", ".cjs", ".json"}, extension(file)) {
		return false
	}
	return !slices.ContainsFunc(l.config.Dependencies.Exclude, func(name string) bool {
		return strings.Contains(filepath.ToSlash(file), "/node_modules/"+name+"/")
	})
}

// ResolveFrom finds the key that a specifier in a module stands for, in Vite's
// order: aliases, "pre" plugins, the resolver, the other plugins.
func (l *Loader) ResolveFrom(importer Key, specifier string, kind resolve.Kind) (Key, error) {
	if l.config.Plugins == nil && importer.File != "" {
		return l.resolveNatively(specifier, filepath.Dir(importer.File), kind)
	}
	if specifier == bannerKey.Query {
		return bannerKey, nil
	}
	if specifier != compiler.HelpersSpecifier && !l.isDependency(importer.File) {
		if key, found, err := l.askPlugins(plugin.Early, specifier, importer); found {
			return key, err
		}
	}
	return l.resolveOrAsk(importer, specifier, filepath.Dir(l.fileFor(importer)), kind)
}

// resolveOrAsk gives plugins what the resolver cannot find, or has only a stand-in for.
func (l *Loader) resolveOrAsk(importer Key, specifier, dir string, kind resolve.Kind, stages ...plugin.Stage) (Key, error) {
	key, err := l.resolveNatively(specifier, dir, kind)
	if err != nil || key.isAbsent() {
		if l.isDependency(importer.File) {
			stages = plugin.Early
		}
		if key, found, err := l.askPlugins(slices.Concat(stages, plugin.Late), specifier, importer); found {
			return key, err
		}
	}
	return key, err
}

func (l *Loader) askPlugins(stages []plugin.Stage, specifier string, importer Key) (key Key, found bool, err error) {
	if !l.config.Plugins.Has("resolveId") {
		return Key{}, false, nil
	}
	if id, ok := strings.CutPrefix(specifier, PluginQuery); ok {
		specifier = strings.ReplaceAll(id, spelledMark, "\x00")
	}
	resolved, err := l.config.Plugins.Resolve(stages, l.resolver.Alias(specifier), importer.PluginID())
	switch {
	case err != nil:
		return Key{}, true, err
	case resolved == nil && strings.HasPrefix(specifier, "\x00") && slices.Contains(stages, plugin.Post):
		return l.KeyOfPluginID(specifier), true, nil // the mark says that it is resolved already
	case resolved == nil:
		return Key{}, false, nil
	case resolved.External:
		return Key{Query: resolved.ID}, true, nil
	}
	return l.KeyOfPluginID(resolved.ID), true, nil
}

// servePlugins answers what the members of a plugin's context ask of the server.
func (l *Loader) servePlugins() {
	if l.config.Plugins == nil {
		return
	}
	l.config.Plugins.OnWarning(func(message string) {
		if l.Warn != nil {
			l.Warn(message)
		}
	})
	handle := func(method string, answer func(text string) (any, error)) {
		l.config.Helper.Handle(method, func(params json.RawMessage) (any, error) {
			var text string
			if json.Unmarshal(params, &text) != nil {
				return nil, errors.New("an ID or a path must be a string")
			}
			return answer(text)
		})
	}
	handle("applyAliases", func(specifier string) (any, error) { return l.resolver.Alias(specifier), nil })
	handle("watchFile", func(file string) (any, error) { return l.watchForPlugin(file), nil })
	handle("loadModule", func(id string) (any, error) {
		var err error
		source := &Source{}
		if key := l.KeyOfPluginID(id); l.isForPlugins(key) {
			err = l.host(key, source)
		} else {
			source, err = l.Load(key)
		}
		if err == nil && source.Kind == Script {
			err = source.strip()
		}
		return source.Script.Text + source.CSS, err
	})
	l.config.Helper.Handle("resolveNatively", func(params json.RawMessage) (any, error) {
		var given struct{ ID, Importer string }
		if err := json.Unmarshal(params, &given); err != nil {
			return nil, err
		}
		key, _ := l.resolveNatively(given.ID, filepath.Dir(l.fileFor(l.KeyOfPluginID(given.Importer))), resolve.Import)
		return key.PluginID(), nil // empty when there is none
	})
}

// watchForPlugin has a file watched, and returns the path that its events come for.
func (l *Loader) watchForPlugin(file string) string {
	if !filepath.IsAbs(file) {
		file = filepath.Join(l.config.Root, file)
	}
	if kind, real := l.disk.Find(filepath.Clean(file)); kind != disk.Missing {
		return real
	}
	return filepath.Clean(file)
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
	if id, ok := strings.CutPrefix(url, PluginQuery); ok {
		key, err := l.resolveNatively(id, l.config.Root, resolve.Import)
		return key, err == nil && key.File != ""
	}
	// A URL that nothing resolves is its own ID, which a hook may yet load.
	// One that spells a path on disk would have the hook read past server.fs.
	if l.config.Plugins == nil || l.KeyOfPluginID(url).File != "" {
		return Key{}, false
	}
	result := l.config.Plugins.Process(plugin.Request{ID: url, Load: plugin.All})
	return Key{Query: PluginQuery + url}, result.Loaded != nil
}
