package config

import "cmp"

// Server holds the settings for listening and answering.
type Server struct {
	Host       string // "" for loopback
	Port       int
	StrictPort bool
	Open       string // the path to open in a browser, or ""
}

// DefaultPort is the first port tried, the same as Vite's.
const DefaultPort = 5173

func readServer(cfg *Config, user userConfig, flags Flags) {
	server := user.settings.get("server")
	cfg.Server = Server{
		Host:       flags.Host,
		Port:       server.get("port").number(DefaultPort),
		StrictPort: cmp.Or(flags.StrictPort, server.get("strictPort").flag(false)),
		Open:       flags.Open,
	}
	if flags.Port != nil {
		cfg.Server.Port = *flags.Port
	}
}
