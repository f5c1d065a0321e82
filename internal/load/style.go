package load

import (
	"path/filepath"

	"devserver/internal/css"
	"devserver/internal/disk"
	"devserver/internal/resolve"
)

// IsStyle reports whether a file is a stylesheet.
func IsStyle(file string) bool { return extension(file) == ".css" }

func (l *Loader) flatten(file, text string, source *Source) (string, error) {
	sheet := func(file, text string) *css.File {
		return &css.File{Path: file, Shown: l.Shown(file), Text: text, Lenient: disk.InPackage(file) || l.isPublic(file)}
	}
	return css.Flatten(sheet(file, text), css.Links{
		URL: func(url string, from *css.File) string { return l.rewriteURL(url, filepath.Dir(from.Path), source) },
		Import: func(url string, from *css.File) (*css.File, error) {
			key, err := l.Resolve(url, filepath.Dir(from.Path), resolve.Style)
			if err != nil && l.isPublic(from.Path) {
				return nil, nil // a public file is the browser's to make sense of
			}
			if err != nil || key.File == "" {
				return nil, err
			}
			source.Files = append(source.Files, key.File)
			text, err := disk.ReadText(key.File)
			return sheet(key.File, text), err
		},
	})
}
