package config

// DefaultPreviewPort is the first port that a preview tries, the same as Vite's.
const DefaultPreviewPort = 4173

// readPreview is readServer for a preview. Each key but the port falls back on the dev server's.
func readPreview(cfg *Config, user userConfig, flags Flags) {
	preview, server := user.settings.get("preview"), user.settings.get("server")
	if server.kind() == "object" {
		server.ignore(server.tree.Keys...)
	}
	cfg.Server = readListening(func(key string) value {
		if own := preview.get(key); own.isSet() || key == "port" {
			return own
		}
		return server.get(key)
	}, cfg.Root, DefaultPreviewPort, flags)
	cfg.Server.AppType = readAppType(user)
}
