package config

// React holds the options of the React plugin.
type React struct {
	// Refresh selects the sources that get Fast Refresh.
	Refresh Filter
}

// readReact turns Fast Refresh on for a config with a React plugin, and for any
// project that depends on React. The plugin's options win over "esbuild" and "oxc".
func readReact(cfg *Config, user userConfig) {
	readTransform(cfg, user)
	options, found := user.plugin(reactPlugins...)
	if found || dependsOn(cfg.Root, "react") {
		cfg.React = &React{Refresh: Filter{
			Include: options.get("include").patterns(cfg.Root),
			Exclude: options.get("exclude").patterns(cfg.Root),
		}}
	}
	if !found {
		return
	}
	options.ignore("devTarget", "jsxPure", "disableOxcRecommendation")
	if _, isBabel := user.plugin(reactPlugins[0]); isBabel {
		options.ignore("babel") // helper/plugins/reactBabel.ts runs it
	}
	t := &cfg.Transform
	t.JSXRuntime = oneOf(options.get("jsxRuntime"), AutomaticJSX, ClassicJSX)
	t.JSXImportSource = options.get("jsxImportSource").text(t.JSXImportSource)
	override(&t.LegacyDecorators, options.get("tsDecorators"))
}
