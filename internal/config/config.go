// Package config turns the flags and the project's files into one Config.
//
// Each area of settings has a file, whose readX function asks for its keys
// through a value.
//
// Invariants:
//   - A Config is immutable once it is loaded, so other packages share it freely.
//   - Its paths on disk are absolute and clean, and Root is real.
//   - A key that nothing asks for gets a warning.
//   - Functions stay in the Node helper, and a plain config does not start it.
package config

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"slices"

	"devserver/internal/advice"
	"devserver/internal/cache"
	"devserver/internal/diagnostic"
	"devserver/internal/disk"
	"devserver/internal/node"
	"devserver/internal/plugin"
	"devserver/internal/watch"
)

// Flags are the command line's settings. A zero value means "not given".
type Flags struct {
	Command Command // Serve by default
	// Check marks a build for the check command, which reads budgets and writes no cache.
	Check bool
	// Binary is the path of the devserver command, which a config's loadEnv runs.
	Binary      string
	Dir         string
	Config      string // the config file
	Mode        string
	Base        *string
	Force       bool
	LogLevel    string
	ClearScreen *bool
	Host        string
	Port        *int
	StrictPort  *bool
	CORS        *bool
	Open        string
	Poll        *bool

	OutDir    string
	SourceMap string // "true", "false", "inline" or "hidden"
	Watch     bool
	// Build replaces keys of the config's build, each with a string, a bool or a float64.
	Build map[string]any
}

// switched gives a switch of the command line if it was given, as true or as false, and else the setting.
func switched(flag *bool, setting bool) bool {
	if flag != nil {
		return *flag
	}
	return setting
}

// Config is everything that decides how a project is served or built.
type Config struct {
	Command   Command
	Root      string
	PublicDir string // "" when there is none
	Base      string // starts and ends with "/"
	// BuildBase is the base of a build's URLs: Base, a full URL, or "./".
	BuildBase string
	Mode      string
	// NodeEnv is process.env.NODE_ENV, which does not follow the mode.
	NodeEnv      string
	IsProduction bool
	// AssetsInclude matches files that are assets whatever their extension.
	AssetsInclude Patterns
	LogLevel      string
	ClearScreen   bool
	// Browser and BrowserArgs are the variables that choose the browser to open.
	Browser, BrowserArgs string
	envPrefixes          []string
	// Env is import.meta.env.
	Env map[string]any
	// PrivateEnv holds the variables of the env files that have no env prefix.
	PrivateEnv map[string]string
	// Define maps a global name, or a dotted path, to the JavaScript that replaces it.
	Define map[string]string
	// React is nil unless the project uses it.
	React *React
	// Solid is nil unless the project uses it.
	Solid     *Solid
	Transform Transform
	Resolve   Resolve
	Server    Server
	Watch     watch.Options
	CSS       CSS
	Build     BuildOptions
	I18n      I18n

	// ComponentTransforms apply in dev, also to what the FactoryMethods return.
	ComponentTransforms []ComponentTransform
	FactoryMethods      []string
	// Status is whether pages show the badge.
	Status bool

	// Budgets are read only for the check command.
	Budgets []Budget

	// Helper runs the project's JavaScript tools. Close ends it.
	Helper *node.Helper
	Cache  cache.Cache
	// Plugins is nil unless the config has plugins with hooks to run.
	Plugins      *plugin.Host
	Dependencies Dependencies
	// Sources are the files that the config was read from, or would be if they existed.
	Sources Sources
	// Warnings name the settings that have no effect.
	Warnings []string
}

// Close releases what the config holds.
func (c *Config) Close() {
	if c.Command == Serve {
		c.Plugins.Close()
	}
	c.Helper.Close()
}

// Load reads the project in flags.Dir. It gives up on a config file when ctx ends.
func Load(ctx context.Context, flags Flags) (*Config, error) {
	dir, err := realFolder(flags.Dir)
	if err != nil {
		return nil, err
	}
	command := cmp.Or(flags.Command, Serve)
	cfg := &Config{
		Command: command, Root: dir, Mode: cmp.Or(flags.Mode, command.defaultMode()),
		Sources: Sources{},
		Helper: node.New(node.Project{
			Dir: workingFolder(dir), Root: dir, Binary: flags.Binary, NodeEnv: cmp.Or(os.Getenv("NODE_ENV"), command.defaultMode()),
		}),
	}
	defer context.AfterFunc(ctx, cfg.Helper.Close)()
	file, err := findFile(cfg, flags.Config)
	if err == nil {
		err = cfg.read(file, flags)
	}
	if err != nil {
		cfg.Close()
		return nil, &Failure{err, cfg.Sources}
	}
	return cfg, nil
}

// Failure is why a config cannot be used.
type Failure struct {
	error
	// Sources are the files in which an edit may mend it.
	Sources Sources
}

func (f *Failure) Unwrap() error { return f.error }

func (c *Config) read(file string, flags Flags) error {
	r := &reading{file: disk.Shown(c.Root, file), helper: c.Helper}
	user, err := evaluate(file, c, r)
	if err != nil {
		return advice.OnPackages(c.Root, diagnostic.From(err, r.file))
	}
	overrideBuild(&user, flags)
	if err := readProject(c, user, flags); err != nil {
		return err
	}
	c.Helper.SetProject(func(p *node.Project) { p.Root, p.NodeEnv = c.Root, c.NodeEnv })
	readResolve(c, user)
	readReact(c, user)
	readComponentTransforms(c, user)
	readCSS(c, user)
	readSolid(c, user)
	if c.Command == Preview {
		readPreview(c, user, flags)
	} else {
		readServer(c, user, flags)
	}
	readWatch(c, user, flags)
	readBuild(c, user, flags)
	readI18n(c, user, flags)
	readBudgets(c, user, flags)

	user.settings.warnOfUnread()
	for _, name := range slices.Sorted(maps.Keys(user.plugins)) {
		user.plugins[name].warnOfUnread()
	}
	c.Warnings = r.warnings
	if r.diagnostics != nil {
		return r.diagnostics.Sorted()
	}
	if c.Server.Port < 0 || c.Server.Port > 65535 {
		return fmt.Errorf("the port must be between 0 and 65535, not %d", c.Server.Port)
	}
	if err := hostPlugins(c, user, flags); err != nil {
		return diagnostic.From(err, r.file)
	}
	return nil
}
