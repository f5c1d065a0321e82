package config

import (
	"maps"
	"path/filepath"
	"slices"

	"devserver/internal/node"
	"devserver/internal/plugin"
)

// hostPlugins tells the plugins what the config came to. It follows all other reading.
func hostPlugins(cfg *Config, user userConfig, flags Flags) (err error) {
	if !user.hasPlugins {
		return nil
	}
	base := cfg.Base
	if cfg.Command == Build {
		base = cfg.BuildBase
	}
	server, build := map[string]any{"port": cfg.Server.Port}, map[string]any{"outDir": "dist"}
	if flags.Host != "" {
		server["host"] = flags.Host
	}
	if dir, err := filepath.Rel(cfg.Root, cfg.Build.OutDir); err == nil && cfg.Build.OutDir != "" {
		build["outDir"] = filepath.ToSlash(dir)
	} else if user.settings.get("build").get("outDir").isSet() {
		delete(build, "outDir")
	}
	cfg.Helper.SetProject(func(p *node.Project) {
		p.Settled = map[string]any{
			"root": filepath.ToSlash(cfg.Root), "publicDir": filepath.ToSlash(cfg.PublicDir), "base": base,
			"command": cfg.Command, "mode": cfg.Mode, "isProduction": cfg.IsProduction, "env": cfg.Env, "logLevel": cfg.LogLevel,
			"configFileDependencies": slices.DeleteFunc(slices.Sorted(maps.Keys(cfg.Sources)), func(file string) bool { return !isFile(file) }),
			"server":                 server, "build": build,
		}
	})
	cfg.Plugins, err = plugin.New(cfg.Helper)
	return err
}
