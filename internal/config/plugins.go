package config

import (
	"maps"
	"path/filepath"
	"slices"

	"devserver/internal/node"
	"devserver/internal/plugin"
)

// Dependencies holds what optimizeDeps means to plugins, although nothing is pre-bundled.
type Dependencies struct {
	// Exclude names the packages whose scripts plugins see in dev.
	Exclude []string
	// Banner is code that runs before the project's modules and the packages that they import.
	Banner string
}

func readDependencies(cfg *Config, user userConfig) {
	// The options are read apart from the config, whose other keys need no warning.
	find := func(v value, keys ...string) value {
		for _, key := range keys {
			if v.kind() != "object" || !slices.Contains(v.tree.Keys, key) {
				return v.keyed(key, nil)
			}
			v = v.keyed(key, v.tree.Items[slices.Index(v.tree.Keys, key)])
		}
		return v
	}
	options := find(user.settings, "optimizeDeps")
	cfg.Dependencies.Exclude = find(options, "exclude").texts(nil)
	banners := []value{find(options, "esbuildOptions", "banner", "js")}
	for _, item := range find(options, "rolldownOptions", "plugins").list() {
		banners = append(banners, find(item, "banner"))
	}
	for _, banner := range banners {
		if banner.kind() == "string" && cfg.Command == Serve {
			cfg.Dependencies.Banner += banner.text("") + "\n"
		}
	}
}

// hostPlugins tells the plugins what the config came to. It follows all other reading.
func hostPlugins(cfg *Config, user userConfig, flags Flags) (err error) {
	if !user.hasPlugins {
		return nil
	}
	readDependencies(cfg, user)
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
	if b := &cfg.Build; cfg.Command == Build { // flags may have set these
		if build["assetsDir"] = b.AssetsDir; b.Watch {
			build["watch"] = map[string]any{}
		}
		build["sourcemap"] = b.SourceMap.Setting()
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
