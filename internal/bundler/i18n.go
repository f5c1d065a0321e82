package bundler

// Locale returns the JSON that is served at a path, for a .i18n file that the app imports.
func (v View) Locale(path string) ([]byte, bool) {
	for _, locale := range v.g.loader.Locales() {
		if locale.Path == path && v.Uses(locale.File) {
			return locale.JSON, true
		}
	}
	return nil, false
}
