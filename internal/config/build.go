package config

import (
	"cmp"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dlclark/regexp2"
)

// BuildOptions are the settings of a production build.
type BuildOptions struct {
	OutDir string
	// EmptyOutDir is nil unless it is set. The default is to empty a folder inside the root.
	EmptyOutDir *bool
	// AssetsDir is below OutDir, with forward slashes. It may be empty.
	AssetsDir string
	Names     FileNames
	// Assets smaller than InlineLimit become data URLs, unless InlineFunction says otherwise.
	InlineLimit    int
	InlineFunction *Function
	// Target and CSSTarget are as esbuild names them: "es2020", "chrome111".
	Target, CSSTarget []string
	Minify, CSSMinify bool
	SourceMap         SourceMap
	// Manifest is the manifest's path below OutDir, or "" for none.
	Manifest      string
	CSSCodeSplit  bool
	ModulePreload bool
	CopyPublicDir bool
	// ReportCompressedSize asks for gzip sizes in the table of files.
	ReportCompressedSize bool
	Watch                bool
	Integrity            bool
	Inputs               []Input
	External             External
	// Inject gives the import that stands in for each global name.
	Inject map[string]Injected
	// IsCheck is set for a build that is never written.
	IsCheck bool
}

// Injected is an export of a module, or "*" for all of them.
type Injected struct{ Specifier, Export string }

// SourceMap says whether source maps are made, and how a file names its map.
type SourceMap string

// The values of build.sourcemap.
const (
	NoSourceMap     SourceMap = ""
	LinkedSourceMap SourceMap = "true"
	InlineSourceMap SourceMap = "inline"
	HiddenSourceMap SourceMap = "hidden"
)

// Setting is the value as a config writes it, which is how plugins expect it.
func (s SourceMap) Setting() any {
	if s == NoSourceMap || s == LinkedSourceMap {
		return s == LinkedSourceMap
	}
	return string(s)
}

// Input is a page, a script or a stylesheet that a build starts from.
type Input struct {
	// Name is "" unless the config gives one.
	Name string
	File string
}

// External names the imports that a build leaves to the browser.
type External struct {
	Names    []string
	Patterns []*regexp2.Regexp
	Function *Function
}

// baselineTarget is Vite's default: the browsers of Baseline Widely Available.
var baselineTarget = []string{"chrome111", "edge111", "firefox114", "safari16.4", "ios16.4"}

func readBuild(cfg *Config, user userConfig, flags Flags) {
	settings, b := user.settings.get("build"), &cfg.Build
	b.OutDir = realIfPresent(absolute(cfg.Root, cmp.Or(flags.OutDir, settings.get("outDir").text("dist"))))
	b.Integrity = user.settings.get("devserver").get("integrity").flag(false)
	if cfg.Command != Build {
		if settings.kind() == "object" {
			settings.ignore(settings.tree.Keys...)
		}
		return
	}
	if empty := settings.get("emptyOutDir"); empty.isSet() {
		b.EmptyOutDir = new(empty.flag(true))
	}
	b.AssetsDir = belowOutDir(settings.get("assetsDir"), "assets")
	if limit := settings.get("assetsInlineLimit"); limit.kind() == "function" {
		b.InlineLimit, b.InlineFunction = 4096, limit.function()
	} else {
		b.InlineLimit = limit.number(4096)
	}
	b.Target = readBuildTarget(settings.get("target"), baselineTarget)
	b.CSSTarget = readBuildTarget(settings.get("cssTarget"), b.Target)
	b.Minify = readMinify(settings.get("minify"), true)
	b.CSSMinify = readMinify(settings.get("cssMinify"), b.Minify)
	b.SourceMap = readSourceMap(settings.get("sourcemap"), flags.SourceMap)
	if manifest := settings.get("manifest"); manifest.kind() == "string" {
		b.Manifest = belowOutDir(manifest, "")
	} else if manifest.flag(false) {
		b.Manifest = ".vite/manifest.json"
	}
	b.CSSCodeSplit = settings.get("cssCodeSplit").flag(true)
	preload := settings.get("modulePreload")
	if b.ModulePreload = !preload.isFalse(); preload.kind() == "object" {
		preload.ignore("polyfill") // a browser without preloads only loads later
	}
	b.CopyPublicDir = settings.get("copyPublicDir").flag(true)
	b.ReportCompressedSize = settings.get("reportCompressedSize").flag(true)
	b.IsCheck, b.Inject = flags.Check, map[string]Injected{}
	watch := settings.get("watch")
	b.Watch = flags.Watch || watch.isSet() && !watch.isFalse()
	settings.ignore("chunkSizeWarningLimit", "commonjsOptions")
	for _, name := range []string{"rollupOptions", "rolldownOptions"} {
		readLinkerOptions(cfg, settings.get(name))
	}
	if b.Inputs == nil {
		b.Inputs = []Input{{File: filepath.Join(cfg.Root, "index.html")}}
	}
	cfg.Env["BASE_URL"] = cfg.BuildBase
	cfg.CSS.SourceMap = b.SourceMap != NoSourceMap
}

func belowOutDir(setting value, fallback string) string {
	clean := path.Clean(strings.TrimPrefix(filepath.ToSlash(setting.text(fallback)), "/"))
	if clean == "." {
		return ""
	} else if !filepath.IsLocal(clean) {
		setting.fail("must be a path inside the output folder")
	}
	return clean
}

func readBuildTarget(setting value, fallback []string) (targets []string) {
	if setting.isFalse() {
		return []string{"esnext"}
	}
	for _, name := range setting.texts(fallback) {
		switch name {
		case "baseline-widely-available":
			targets = append(targets, baselineTarget...)
		case "modules":
			targets = append(targets, "es2020", "chrome87", "edge88", "firefox78", "safari14")
		default:
			targets = append(targets, strings.Split(strings.ToLower(name), ",")...)
		}
	}
	return targets
}

// readMinify takes the name of any minifier as a yes.
func readMinify(setting value, fallback bool) bool {
	return setting.kind() == "string" || setting.flag(fallback)
}

func readSourceMap(setting value, flag string) SourceMap {
	given := flag
	if flag != "" {
		setting.name = "--sourcemap"
	} else if setting.kind() == "string" {
		given = setting.text("")
	} else if setting.flag(false) {
		given = "true"
	}
	if given == "false" {
		return NoSourceMap
	}
	if !slices.Contains([]SourceMap{NoSourceMap, LinkedSourceMap, InlineSourceMap, HiddenSourceMap}, SourceMap(given)) {
		setting.fail(`must be true, false, "inline" or "hidden"`)
	}
	return SourceMap(given)
}

func readLinkerOptions(cfg *Config, options value) {
	b, input := &cfg.Build, options.get("input")
	if input.isSet() {
		b.Inputs = nil
	}
	file := func(setting value) string {
		given := setting.text("")
		if fromRoot := filepath.Join(cfg.Root, given); !isFile(absolute(cfg.Root, given)) && isFile(fromRoot) {
			given = fromRoot // "/src/main.ts"
		}
		return realIfPresent(absolute(cfg.Root, given))
	}
	if input.kind() == "object" {
		for name, item := range input.entries() {
			if !filepath.IsLocal(name) {
				item.fail("must be named by a path inside the output folder")
			}
			b.Inputs = append(b.Inputs, Input{name, file(item)})
		}
	} else {
		for _, item := range input.list() {
			b.Inputs = append(b.Inputs, Input{File: file(item)})
		}
	}
	for _, item := range options.get("external").list() {
		switch item.kind() {
		case "function":
			b.External.Function = item.function()
		case "regexp":
			b.External.Patterns = append(b.External.Patterns, item.regexp())
		default:
			b.External.Names = append(b.External.Names, item.text(""))
		}
	}
	for _, output := range options.get("output").list() {
		output.ignore("plugins")
		readFileNames(b, output)
	}
	options.ignore("plugins", "onwarn") // the helper runs the first, and there are no Rollup warnings
	for name, from := range options.get("transform").get("inject").entries() {
		if parts := append(from.texts(nil), "default"); len(parts) > 1 {
			b.Inject[name] = Injected{parts[0], parts[1]}
		}
	}
}
