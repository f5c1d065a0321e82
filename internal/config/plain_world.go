package config

import (
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"devserver/internal/compiler"
)

// projectEnv is the process that a config runs in.
type projectEnv struct {
	cwd     string
	environ map[string]string
}

// localURL is a file URL, as its path. It has not been made or read as text, so no escape is in doubt.
type localURL struct{ path string }

// world is what a plain config may use of Node and of the stand-ins.
func (p projectEnv) world(file string) compiler.World {
	dir := filepath.Dir(file)
	module := func(exports map[string]any) *compiler.Object {
		object := partial(exports)
		object.Set("default", partial(exports))
		return object
	}
	url := partial(map[string]any{"new": compiler.Function(newURL)})
	vite := partial(map[string]any{"defineConfig": unary(func(config any) any { return config })})
	modules := map[string]any{"vite": vite, "vitest/config": vite, "devserver": vite}
	for name, exports := range map[string]map[string]any{
		"path": {"resolve": compiler.Function(p.resolve), "join": compiler.Function(join), "dirname": unary(dirname)},
		"url":  {"URL": url, "fileURLToPath": unary(func(url any) any { return compiler.As[localURL](url).path })},
	} {
		modules[name], modules["node:"+name] = module(exports), module(exports)
	}
	for _, name := range slices.Concat([]string{pathsPlugin, tailwindPlugin}, reactPlugins, solidPlugins) {
		modules[name] = partial(map[string]any{"default": compiler.Function(func(args ...any) any {
			plugin := nativePlugin{name, &compiler.Object{}}
			if len(args) > 0 {
				plugin.options = compiler.As[*compiler.Object](args[0])
			}
			return []any{plugin}
		})})
	}
	process := map[string]any{"cwd": compiler.Function(func(...any) any { return p.cwd })}
	if runtime.GOOS != "windows" { // there, names match in any letter case
		env := &compiler.Object{}
		for name, value := range p.environ {
			env.Keys, env.Values = append(env.Keys, name), append(env.Values, value)
		}
		env.Set("", localURL{}) // the whole object is no setting that describe can give
		process["env"] = env
	}
	return compiler.World{Modules: partial(modules), Globals: partial(map[string]any{
		"__dirname": dir, "__filename": file, "URL": url, "process": partial(process),
		"import.meta": partial(map[string]any{"dirname": dir, "filename": file, "url": localURL{file}}),
		"JSON":        partial(map[string]any{"stringify": unary(func(value any) any { return stringify(value) })}),
	})}
}

func unary(function func(any) any) compiler.Function {
	return func(args ...any) any {
		if len(args) != 1 {
			compiler.GiveUp()
		}
		return function(args[0])
	}
}

// pathPart gives up on a path that only Windows's own rules can place: one with a drive or a root, but not both.
func pathPart(arg any) string {
	part := compiler.As[string](arg)
	if !filepath.IsAbs(part) && (filepath.VolumeName(part) != "" || strings.HasPrefix(filepath.ToSlash(part), "/")) {
		compiler.GiveUp()
	}
	return part
}

func (p projectEnv) resolve(args ...any) any {
	path := p.cwd
	for _, arg := range args {
		path = absolute(path, pathPart(arg))
	}
	return path
}

func join(args ...any) any {
	parts := make([]string, len(args))
	for i, arg := range args {
		parts[i] = pathPart(arg)
	}
	if len(parts) == 0 || parts[len(parts)-1] == "" {
		compiler.GiveUp()
	}
	return keepingSlash(filepath.Join(parts...), parts[len(parts)-1])
}

// keepingSlash ends path with a separator if like ends with one.
func keepingSlash(path, like string) string {
	if strings.HasSuffix(filepath.ToSlash(like), "/") && !strings.HasSuffix(path, string(filepath.Separator)) {
		return path + string(filepath.Separator)
	}
	return path
}

func dirname(arg any) any {
	path := pathPart(arg)
	if path != filepath.Clean(path) {
		compiler.GiveUp()
	}
	return filepath.Dir(path)
}

func newURL(args ...any) any {
	if len(args) != 2 {
		compiler.GiveUp()
	}
	relative, base := compiler.As[string](args[0]), compiler.As[localURL](args[1])
	if relative == "" || relative[0] == '/' || strings.Contains(relative, "//") ||
		strings.ContainsFunc(relative, func(r rune) bool { return r <= ' ' || strings.ContainsRune(`%?#:|\`, r) }) {
		compiler.GiveUp()
	}
	if last := relative[strings.LastIndexByte(relative, '/')+1:]; last == "." || last == ".." {
		relative += "/"
	}
	return localURL{keepingSlash(filepath.Join(filepath.Dir(base.path), relative), relative)}
}
