package config

import "path/filepath"

// Solid holds the options of the Solid plugin. The helper reads those that it passes on to the compiler.
type Solid struct {
	Filter Filter
	// Extensions are compiled besides .jsx and .tsx. Each says whether it is TypeScript.
	Extensions map[string]bool
	// Dev asks for the compiler's development output, and Hot for the refresh code.
	Dev, Hot   bool
	Hydratable bool
	// Options differs whenever the options for the compiler do.
	Options string
	// UsesBabel is set by the user's own Babel options.
	UsesBabel bool
}

// readSolid turns Solid on for a config with a Solid plugin, and for a project
// that depends on Solid and not on React. It follows readResolve and readReact.
func readSolid(cfg *Config, user userConfig) {
	options, found := user.plugin(solidPlugins...)
	_, hasReactPlugin := user.plugin(reactPlugins...)
	if !found && (hasReactPlugin || !prefersSolid(cfg)) {
		return
	}
	serves := cfg.Command == Serve
	solid := &Solid{
		Filter:     Filter{Include: options.get("include").patterns(cfg.Root), Exclude: options.get("exclude").patterns(cfg.Root)},
		Extensions: solidExtensions(options.get("extensions")),
		Dev:        options.get("dev").flag(serves),
		Hydratable: options.get("ssr").flag(false),
		Options:    options.get("solid").digest() + options.get("refresh").digest(),
		UsesBabel:  options.get("babel").isSet(),
	}
	refresh := options.get("refresh")
	refreshes := options.get("hot").flag(true) && (refresh.kind() == "object" || refresh.flag(true))
	solid.Hot = refreshes && serves && solid.Dev && cfg.Mode != "production"
	options.ignore("typescript", "diagnostics", "performanceTracks")

	cfg.Solid = solid
	if !hasReactPlugin && len(solid.Filter.Include)+len(solid.Filter.Exclude) == 0 {
		cfg.React = nil
	}
	conditions := cfg.Resolve.Conditions
	conditions["solid"] = true
	if solid.Dev || serves { // the compiler's output must fit the build of Solid that runs it
		conditions["development"], conditions["production"] = solid.Dev, !solid.Dev
	}
	cfg.Resolve.Dedupe = append(cfg.Resolve.Dedupe, "solid-js", "@solidjs/web", "@solidjs/signals")
	if _, set := cfg.Define[serverComponents]; !set {
		cfg.Define[serverComponents] = "false"
	}
}

// serverComponents is a global that libraries for Solid 2 expect the plugin to define.
const serverComponents = "__SOLID_SERVER_COMPONENTS__"

// prefersSolid lets a project's own dependency on Solid outweigh its workspace's on React.
func prefersSolid(cfg *Config) bool {
	above := filepath.Dir(cfg.Root)
	return dependsOn(cfg.Root, "solid-js") && (cfg.React == nil || dependsOn(above, "react") && !dependsOn(above, "solid-js"))
}

// solidExtensions reads a list of extensions, each alone or paired with its options.
func solidExtensions(option value) map[string]bool {
	extensions := map[string]bool{".jsx": false, ".mjsx": false, ".cjsx": false, ".tsx": true, ".mtsx": true, ".ctsx": true}
	for _, item := range option.list() {
		if pair := item.list(); len(pair) > 0 {
			name := pair[0].text("")
			extensions[name] = extensions[name] || len(pair) > 1 && pair[1].get("typescript").flag(false)
		}
	}
	return extensions
}
