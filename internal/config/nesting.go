package config

import (
	"path/filepath"

	"devserver/internal/disk"
	"devserver/internal/nesting"
)

// checkNesting refuses a file of the config that would overflow esbuild's stack.
func (b *bundled) checkNesting(file, text string) error {
	ext := filepath.Ext(file)
	return nesting.Check(disk.Shown(b.root, file), text, nesting.Language{
		JSX: ext == ".jsx" || ext == ".tsx", Types: isTypeScript(file) || ext == ".tsx",
	})
}

// checkManifests covers the files that esbuild parses by itself, above the config.
func (b *bundled) checkManifests() error {
	for dir := range disk.Ancestors(filepath.Dir(b.file)) {
		file := filepath.Join(dir, "package.json")
		text, _ := disk.ReadText(file) // most folders have none
		if err := b.checkNesting(file, text); err != nil {
			b.note(file)
			return err
		}
	}
	return nil
}
