package config

import (
	"io/fs"
	"strings"
)

// I18n is devserver.i18n, the options of .i18n files.
type I18n struct {
	// LocaleFilesPattern starts with "/", and stays below the base.
	LocaleFilesPattern string
	BasePath           string
	AddContentHash     bool
	// WritesTypes is unset for a command that leaves the project alone.
	WritesTypes bool
}

func readI18n(cfg *Config, user userConfig, flags Flags) {
	options := user.settings.get("devserver").get("i18n")
	setting := options.get("localeFilesPattern")
	pattern := strings.TrimPrefix(strings.TrimPrefix(setting.text("/locales/{{lng}}/{{ns}}.json"), "./"), "/")
	if !strings.Contains(pattern, "{{lng}}") || !strings.Contains(pattern, "{{ns}}") {
		setting.fail("must hold both {{lng}} and {{ns}}")
	} else if !fs.ValidPath(pattern) || strings.ContainsAny(pattern, `\?#`) {
		setting.fail(`must be a plain path, such as "/locales/{{lng}}/{{ns}}.json"`)
	}
	cfg.I18n = I18n{
		LocaleFilesPattern: "/" + pattern,
		BasePath:           options.get("basePath").text(""),
		AddContentHash:     options.get("addContentHash").flag(cfg.Command == Build),
		WritesTypes:        !flags.Check,
	}
}
