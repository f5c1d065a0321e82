package build

// addLocales emits each language of each .i18n file that was imported.
func (b *builder) addLocales() {
	for _, locale := range b.loader.Locales() {
		path := locale.Path[1:]
		b.files[path] = &File{Path: path, Kind: Asset, Data: locale.JSON}
	}
}
