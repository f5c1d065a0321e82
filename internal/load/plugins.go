package load

import (
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"devserver/internal/compiler"
	"devserver/internal/diagnostic"
	"devserver/internal/disk"
	"devserver/internal/plugin"
)

// bannerKey names the code that a config wants to run before any dependency does.
var bannerKey = Key{Query: "devserver:banner"}

// hosted is one module on its way through the plugins, between the loader's own steps.
// Until its language is known, its text is kept as that of a script.
type hosted struct {
	*Loader
	key      Key
	id, file string
	source   *Source
	// language is an extension: the file's, unless a plugin has named another.
	language string
	// isTouched is set once a plugin has loaded or changed the text.
	isTouched bool
}

// isForPlugins reports whether plugins get to see a module.
func (l *Loader) isForPlugins(key Key) bool {
	if l.config.Plugins == nil || key.Query == PageQuery {
		return false
	}
	return key.isPluginMade() || key.File != "" && (key.Query != "" || !l.isDependency(key.File))
}

func (l *Loader) loadWithPlugins(key Key, source *Source) error {
	if err := l.config.Plugins.Start(); err != nil {
		return diagnostic.From(err, l.Shown(l.fileFor(key)))
	}
	return l.host(key, source)
}

// host does not wait for buildStart, which may itself be asking for the module.
func (l *Loader) host(key Key, source *Source) error {
	h := hosted{Loader: l, key: key, id: key.PluginID(), file: l.fileFor(key), source: source}
	h.language, source.Script.File = extension(h.file), l.Shown(h.file)
	if key.File == "" {
		source.Script.File = strings.ReplaceAll(h.id, "\x00", "")
	}
	name := source.Script.File
	if err := h.load(); err != nil {
		return diagnostic.From(err, name)
	}
	return nil
}

func (h *hosted) load() error {
	if err := h.read(); err != nil {
		return err
	}
	switch {
	case h.source.isGenerated:
		return h.transformLate()
	case styleLanguages[h.language] != "":
		return h.finishStyle()
	}
	return h.finishScript()
}

// read gets the module's text, and puts it through the "pre" transforms.
func (h *hosted) read() error {
	key, script := h.key, &h.source.Script
	if key.File != "" && key.Query == "" && (IsScript(key.File) || IsStyle(key.File)) {
		if text, err := disk.ReadText(key.File); err == nil { // the usual module takes one round trip
			script.Text = text
			return h.run(plugin.All, plugin.Early, "")
		}
	}
	if err := h.run(plugin.Early, nil, ""); err != nil {
		return err
	}
	if !h.isTouched && key.File != "" {
		if done, err := h.loadByQuery(key, h.source); err != nil {
			return err
		} else if done {
			return h.run(nil, plugin.Early, "js")
		}
	}
	if !h.isTouched {
		if err := h.run(plugin.Late, nil, ""); err != nil {
			return err
		}
	}
	var err error
	switch {
	case h.isTouched:
	case key.File == "":
		err = errors.New("a plugin resolved an import to this ID, but it is no file and no plugin loads it")
	case strings.HasPrefix(key.Query, scriptQuery):
		err, h.language = h.loadFile(key, h.source), ".js"
	default:
		script.Text, err = disk.ReadText(key.File)
	}
	if err != nil {
		return err
	}
	return h.run(nil, plugin.Early, "")
}

// run puts the text through the load and transform hooks of some stages.
func (h *hosted) run(load, transform []plugin.Stage, language string) error {
	source := h.source
	request := plugin.Request{ID: h.id, Code: source.Script.Text, Type: language, Load: load, Transform: transform}
	result := h.config.Plugins.Process(request)
	for _, file := range result.Files {
		if file = h.watchForPlugin(file); file != h.key.File && !slices.Contains(source.Files, file) {
			source.Files = append(source.Files, file)
		}
	}
	if result.Loaded != nil {
		source.Script.Text, h.isTouched = *result.Loaded, true
	}
	for _, step := range result.Steps {
		source.rewrite(step.Code, step.Mappings, step.Names)
		h.isTouched = true
	}
	if result.Type != "" && (result.Type != "css" || styleLanguages[h.language] == "") {
		h.language = "." + result.Type
	}
	failure := result.Failure
	if failure == nil && len(result.Steps) > 0 {
		return h.checkOutput(language)
	} else if failure == nil {
		return nil
	}
	isElsewhere := failure.File != "" && failure.File != h.id && filepath.Clean(failure.File) != h.file
	if failure.Line == 0 || isElsewhere || source.Script.Text == "" {
		return failure
	}
	return source.Place(diagnostic.List{atUTF16(source.Script.File, source.Script.Text, failure.Line-1, failure.Column-1, 1, failure.Message)})
}

func (h *hosted) finishScript() error {
	source, name := h.source, h.source.Script.File
	syntax, isKnown := syntaxes[h.language]
	if syntax == compiler.JSON && h.isTouched && !json.Valid([]byte(source.Script.Text)) {
		syntax = compiler.JS
	}
	source.Script = h.script(h.file, source.Script.Text, syntax)
	source.Script.File = name
	source.Script.InPackage = source.Script.InPackage && h.key.File != ""
	if err := h.applySettings(h.file, &source.Script); err != nil {
		return err
	}
	if isKnown || h.isTouched || h.isListedAsCode(h.file) {
		if err := source.checkNesting(); err != nil {
			return err
		}
	}
	var err error
	switch {
	case h.isSolid(h.file):
		if err = h.finishNatively(h.file, source); err == nil {
			err = h.transformLate()
		}
	case isKnown:
		if err = h.transformLate(); err == nil {
			err = h.finishNatively(h.file, source)
		}
	default: // a language that only a plugin can make JavaScript of
		if err = h.run(nil, plugin.Late, ""); err == nil && !h.isTouched && !h.isListedAsCode(h.file) {
			return notCode(h.file)
		} else if err == nil {
			err = source.checkNesting()
		}
		if err == nil {
			err = h.finishNatively(h.file, source)
		}
	}
	if in := &source.Script; h.config.Dependencies.Banner != "" && !in.InPackage && in.Syntax != compiler.JSON && h.language != ".cjs" {
		top := source.top()
		source.applySplices([]splice{{diagnostic.Span{Start: top}, fmt.Sprintf("import %q;", bannerKey.Query), top}})
	}
	return err
}

// transformLate runs the hooks that expect plain JavaScript. If none of them
// changes it, the module is compiled from the text that it had.
func (h *hosted) transformLate() error {
	if !h.config.Plugins.MayWant("transform", plugin.Late, h.id) {
		return nil
	}
	source := h.source
	script, rewrites := source.Script, source.Rewrites
	if isPlain := source.isGenerated || slices.Contains([]string{"", ".js", ".mjs", ".cjs"}, h.language); !isPlain {
		if err := source.strip(); err != nil {
			return err
		}
	}
	stripped := len(source.Rewrites)
	err := h.run(nil, plugin.Late, "js")
	if err == nil && len(source.Rewrites) == stripped {
		source.Script, source.Rewrites = script, rewrites
	}
	return err
}

// strip turns TypeScript, JSX or JSON into plain JavaScript.
func (s *Source) strip() error {
	text, options := s.Script.ForEsbuild()
	options.Sourcemap, options.SourcesContent, options.Charset = api.SourceMapExternal, api.SourcesContentExclude, api.CharsetUTF8
	if s.Script.Syntax == compiler.JSON {
		options.Format = api.FormatESModule
	}
	result := api.Transform(text, options)
	if len(result.Errors) > 0 {
		message := result.Errors[0]
		if at := message.Location; at != nil {
			return s.Place(diagnostic.List{diagnostic.AtByte(s.Script.File, text, at.Line, at.LineText, at.Column, at.Length, message.Text)})
		}
		return errors.New(message.Text)
	}
	var sourceMap struct {
		Mappings string
		Names    []string
	}
	if err := json.Unmarshal(result.Map, &sourceMap); err != nil {
		return err
	}
	s.rewrite(string(result.Code), sourceMap.Mappings, sourceMap.Names)
	s.Script.Syntax, s.Script.JSX.Inject = compiler.JS, ""
	return nil
}

// finishStyle gives the normal hooks the compiled sheet. In Vite the "post" ones get
// a script that adds it to the page; there is no such script here, so they get nothing.
func (h *hosted) finishStyle() error {
	source, normal := h.source, []plugin.Stage{plugin.Normal}
	text := source.Script.Text
	source.Script, source.Rewrites = compiler.Input{File: source.Script.File}, nil
	key := Key{File: h.file, Query: h.key.Query}
	if h.key.File == "" {
		_, key.Query = splitSuffix(h.id)
	}
	return h.styleFrom(key, text, h.key.File != "" && h.isModuleKey(key), source, func(rules string) (string, error) {
		source.Script.Text = rules
		err := h.run(nil, normal, "css")
		rules, source.Script, source.Rewrites = source.Script.Text, compiler.Input{}, nil
		return rules, err
	})
}
