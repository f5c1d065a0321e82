package config

import (
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"devserver/internal/cache"
	"devserver/internal/compiler"
	"devserver/internal/nesting"
)

// A plain config imports only stand-ins and Node's path functions, and computes
// next to nothing. It is read here, since starting Node would take longer than
// compiling a small app. The answer is the one that helper/config.ts would give;
// wherever that is in doubt, the helper is asked.

// nativePlugin is what calling a stand-in for a plugin gives.
type nativePlugin struct {
	name    string
	options *compiler.Object
}

func readPlain(file, text string, cfg *Config, project projectEnv) (result evaluated, ok bool) {
	if ext := filepath.Ext(file); ext == ".cjs" || ext == ".cts" {
		return result, false
	}
	in := compiler.Input{File: file, Text: text}
	if isTypeScript(file) {
		in.Syntax = compiler.TS
	}
	if nesting.Check(file, text, nesting.Language{Types: isTypeScript(file)}) != nil {
		return result, false
	}
	result = evaluated{Native: map[string]*tree{}, Environ: project.environ}
	plain := plainConfig{&result, functionDigest(text, cfg, project)}
	return result, compiler.Fold(in, project.world(file), func(exported any) {
		if function, ok := exported.(compiler.Function); ok {
			exported = function(configEnv(cfg))
		}
		plain.read(compiler.As[*compiler.Object](exported))
	})
}

// functionDigest covers all that can decide which of the file's functions a setting holds, and what that has captured.
func functionDigest(text string, cfg *Config, project projectEnv) string {
	inputs := []string{text, string(cfg.Command), cfg.Mode, project.cwd}
	for _, name := range slices.Sorted(maps.Keys(project.environ)) {
		if len(name) > 1 && strings.Contains(text, name) || strings.Contains(text, "env."+name) { // shells keep changing "_"
			inputs = append(inputs, name, project.environ[name])
		}
	}
	return string(cache.KeyOf(inputs...))
}

func configEnv(cfg *Config) *compiler.Object {
	command := cfg.Command
	if command == Preview {
		command = Serve
	}
	return partial(map[string]any{"command": string(command), "mode": cfg.Mode, "isSsrBuild": false, "isPreview": cfg.Command == Preview})
}

// partial is an object of which only these keys are known.
func partial(values map[string]any) *compiler.Object {
	object := &compiler.Object{Partial: true}
	for _, key := range slices.Sorted(maps.Keys(values)) {
		object.Set(key, values[key])
	}
	return object
}

type plainConfig struct {
	result *evaluated
	// digest stands for the source of each function in the file.
	digest string
}

func (p plainConfig) read(given *compiler.Object) {
	if given.Partial {
		compiler.GiveUp()
	}
	settings := &compiler.Object{}
	for i, key := range given.Keys {
		switch value := given.Values[i]; key {
		case "plugins":
			p.addPlugins(value)
		case "define":
			settings.Set(key, asCode(compiler.As[*compiler.Object](value)))
		case "environments", "then", "__esModule":
			compiler.GiveUp()
		case "build":
			if hasKey(value, "plugins") {
				compiler.GiveUp()
			}
			fallthrough
		default:
			settings.Set(key, value)
		}
	}
	if _, ok := settings.Get("define"); !ok {
		settings.Set("define", nil)
	}
	p.result.Settings = p.describe(settings)
}

func (p plainConfig) addPlugins(option any) {
	if list, ok := option.([]any); ok {
		for _, item := range list {
			p.addPlugins(item)
		}
	} else if compiler.Truthy(option) {
		plugin := compiler.As[nativePlugin](option)
		if _, runsBabel := plugin.options.Get("babel"); runsBabel {
			compiler.GiveUp()
		}
		p.result.Native[plugin.name] = p.describe(plugin.options)
	}
}

func hasKey(value any, key string) bool {
	inner, _ := value.([]any)
	if object, ok := value.(*compiler.Object); ok {
		if slices.Contains(object.Keys, key) {
			return true
		}
		inner = object.Values
	}
	return slices.ContainsFunc(inner, func(item any) bool { return hasKey(item, key) })
}

func asCode(define *compiler.Object) *compiler.Object {
	code := &compiler.Object{Partial: define.Partial}
	for i, name := range define.Keys {
		if text, ok := define.Values[i].(string); ok {
			code.Set(name, text)
		} else {
			code.Set(name, stringify(define.Values[i]))
		}
	}
	return code
}

// stringify is JSON.stringify, for the values whose spelling leaves no choice.
func stringify(value any) string {
	switch v := value.(type) {
	case bool:
		return strconv.FormatBool(v)
	case float64:
		if v == math.Trunc(v) && math.Abs(v) < 1e15 {
			return strconv.FormatInt(int64(v), 10)
		}
	case string:
		if !strings.ContainsFunc(v, func(r rune) bool { return r < ' ' || r > '~' }) {
			return strconv.Quote(v)
		}
	case *compiler.Object:
		if len(v.Keys) == 0 && !v.Partial {
			return "{}"
		}
	}
	compiler.GiveUp()
	return ""
}

// describe is helper/describe.ts.
func (p plainConfig) describe(value any) *tree {
	describeAll := func(values []any) []*tree {
		items := make([]*tree, len(values))
		for i, item := range values {
			items[i] = p.describe(item)
		}
		return items
	}
	switch v := value.(type) {
	case nil:
		return &tree{Kind: "undefined"}
	case compiler.Null:
		return &tree{Kind: "null"}
	case bool:
		return &tree{Kind: "boolean", Value: v}
	case string:
		return &tree{Kind: "string", Value: v}
	case float64:
		if !math.IsNaN(v) && !math.IsInf(v, 0) {
			return &tree{Kind: "number", Value: v}
		}
	case compiler.Function:
		return &tree{Kind: "function", Value: p.digest}
	case compiler.Regexp:
		return &tree{Kind: "regexp", Value: v.Source, Flags: string(slices.Sorted(slices.Values([]byte(v.Flags))))}
	case []any:
		return &tree{Kind: "array", Items: describeAll(v)}
	case *compiler.Object:
		if !v.Partial {
			return &tree{Kind: "object", Keys: append([]string{}, v.Keys...), Items: describeAll(v.Values)}
		}
	}
	compiler.GiveUp()
	return nil
}
