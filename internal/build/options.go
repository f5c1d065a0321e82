package build

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"devserver/internal/compiler"
	"devserver/internal/config"
)

var languageTargets = map[string]api.Target{
	"esnext": api.ESNext, "es6": api.ES2015, "es2015": api.ES2015, "es2016": api.ES2016, "es2017": api.ES2017, "es2018": api.ES2018,
	"es2019": api.ES2019, "es2020": api.ES2020, "es2021": api.ES2021, "es2022": api.ES2022, "es2023": api.ES2023,
	"es2024": api.ES2024, "es2025": api.ES2025, "es2026": api.ESNext,
}

var engines = map[string]api.EngineName{
	"chrome": api.EngineChrome, "edge": api.EngineEdge, "firefox": api.EngineFirefox, "ios": api.EngineIOS, "ie": api.EngineIE,
	"node": api.EngineNode, "deno": api.EngineDeno, "opera": api.EngineOpera, "safari": api.EngineSafari,
}

// readOptions turns the config into esbuild's options.
func (b *builder) readOptions() (err error) {
	settings := &b.config.Build
	if b.compiler, err = compiler.New(b.config.Define); err != nil {
		return err
	}
	if b.styleOptions, err = b.linkOptions("build.cssTarget", settings.CSSTarget, settings.CSSMinify); err != nil {
		_, scriptErr := b.linkOptions("build.target", settings.Target, false)
		if scriptErr != nil { // the styles' target defaults to this one
			return scriptErr
		}
		return err
	}
	if b.scriptOptions, err = b.linkOptions("build.target", settings.Target, settings.Minify); err != nil {
		return err
	}
	env, err := json.Marshal(b.config.Env)
	if err != nil {
		return err
	}
	define := map[string]string{"import.meta.env": string(env), "import.meta.hot": "undefined"}
	for _, name := range []string{"import.meta.webpackHot", compiler.HotModule, compiler.HotModule + ".hot"} {
		define[name] = "undefined"
	}
	for name, value := range b.config.Env {
		code, _ := json.Marshal(value) // the whole did
		define["import.meta.env."+name] = string(code)
	}
	if _, replaced := b.config.Define["import.meta.env"]; !replaced {
		b.env = b.generated("env", "export default "+string(env))
		b.env.pure = true
	}
	maps.Copy(define, b.config.Define)
	options := &b.scriptOptions
	options.Define, b.expressions = compiler.ForLinker(define)
	options.Format, options.Splitting = api.FormatESModule, true
	// Any browser that runs the output at all has these, whatever the target says.
	options.Supported = map[string]bool{
		"dynamic-import": true, "import-meta": true, "destructuring": true, "arbitrary-module-namespace-names": true,
	}
	options.Supported["decorators"] = false
	if len(b.expressions) > 0 {
		options.Inject = []string{namespace + ":" + b.definesModule().path}
	}
	for _, name := range slices.Sorted(maps.Keys(settings.Inject)) {
		options.Inject = append(options.Inject, namespace+":"+b.injectedModule(name, settings.Inject[name]).path)
	}
	return nil
}

// injectedModule gives a global name its value. It is dropped where the name is not used.
func (b *builder) injectedModule(name string, from config.Injected) *module {
	clause := fmt.Sprintf("{ %s as %s }", compiler.Quote(from.Export), compiler.Quote(name))
	if from.Export == "*" {
		clause = "* as " + compiler.Quote(name)
	}
	m := b.generated("inject/"+name, "export "+clause+" from "+compiler.Quote(from.Specifier))
	m.pure = true
	return m
}

// definesModule evaluates each expression once, where no local name can capture one of its own.
func (b *builder) definesModule() *module {
	var text strings.Builder
	for i, name := range slices.Sorted(maps.Keys(b.expressions)) {
		fmt.Fprintf(&text, "const defined%d = /* @__PURE__ */ (() => (%s))(); export { defined%[1]d as %[3]s }\n", i, b.expressions[name], compiler.Quote(name))
	}
	m := b.generated("define", text.String())
	m.pure = true
	return m
}

func (b *builder) linkOptions(setting string, targets []string, minify bool) (api.BuildOptions, error) {
	options := api.BuildOptions{
		Bundle: true, Metafile: true, LogLevel: api.LogLevelSilent, Charset: api.CharsetUTF8,
		AbsWorkingDir: b.config.Root, Outdir: "out",
		MinifyWhitespace: minify, MinifyIdentifiers: minify, MinifySyntax: minify,
	}
	if minify {
		options.LegalComments = api.LegalCommentsNone
	}
	if b.config.Build.SourceMap != config.NoSourceMap {
		options.Sourcemap = api.SourceMapExternal
	}
	for _, target := range targets {
		name := strings.TrimRight(target, "0123456789.")
		if language, ok := languageTargets[target]; ok {
			options.Target = language
		} else if engine, ok := engines[name]; ok && name != target {
			options.Engines = append(options.Engines, api.Engine{Name: engine, Version: target[len(name):]})
		} else {
			return options, fmt.Errorf(`%s has the unknown target %q; write one like "es2020" or "safari16"`, setting, target)
		}
	}
	return options, nil
}
