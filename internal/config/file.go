package config

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"

	"devserver/internal/disk"
	"devserver/internal/node"
)

// findFile returns the config file, which is the given one if any, or "". It
// notes those that would take its place if they were made.
func findFile(cfg *Config, given string) (string, error) {
	if given != "" {
		file, err := filepath.Abs(given)
		if cfg.Sources.add(file); err != nil || !isFile(file) {
			return "", fmt.Errorf("the config file %s does not exist", file)
		}
		return realIfPresent(file), nil
	}
	for _, name := range []string{"devserver.config", "vite.config"} {
		for _, ext := range []string{".js", ".mjs", ".ts", ".cjs", ".mts", ".cts"} {
			file := filepath.Join(cfg.Root, name+ext)
			if cfg.Sources.add(file); isFile(file) {
				return file, nil
			}
		}
	}
	return "", nil
}

// userConfig is what the config file gave. Without a file, nothing in it is set.
type userConfig struct {
	settings value
	// plugins holds the options of each plugin that is done natively, by its package.
	plugins map[string]value
	// environ is the environment as the config file left it.
	environ map[string]string
	// hasPlugins is set when there are plugins for the helper to run.
	hasPlugins bool
}

// plugin returns the options of the first of the packages that the config uses.
func (u userConfig) plugin(packages ...string) (options value, found bool) {
	for _, name := range packages {
		if options, ok := u.plugins[name]; ok {
			return options, true
		}
	}
	return value{reading: u.settings.reading}, false
}

// evaluated is what running a config file gives; readConfig in helper/config.ts has the same shape.
type evaluated struct {
	Settings   *tree             `json:"settings"`
	Native     map[string]*tree  `json:"native"`
	HasPlugins bool              `json:"hasPlugins"`
	Environ    map[string]string `json:"environ"`
	EnvFiles   []string          `json:"envFiles"`
}

// evaluate runs the config file, in the helper unless it is plain.
func evaluate(file string, cfg *Config, r *reading) (userConfig, error) {
	user := userConfig{settings: value{reading: r}, plugins: map[string]value{}, environ: Environ()}
	if file == "" {
		return user, nil
	}
	target := realIfPresent(file) // Node places a linked file where it really is
	cfg.Sources.add(target)
	text, err := disk.ReadText(target)
	result, isPlain := readPlain(target, text, cfg, helperEnv(cfg))
	if err == nil && isPlain {
		dir, command, mode := cfg.Root, cfg.Command, cfg.Mode
		cfg.Helper.BeforeStart(func(p *node.Project) error { // a compiler or a setting may yet need its functions
			b, err := (&bundled{file: target, root: dir, sources: Sources{}, text: text}).compile()
			if err == nil {
				p.Config = b.forHelper(command, mode)
			}
			return err
		})
	} else if result, err = runInHelper(file, cfg); err != nil {
		return user, err
	}
	user.environ = result.Environ
	cfg.Sources.add(result.EnvFiles...)
	user.settings.tree, user.settings.path = result.Settings, []any{"settings"}
	for name, options := range result.Native {
		user.plugins[name] = value{reading: r, tree: options, path: []any{"native", name}, name: name + " option"}
	}
	user.hasPlugins = result.HasPlugins
	return user, nil
}

func helperEnv(cfg *Config) projectEnv {
	env := projectEnv{cwd: workingFolder(cfg.Root), environ: Environ()}
	env.environ["NODE_ENV"] = cmp.Or(env.environ["NODE_ENV"], cfg.Command.defaultMode())
	return env
}

func runInHelper(file string, cfg *Config) (result evaluated, err error) {
	cfg.Helper.Prepare()
	b, err := bundle(file, cfg.Root, cfg.Sources)
	if err != nil {
		return result, err
	}
	cfg.Helper.SetProject(func(p *node.Project) { p.Config = b.forHelper(cfg.Command, cfg.Mode) })
	if err := cfg.Helper.CallOnce("readConfig", nil, &result); errors.Is(err, node.ErrNoNode) {
		return result, fmt.Errorf("this config file needs Node.js to run, and %w", err)
	} else if err != nil {
		return result, b.explain(err)
	}
	return result, nil
}
