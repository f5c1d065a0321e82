package config

// Resolve holds the settings for finding files.
type Resolve struct {
	Extensions []string
	MainFields []string
	Conditions map[string]bool
}

func readResolve(cfg *Config, user userConfig) {
	resolve := user.settings.get("resolve")
	cfg.Resolve = Resolve{
		Extensions: resolve.get("extensions").texts([]string{".mjs", ".js", ".mts", ".ts", ".jsx", ".tsx", ".json"}),
		MainFields: []string{"browser", "module", "jsnext:main", "jsnext", "main"},
		Conditions: map[string]bool{"module": true, "browser": true, "development": true},
	}
}
