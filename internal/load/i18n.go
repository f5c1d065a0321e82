package load

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/zeebo/xxh3"

	"devserver/internal/disk"
	"devserver/internal/i18n"
	"devserver/internal/resolve"
)

// translations holds what was last made of each .i18n file that loaded without an error.
type translations struct {
	mu     sync.Mutex
	byFile map[string]translated
}

type translated struct {
	// name is the namespace without its hash.
	name    string
	locales map[string][]byte
	gaps    []string
}

// loadTranslations returns the module for a .i18n file.
func (l *Loader) loadTranslations(file string, source *Source) (string, error) {
	text, err := disk.ReadText(file)
	if err != nil {
		return "", err
	}
	catalog, err := i18n.Parse(l.Shown(file), text)
	if err != nil {
		return "", err
	}
	options := l.config.I18n
	made := translated{name: i18n.Namespace(l.Shown(file), options.BasePath), locales: map[string][]byte{}, gaps: catalog.Gaps()}
	namespace := made.name
	if options.AddContentHash {
		namespace += fmt.Sprintf("_%016x", xxh3.HashString(text))
	}
	for _, language := range catalog.Languages {
		made.locales[i18n.Path(options.LocaleFilesPattern, language.Name, namespace)] = language.JSON
	}
	if err := l.keepTranslations(file, made, source); err != nil {
		return "", err
	}
	if options.WritesTypes && !disk.InPackage(file) {
		l.writeTypes(file, catalog.Types(made.name)) // without the hash, so that neither a text nor a build changes them
	}
	if l.Output != nil {
		return catalog.Module(namespace) + i18n.Built, nil
	}
	_, err = l.resolver.Resolve("i18next", filepath.Dir(file), resolve.Import)
	return catalog.Module(namespace) + catalog.Hot(err == nil), nil
}

func (l *Loader) keepTranslations(file string, made translated, source *Source) error {
	t := &l.translations
	t.mu.Lock()
	defer t.mu.Unlock()
	for other, known := range t.byFile {
		if other == file || known.name != made.name {
			continue
		}
		if _, err := os.Stat(other); err == nil {
			source.Files = append(source.Files, other)
			return fmt.Errorf("its namespace %q is also that of %s: rename one of them", made.name, l.Shown(other))
		}
		delete(t.byFile, other)
	}
	for _, gap := range made.gaps {
		if !slices.Contains(t.byFile[file].gaps, gap) {
			l.warnOfTranslations(file, gap)
		}
	}
	if t.byFile == nil {
		t.byFile = map[string]translated{}
	}
	t.byFile[file] = made
	return nil
}

func (l *Loader) writeTypes(file, types string) {
	if old, err := disk.ReadText(file + ".d.ts"); err == nil && old == types {
		return
	}
	if err := os.WriteFile(file+".d.ts", []byte(types), 0o644); err != nil {
		l.warnOfTranslations(file, "its types cannot be written: "+err.Error())
	}
}

func (l *Loader) warnOfTranslations(file, message string) {
	if l.Warn != nil {
		l.Warn(l.Shown(file) + ": " + message)
	}
}

// Locale is one language of one .i18n file.
type Locale struct {
	File string
	// Path is where it is served, below the base.
	Path string
	JSON []byte
}

// Locales lists the languages of all .i18n files loaded so far.
func (l *Loader) Locales() (locales []Locale) {
	l.translations.mu.Lock()
	defer l.translations.mu.Unlock()
	for file, made := range l.translations.byFile {
		for path, data := range made.locales {
			locales = append(locales, Locale{file, path, data})
		}
	}
	return locales
}
