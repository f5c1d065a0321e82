package load

import (
	"path/filepath"
	"strconv"

	"devserver/internal/css"
	"devserver/internal/disk"
	"devserver/internal/resolve"
)

// styleLanguages gives the preprocessor's language for each extension of a stylesheet.
var styleLanguages = map[string]string{
	".css": "css", ".pcss": "css", ".postcss": "css",
	".scss": "scss", ".sass": "sass", ".less": "less",
	".styl": "styl", ".stylus": "stylus", ".sss": "sss",
}

// IsStyle reports whether a file is a stylesheet.
func IsStyle(file string) bool { return styleLanguages[extension(file)] != "" }

// loadStyle loads a stylesheet as its rules, as a string, or as the names of a CSS module.
func (l *Loader) loadStyle(key Key, source *Source) error {
	text, err := disk.ReadText(key.File)
	if err != nil {
		source.Kind = styleKind(key, l.isModuleKey(key))
		return err
	}
	return l.styleFrom(key, text, l.isModuleKey(key), source, func(rules string) (string, error) { return rules, nil })
}

func (l *Loader) isModuleKey(key Key) bool {
	return hasFlag(key.Query, moduleFlag) || l.isCSSModule(key.File)
}

func styleKind(key Key, isModule bool) Kind {
	switch {
	case key.Query == SheetQuery:
		return Sheet
	case !hasFlag(key.Query, "inline") && (!isModule || hasFlag(key.Query, rulesFlag)):
		return Style
	}
	return Script
}

// styleFrom is loadStyle for a given text. The finished rules go through transform.
func (l *Loader) styleFrom(key Key, text string, isModule bool, source *Source, transform func(rules string) (string, error)) error {
	source.Kind = styleKind(key, isModule)
	source.isGenerated = source.Kind == Script
	rules, sourceMap, err := l.style(key.File, key.File, text, source)
	if err != nil {
		return err
	}
	if isModule {
		module, err := l.scope(key.File, text, rules, source, nil)
		if err != nil {
			return err
		}
		if source.Kind == Script && !hasFlag(key.Query, "inline") {
			names, err := l.moduleScript(key, text, module, source)
			source.Script = l.generated(key, names)
			return err
		}
		rules = module.Text
	}
	before := rules
	if rules, err = transform(rules); rules != before {
		sourceMap = "" // it describes the rules as they were
	}
	if source.Kind == Script {
		source.Script = l.generated(key, "export default "+l.quoteURLs(rules))
	} else {
		source.CSS = rules + sourceMap
	}
	return err
}

// style turns the text of a stylesheet, or of a style tag in a page, into CSS that stands alone.
// With css.devSourcemap, it also returns the comment to end that with.
func (l *Loader) style(file, id, text string, source *Source) (rules, sourceMap string, err error) {
	compiled := &compiledStyle{CSS: text}
	if request := l.styleRequest(file, id, text); request != nil {
		if compiled, err = l.compileStyle(request, source); err != nil {
			return "", "", err
		}
	}
	flat, err := l.flatten(file, compiled.CSS, source)
	if l.config.CSS.SourceMap {
		sourceMap = l.styleMap(file, flat, compiled.Map)
	}
	return flat.Text, sourceMap, err
}

// styleTag is style for a tag of a page.
func (l *Loader) styleTag(file string, index int, text string, source *Source) (string, error) {
	rules, _, err := l.style(file, file+"?style="+strconv.Itoa(index)+".css", text, source)
	return rules, err
}

// flatten is the last step for all CSS, and the only one that makes URLs.
func (l *Loader) flatten(file, text string, source *Source) (css.Flat, error) {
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
			source.Files, source.Inlined = append(source.Files, key.File), append(source.Inlined, key.File)
			text, err := disk.ReadText(key.File)
			if request := l.styleRequest(key.File, key.File, text); err == nil && request != nil && request.Language != "css" {
				compiled, err := l.compileStyle(request, source)
				return sheet(key.File, compiled.CSS), err
			}
			return sheet(key.File, text), err
		},
	})
}
