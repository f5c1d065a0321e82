// Package i18n reads a .i18n file, which holds the translations of one i18next
// namespace, and writes what is made of it: a module, its types and a JSON file
// for each language.
//
// Invariants:
//   - It is pure: text goes in and text comes out.
//   - A language's name is safe as one part of a path.
package i18n

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"devserver/internal/diagnostic"
)

// Extension is that of a file of translations.
const Extension = ".i18n"

// Catalog is a parsed file. It is immutable.
type Catalog struct {
	Languages []Language
	// keys joins the keys of all languages.
	keys *key
}

// Language is the texts of one language, as i18next loads them.
type Language struct {
	Name string
	JSON []byte
}

// key is a text, with all of its plural forms, or a group of keys in the order of the file.
type key struct {
	name      string
	isGroup   bool
	children  []*key
	byName    map[string]*key
	languages []string
}

type parser struct {
	*json.Decoder
	file, text string
}

// Parse reads the text of a file. Its error is a diagnostic.List.
func Parse(file, text string) (*Catalog, error) {
	p := parser{json.NewDecoder(strings.NewReader(text)), file, text}
	p.UseNumber()
	// Checked as a whole first, so that no token below can fail.
	if syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal([]byte(text), new(json.RawMessage))); ok {
		return nil, p.fault(syntax.Offset, "This is not valid JSON: %v", syntax)
	}
	if token, _ := p.Token(); token != json.Delim('{') {
		return nil, p.fault(p.InputOffset(), `Translations must be an object of languages, as in { "en": { "title": "Home" } }`)
	}
	c := &Catalog{keys: &key{isGroup: true}}
	for p.More() {
		token, _ := p.Token()
		name, _ := token.(string)
		if !isLanguage(name) {
			return nil, p.fault(p.InputOffset(), `%q cannot name a language: use letters, digits, "-" and "_"`, name)
		}
		if slices.ContainsFunc(c.Languages, func(l Language) bool { return l.Name == name }) {
			return nil, p.fault(p.InputOffset(), "The language %q is given twice", name)
		}
		if token, _ = p.Token(); token != json.Delim('{') {
			return nil, p.fault(p.InputOffset(), "The language %q must be an object of keys and texts", name)
		}
		start := p.InputOffset() - 1
		if err := p.readGroup(c.keys, name, false); err != nil {
			return nil, err
		}
		var compact bytes.Buffer
		_ = json.Compact(&compact, []byte(text[start:p.InputOffset()])) // it is valid
		c.Languages = append(c.Languages, Language{name, compact.Bytes()})
	}
	return c, nil
}

// fault blames the character that ends at an offset.
func (p parser) fault(end int64, format string, args ...any) error {
	return diagnostic.List{diagnostic.At(p.file, p.text, diagnostic.Span{Start: int32(end - 1), Length: 1}, fmt.Sprintf(format, args...))}
}

func isLanguage(name string) bool {
	return name != "" && !strings.ContainsFunc(name, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("-_@", r)
	})
}

// readGroup adds the members of an object or an array, whose opening has been read.
func (p parser) readGroup(group *key, language string, isArray bool) error {
	for i := 0; p.More(); i++ {
		name := strconv.Itoa(i)
		if !isArray {
			token, _ := p.Token()
			name, _ = token.(string)
		}
		token, _ := p.Token()
		opening, isGroup := token.(json.Delim)
		if !isGroup {
			name = withoutPlural(name)
		}
		child := group.child(name, isGroup)
		if child.isGroup != isGroup {
			return p.fault(p.InputOffset(), "The key %q is a text in one place and a group of keys in another", name)
		}
		child.languages = append(child.languages, language)
		if isGroup {
			if err := p.readGroup(child, language, opening == '['); err != nil {
				return err
			}
		}
	}
	_, err := p.Token()
	return err
}

func (k *key) child(name string, isGroup bool) *key {
	if k.byName[name] == nil {
		if k.byName == nil {
			k.byName = map[string]*key{}
		}
		k.byName[name] = &key{name: name, isGroup: isGroup}
		k.children = append(k.children, k.byName[name])
	}
	return k.byName[name]
}

var pluralForms = []string{"zero", "one", "two", "few", "many", "other", "plural"}

func withoutPlural(name string) string {
	i := strings.LastIndexByte(name, '_')
	if i <= 0 {
		return name
	}
	switch suffix := name[i+1:]; {
	case slices.Contains(pluralForms, suffix):
		return strings.TrimSuffix(name[:i], "_ordinal")
	case suffix != "" && strings.Trim(suffix, "0123456789") == "":
		return name[:i]
	}
	return name
}

// Gaps returns a sentence for each language that lacks keys which another has.
func (c *Catalog) Gaps() (gaps []string) {
	const shown = 10
	for _, language := range c.Languages {
		missing := c.keys.missing(language.Name, "")
		if len(missing) > shown {
			missing = append(missing[:shown], fmt.Sprintf("and %d more", len(missing)-shown))
		}
		if len(missing) > 0 {
			gaps = append(gaps, fmt.Sprintf("the language %q is missing %s", language.Name, strings.Join(missing, ", ")))
		}
	}
	return gaps
}

func (k *key) missing(language, prefix string) (paths []string) {
	for _, child := range k.children {
		if child.isGroup {
			paths = append(paths, child.missing(language, prefix+child.name+".")...)
		} else if !slices.Contains(child.languages, language) {
			paths = append(paths, strconv.Quote(prefix+child.name))
		}
	}
	return paths
}
