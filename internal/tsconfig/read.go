package tsconfig

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tailscale/hujson"

	"devserver/internal/diagnostic"
	"devserver/internal/disk"
	"devserver/internal/nesting"
)

// document is one parsed file, and what is wrong with it.
type document struct {
	shown, text string
	root        hujson.Value
	diagnostics diagnostic.List
}

// read lays a file over c, after the files that it extends, and returns the
// configs that it refers to. chain holds the files that led to it by "extends".
func (f *Finder) read(c *Config, file string, chain []string) (references []string, err error) {
	f.used.Store(file, true)
	if _, real := f.disk.Find(file); real != "" {
		f.used.Store(real, true)
	}
	d, err := parse(file, disk.Shown(f.search.Root, file))
	if err != nil {
		return nil, err
	}
	dir, chain := filepath.Dir(file), append(chain, file)
	for _, item := range d.items("/extends") {
		var name string
		if !d.decode(item, &name, "a string") {
			continue
		}
		switch base, ok := f.extended(name, dir); {
		case !ok:
			d.fail(item, "Cannot find %q, which this config extends", name)
		case slices.Contains(chain, base):
			d.fail(item, "The configs extend each other in a circle: %s", f.shownChain(append(chain, base)))
		default:
			if _, err := f.read(c, base, chain); err != nil {
				return nil, err
			}
		}
	}
	d.readOptions(c, dir)
	d.readCoverage(c, dir)
	if len(chain) == 1 { // references are not inherited
		references = f.references(d, c, dir)
	}
	if d.diagnostics != nil {
		return nil, d.diagnostics
	}
	return references, nil
}

func (f *Finder) shownChain(files []string) string {
	names := make([]string, len(files))
	for i, file := range files {
		names[i] = disk.Shown(f.search.Root, file)
	}
	return strings.Join(names, " → ")
}

func (f *Finder) extended(name, dir string) (string, bool) {
	if !filepath.IsAbs(name) {
		if first, _, _ := strings.Cut(filepath.ToSlash(name), "/"); first != "." && first != ".." {
			return f.search.InPackage(name, dir)
		}
		name = filepath.Join(dir, name)
	}
	return f.firstFile(name, name+".json", filepath.Join(name, "tsconfig.json"))
}

func (f *Finder) firstFile(paths ...string) (string, bool) {
	for _, path := range paths {
		if kind, real := f.disk.Find(filepath.Clean(path)); kind == disk.File {
			return real, true
		}
	}
	return "", false
}

func (f *Finder) references(d *document, c *Config, dir string) (files []string) {
	for _, item := range d.items("/references") {
		var reference struct{ Path string }
		if !d.decode(item, &reference, `an object with a "path"`) {
			continue
		}
		path := c.absolute(reference.Path, dir)
		if file, ok := f.firstFile(path, filepath.Join(path, "tsconfig.json")); ok {
			files = append(files, file)
		} else {
			d.fail(item, "Cannot find %q, which this config refers to", reference.Path)
		}
	}
	return files
}

func parse(file, shown string) (*document, error) {
	text, err := disk.ReadText(file)
	if err != nil {
		return nil, diagnostic.From(err, shown)
	}
	if err := nesting.Check(shown, text, nesting.Language{}); err != nil {
		return nil, err
	}
	d := &document{shown: shown, text: text}
	if d.root, err = hujson.Parse([]byte(text + "\n")); err != nil {
		if _, notEmpty := hujson.Parse([]byte(text + "\n{}")); notEmpty == nil {
			return d, nil // TypeScript takes a file with no value in it
		}
		var line, column int // the parser gives its place only as text
		_, _ = fmt.Sscanf(err.Error(), "hujson: line %d, column %d:", &line, &column)
		parts := strings.SplitN(err.Error(), ": ", 3)
		line = min(line, strings.Count(text, "\n")+1)
		return nil, diagnostic.List{diagnostic.AtLine(shown, text, line, column, 1, "Invalid JSON: "+parts[len(parts)-1])}
	}
	if d.root.Value.Kind() != '{' {
		d.fail(&d.root, "Expected an object")
		return nil, d.diagnostics
	}
	d.root.Standardize()
	return d, nil
}

func (d *document) fail(at *hujson.Value, format string, args ...any) {
	span := diagnostic.Span{Start: int32(at.StartOffset), Length: int32(at.EndOffset - at.StartOffset)}
	d.diagnostics = append(d.diagnostics, diagnostic.At(d.shown, d.text, span, fmt.Sprintf(format, args...)))
}

func (d *document) find(pointer string) *hujson.Value {
	if d.root.Value == nil {
		return nil
	}
	return d.root.Find(pointer)
}

// items returns the items of an array. Any other value but null is a list of one.
func (d *document) items(pointer string) (items []*hujson.Value) {
	value := d.find(pointer)
	if value == nil || value.Value.Kind() == 'n' {
		return nil
	}
	array, ok := value.Value.(*hujson.Array)
	if !ok {
		return []*hujson.Value{value}
	}
	for i := range array.Elements {
		items = append(items, &array.Elements[i])
	}
	return items
}

func (d *document) decode(value *hujson.Value, into any, expected string) bool {
	err := json.Unmarshal(value.Pack(), into)
	if err != nil {
		d.fail(value, "Expected %s", expected)
	}
	return err == nil
}

// set replaces an inherited setting if the document gives it; null unsets it.
func set[T any](d *document, pointer string, setting *T, expected string) bool {
	var fresh T
	value := d.find(pointer)
	if value == nil || !d.decode(value, &fresh, expected) {
		return false
	}
	*setting = fresh
	return true
}

func (d *document) readOptions(c *Config, dir string) {
	const options = "/compilerOptions/"
	for name, setting := range map[string]*string{
		"jsx": &c.JSX, "jsxFactory": &c.JSXFactory, "jsxFragmentFactory": &c.JSXFragmentFactory,
		"jsxImportSource": &c.JSXImportSource, "importsNotUsedAsValues": &c.ImportsNotUsedAsValues, "target": &c.target,
	} {
		set(d, options+name, setting, "a string")
	}
	set(d, options+"experimentalDecorators", &c.ExperimentalDecorators, "true or false")
	set(d, options+"verbatimModuleSyntax", &c.VerbatimModuleSyntax, "true or false")
	set(d, options+"preserveValueImports", &c.PreserveValueImports, "true or false")
	set(d, options+"useDefineForClassFields", &c.useDefineForClassFields, "true or false")
	var baseURL *string
	if set(d, options+"baseUrl", &baseURL, "a string") {
		if c.baseURL = ""; baseURL != nil {
			c.baseURL = c.absolute(*baseURL, dir)
		}
	}
	if set(d, options+"paths", &c.paths, "an object whose values are arrays of strings") {
		c.pathsDir = dir
	}
}

func (d *document) readCoverage(c *Config, dir string) {
	if set(d, "/files", &c.files, "an array of strings") {
		for i, name := range c.files {
			c.files[i] = filepath.ToSlash(c.absolute(name, dir))
		}
	}
	for pointer, setting := range map[string]*[]pattern{"/include": &c.include, "/exclude": &c.exclude} {
		var texts []string
		if set(d, pointer, &texts, "an array of strings") && texts != nil {
			*setting = make([]pattern, len(texts))
			for i, text := range texts {
				(*setting)[i] = c.pattern(text, dir)
			}
		}
	}
}
