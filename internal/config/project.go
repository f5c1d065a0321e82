package config

import (
	"cmp"
	"net/url"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"devserver/internal/cache"
)

// Command is what the config is read for.
type Command string

// The commands, named as a config function is told them.
const (
	Serve Command = "serve"
	Build Command = "build"
	// Preview is "serve" to a config function, with isPreview set.
	Preview Command = "preview"
)

func (c Command) defaultMode() string {
	if c != Serve {
		return "production"
	}
	return "development"
}

// LogLevels are the values of logLevel, from the one that shows most.
var LogLevels = []string{"info", "warn", "error", "silent"}

// readProject reads the top-level keys, which the other areas build on.
func readProject(cfg *Config, user userConfig, flags Flags) error {
	settings := user.settings
	// As in Vite, a folder on the command line wins over the config's root.
	if root := settings.get("root"); root.isSet() && flags.Dir == "" {
		dir, err := realFolder(absolute(cfg.Root, root.text("")))
		if err != nil {
			root.fail("cannot be used: %v", err)
		}
		cfg.Root = cmp.Or(dir, cfg.Root)
	}
	cfg.Mode = cmp.Or(flags.Mode, settings.get("mode").text(""), cfg.Mode)
	readBase(cfg, settings.get("base"), flags)
	if dir := settings.get("publicDir"); !dir.isFalse() && dir.text("public") != "" {
		cfg.PublicDir = realIfPresent(absolute(cfg.Root, dir.text("public")))
	}
	cfg.Cache = cache.Cache{Dir: filepath.Join(cfg.Root, "node_modules", ".devserver"), Ignore: flags.Force, ReadOnly: flags.Check}
	if dir := settings.get("cacheDir").text(""); dir != "" {
		cfg.Cache.Dir = filepath.Join(absolute(cfg.Root, dir), "devserver") // Vite may use the folder too
	}
	cfg.AssetsInclude = settings.get("assetsInclude").patterns(cfg.Root)

	level := settings.get("logLevel")
	if !slices.Contains(LogLevels, level.text("info")) {
		level.fail("must be one of %s", strings.Join(LogLevels, ", "))
	}
	cfg.LogLevel = cmp.Or(flags.LogLevel, level.text("info"))
	cfg.ClearScreen = settings.get("clearScreen").flag(true)
	if flags.ClearScreen != nil {
		cfg.ClearScreen = *flags.ClearScreen
	}

	settings.ignore("test", "optimizeDeps", "preview", "worker", "ssr", "json")
	cfg.Status = settings.get("devserver").get("status").flag(true)
	return readEnv(cfg, user)
}

func readBase(cfg *Config, setting value, flags Flags) {
	given := setting.text("/")
	if flags.Base != nil {
		given, setting.name = *flags.Base, "--base"
	}
	cfg.Base, cfg.BuildBase = "/", "/"
	switch address, err := url.Parse(given); {
	case given == "" || given == "./":
		cfg.BuildBase = "./"
	case given[0] == '.':
		setting.warn(`must be a path from "/", a URL, "./" or empty, so "/" is used`)
	case err != nil:
		setting.fail("is not a valid URL: %q", given)
	default:
		cfg.Base = strings.TrimSuffix(path.Join("/", address.EscapedPath()), "/") + "/"
		if cfg.BuildBase = cfg.Base; address.Host != "" {
			cfg.BuildBase = strings.TrimSuffix(given, "/") + "/"
		}
	}
}
