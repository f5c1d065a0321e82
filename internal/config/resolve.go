package config

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/dlclark/regexp2"
)

// Resolve holds the settings for finding files.
type Resolve struct {
	Aliases    []Alias
	Extensions []string
	MainFields []string
	Conditions map[string]bool
	// Dedupe names the packages that are always taken from the root.
	Dedupe           []string
	PreserveSymlinks bool
	Paths            Paths
}

// Paths says how the "paths" and "baseUrl" of a tsconfig are used. Unless First
// or Off is set, they are tried for a specifier that names no package.
type Paths struct {
	First, Off   bool
	IgnoreErrors bool
	// Names are those of config files; Projects, if any, replace the search for them.
	Names, Projects []string
}

// Alias rewrites the specifiers that match Pattern, or else that are Find or lie below it.
type Alias struct {
	Find        string
	Pattern     *regexp2.Regexp
	Global      bool // Pattern replaces every match
	Replacement string
}

// Apply returns what the specifier becomes, if the alias matches it.
func (a Alias) Apply(specifier string) (string, bool) {
	if a.Pattern == nil {
		rest, ok := strings.CutPrefix(specifier, a.Find)
		if !ok || rest != "" && rest[0] != '/' {
			return "", false
		}
		return a.Replacement + rest, true
	}
	if !matches(a.Pattern, specifier) {
		return "", false
	}
	count := 1
	if a.Global {
		count = -1
	}
	replaced, err := a.Pattern.Replace(specifier, a.Replacement, -1, count)
	return replaced, err == nil
}

// byMode is the condition that stands for "development" or "production".
const byMode = "development|production"

func readResolve(cfg *Config, user userConfig) {
	resolve := user.settings.get("resolve")
	resolve.ignore("externalConditions", "external", "noExternal", "builtins") // they are for servers
	cfg.Resolve = Resolve{
		Aliases:          readAliases(resolve.get("alias")),
		Extensions:       resolve.get("extensions").texts([]string{".mjs", ".js", ".mts", ".ts", ".jsx", ".tsx", ".json"}),
		MainFields:       append(resolve.get("mainFields").texts([]string{"browser", "module", "jsnext:main", "jsnext"}), "main"),
		Conditions:       map[string]bool{},
		Dedupe:           resolve.get("dedupe").texts(nil),
		PreserveSymlinks: resolve.get("preserveSymlinks").flag(false),
		Paths:            readPaths(cfg, user, resolve.get("tsconfigPaths")),
	}
	for _, condition := range resolve.get("conditions").texts([]string{"module", "browser", byMode}) {
		if condition == byMode && cfg.IsProduction {
			condition = "production"
		} else if condition == byMode {
			condition = "development"
		}
		cfg.Resolve.Conditions[condition] = true
	}
	if _, found := user.plugin(reactPlugins...); found {
		cfg.Resolve.Dedupe = append(cfg.Resolve.Dedupe, "react", "react-dom")
	}
}

func readAliases(setting value) (aliases []Alias) {
	add := func(alias Alias, replacement value) {
		alias.Replacement = replacement.text("")
		if strings.HasSuffix(alias.Find, "/") && strings.HasSuffix(alias.Replacement, "/") {
			alias.Find, alias.Replacement = strings.TrimSuffix(alias.Find, "/"), strings.TrimSuffix(alias.Replacement, "/")
		}
		if !replacement.isSet() {
			replacement.fail("must be a string")
		}
		aliases = append(aliases, alias)
	}
	if setting.kind() != "array" {
		for find, replacement := range setting.entries() {
			add(Alias{Find: find}, replacement)
		}
		return aliases
	}
	for _, item := range setting.list() {
		switch find := item.get("find"); find.kind() {
		case "regexp":
			add(Alias{Pattern: find.regexp(), Global: strings.Contains(find.tree.Flags, "g")}, item.get("replacement"))
		case "string":
			add(Alias{Find: find.text("")}, item.get("replacement"))
		default:
			find.fail("must be a string or a regular expression")
		}
	}
	return aliases
}

func readPaths(cfg *Config, user userConfig, setting value) Paths {
	options, found := user.plugin(pathsPlugin)
	options.ignore("loose", "parseNative", "projectDiscovery", "logFile")
	first := setting.flag(false) || found
	paths := Paths{
		First: first, Off: setting.isSet() && !first,
		IgnoreErrors: options.get("ignoreConfigErrors").flag(false),
		Names:        options.get("configNames").texts([]string{"tsconfig.json", "jsconfig.json"}),
	}
	root := realIfPresent(absolute(cfg.Root, options.get("root").text(".")))
	for _, project := range options.get("projects").list() {
		path := realIfPresent(absolute(root, project.text("")))
		candidates := []string{path}
		for _, name := range paths.Names {
			candidates = append(candidates, filepath.Join(path, name))
		}
		if i := slices.IndexFunc(candidates, isRegularFile); i >= 0 {
			paths.Projects = append(paths.Projects, candidates[i])
		} else {
			project.warn("names no config file: %s", path)
		}
	}
	return paths
}
