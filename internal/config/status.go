package config

// readStatus reads devserver.status, which turns the badge in the page off.
func readStatus(cfg *Config, user userConfig) {
	cfg.Status = user.settings.get("devserver").get("status").flag(true)
}
