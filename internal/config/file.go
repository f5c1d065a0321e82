package config

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"devserver/internal/node"
)

// findFile returns the config file in dir, or "".
func findFile(dir string) string {
	for _, name := range []string{"devserver.config", "vite.config"} {
		for _, ext := range []string{".js", ".mjs", ".ts", ".cjs", ".mts", ".cts"} {
			if info, err := os.Stat(filepath.Join(dir, name+ext)); err == nil && !info.IsDir() {
				return filepath.Join(dir, name+ext)
			}
		}
	}
	return ""
}

// userConfig is what the config file gave. Without a file, nothing in it is set.
type userConfig struct {
	settings value
	// plugins holds the options of each plugin that is done natively, by its package.
	plugins map[string]value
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

// evaluate runs the config file in the helper.
func evaluate(file string, cfg *Config, r *reading) (userConfig, error) {
	user := userConfig{settings: value{reading: r}, plugins: map[string]value{}}
	if file == "" {
		return user, nil
	}
	code, files, err := bundle(file)
	cfg.Files = append(cfg.Files, files...)
	if err != nil {
		return user, err
	}
	cfg.Helper.SetProject(func(p *node.Project) {
		p.Config = &node.ConfigFile{File: file, Code: code, Command: "serve", Mode: cfg.Mode}
	})
	var result struct {
		Settings     *tree            `json:"settings"`
		Native       map[string]*tree `json:"native"`
		OtherPlugins []string         `json:"otherPlugins"`
	}
	if err := cfg.Helper.CallOnce("readConfig", nil, &result); err != nil {
		return user, err
	}
	user.settings.tree, user.settings.path = result.Settings, []any{"settings"}
	for name, options := range result.Native {
		user.plugins[name] = value{reading: r, tree: options, path: []any{"native", name}, name: name + " option"}
	}
	if names := slices.Compact(result.OtherPlugins); len(names) > 0 {
		r.warnings = append(r.warnings, r.file+": these plugins are not run: "+strings.Join(names, ", "))
	}
	return user, nil
}
