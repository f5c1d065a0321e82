package config

// React holds the options of the React plugin.
type React struct{}

// readReact turns Fast Refresh on for a config with a React plugin, and for any project that depends on React.
func readReact(cfg *Config, user userConfig) {
	if _, found := user.plugin(reactPlugins...); found || dependsOn(cfg.Root, "react") {
		cfg.React = &React{}
	}
}
