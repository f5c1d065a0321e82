package config

import (
	"encoding/json"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dlclark/regexp2"

	"devserver/internal/diagnostic"
	"devserver/internal/disk"
)

// CSS holds the settings for stylesheets. The helper reads the options of the
// compilers that it runs from the config itself.
type CSS struct {
	Modules CSSModules
	// PostCSS is nil unless the project configures it.
	PostCSS *PostCSS
	// Tailwind is set by the plugin @tailwindcss/vite.
	Tailwind  bool
	SourceMap bool
	// Digest differs whenever the settings do.
	Digest string
}

// CSSModules is css.modules.
type CSSModules struct {
	Off           bool
	Global        bool // names are global unless marked :local
	GlobalPaths   []*regexp2.Regexp
	ExportGlobals bool
	HashPrefix    string
	// A scoped name comes from NameFunction, else from NamePattern, if either is set.
	NamePattern  string
	NameFunction *Function
	// An exported name comes from ConventionFunction, else by Convention, if either is set.
	Convention         string
	ConventionFunction *Function
	GetJSON            *Function
}

// PostCSS is a PostCSS config. helper/postcss.ts has the same shape.
type PostCSS struct {
	// File is "" when the config is the value of css.postcss.
	File string `json:"file"`
	// Text is a script, JSON or YAML, as Format says.
	Text       string `json:"text"`
	Format     string `json:"format"`
	IsCommonJS bool   `json:"isCommonJS"`
}

func readCSS(cfg *Config, user userConfig) {
	settings := user.settings.get("css")
	settings.ignore("preprocessorOptions", "preprocessorMaxWorkers")
	cfg.CSS = CSS{
		Modules:   readCSSModules(settings.get("modules")),
		PostCSS:   readPostCSS(cfg, settings.get("postcss")),
		SourceMap: settings.get("devSourcemap").flag(false),
		Digest:    settings.digest(),
	}
	if transformer := settings.get("transformer"); transformer.text("postcss") != "postcss" {
		transformer.warn("is not supported, and has no effect")
	}
	var options value
	if options, cfg.CSS.Tailwind = user.plugin(tailwindPlugin); cfg.CSS.Tailwind {
		options.ignore("optimize")
	}
}

func readCSSModules(v value) CSSModules {
	if v.kind() == "boolean" {
		return CSSModules{Off: !v.flag(true)}
	}
	modules := CSSModules{
		Global:        v.get("scopeBehaviour").text("local") == "global",
		ExportGlobals: v.get("exportGlobals").flag(false),
		HashPrefix:    v.get("hashPrefix").text(""),
		GetJSON:       v.get("getJSON").function(),
	}
	for _, item := range v.get("globalModulePaths").list() {
		modules.GlobalPaths = append(modules.GlobalPaths, item.regexp())
	}
	if name := v.get("generateScopedName"); name.kind() == "function" {
		modules.NameFunction = name.function()
	} else {
		modules.NamePattern = name.text("")
	}
	conventions := []string{"camelCase", "camelCaseOnly", "dashes", "dashesOnly"}
	if convention := v.get("localsConvention"); convention.kind() == "function" {
		modules.ConventionFunction = convention.function()
	} else if modules.Convention = convention.text(""); modules.Convention != "" && !slices.Contains(conventions, modules.Convention) {
		convention.fail("must be a function or one of %s", strings.Join(conventions, ", "))
	}
	return modules
}

var postCSSFiles = strings.Fields(`package.json .postcssrc .postcssrc.json .postcssrc.yaml .postcssrc.yml
	.postcssrc.ts .postcssrc.cts .postcssrc.mts .postcssrc.js .postcssrc.cjs .postcssrc.mjs
	postcss.config.ts postcss.config.cts postcss.config.mts postcss.config.js postcss.config.cjs postcss.config.mjs`)

func readPostCSS(cfg *Config, v value) *PostCSS {
	if v.kind() == "object" {
		if len(v.tree.Keys) == 0 {
			return nil // the usual way to turn the search off
		}
		return &PostCSS{}
	}
	start := absolute(cfg.Root, v.text(cfg.Root))
	if isFile(start) {
		return readPostCSSFile(cfg, start, v.reading)
	}
	last := workspaceOf(cfg.Root)
	for dir := range disk.Ancestors(start) {
		for _, name := range postCSSFiles {
			if found := readPostCSSFile(cfg, filepath.Join(dir, name), v.reading); found != nil {
				return found
			}
		}
		if dir == last {
			break
		}
	}
	return nil
}

func readPostCSSFile(cfg *Config, file string, r *reading) *PostCSS {
	if filepath.Base(file) == "package.json" {
		var manifest struct{ PostCSS json.RawMessage }
		if !readManifest(file, &manifest) || manifest.PostCSS == nil {
			return nil
		}
		cfg.Sources.add(file)
		return &PostCSS{File: file, Text: string(manifest.PostCSS), Format: "json"}
	}
	if filepath.Dir(file) == cfg.Root || isFile(file) { // one that comes later is noticed in the root
		cfg.Sources.add(file)
	}
	text, err := disk.ReadText(file)
	switch ext := filepath.Ext(file); {
	case err != nil:
		return nil
	case ext == ".json" || json.Valid([]byte(text)):
		return &PostCSS{File: file, Text: text, Format: "json"}
	case !strings.HasSuffix(ext, "js") && !strings.HasSuffix(ext, "ts"):
		return &PostCSS{File: file, Text: text, Format: "yaml"}
	}
	b, err := bundle(file, cfg.Root, cfg.Sources)
	if err != nil {
		r.diagnostics = append(r.diagnostics, diagnostic.From(err, disk.Shown(cfg.Root, file))...)
		return &PostCSS{File: file}
	}
	return &PostCSS{File: file, Text: b.code, Format: "script", IsCommonJS: b.isCommonJS}
}
