package load

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/zeebo/xxh3"

	"devserver/internal/compiler"
	"devserver/internal/css"
	"devserver/internal/diagnostic"
	"devserver/internal/disk"
	"devserver/internal/resolve"
)

// A CSS module is a script that exports its names and imports its rules as a
// second module. An edit to the rules alone then leaves the script as it was.
const (
	rulesFlag  = "rules"
	moduleFlag = "module" // a file that a module composes from is one too, whatever its name
)

func (l *Loader) isCSSModule(file string) bool {
	return !l.config.CSS.Modules.Off && strings.HasSuffix(strings.TrimSuffix(file, filepath.Ext(file)), ".module") && !l.isPublic(file)
}

// scope makes a module of the rules that a file's text compiled to. Importers are
// the modules that wait for its values.
func (l *Loader) scope(file, text, rules string, source *Source, importers []string) (*css.Module, error) {
	options := &l.config.CSS.Modules
	scoping := css.Scoping{Global: options.Global, ExportGlobals: options.ExportGlobals}
	for _, pattern := range options.GlobalPaths {
		matches, _ := pattern.MatchString(filepath.ToSlash(file)) // it only fails on a timeout, and has none
		scoping.Global = scoping.Global || matches
	}
	var nameErr error
	names := map[string]string{}
	scoping.Name = func(local string) string {
		name, ok := names[local]
		if !ok && options.NameFunction == nil {
			name = scopedName(options.NamePattern, options.HashPrefix, l.Shown(file), local)
		} else if !ok && nameErr == nil {
			nameErr = options.NameFunction.Call(&name, local, filepath.ToSlash(file), rules)
		}
		names[local] = name
		return name
	}
	scoping.Values = func(specifier string) (map[string]string, error) {
		return l.moduleValues(specifier, source, append(slices.Clip(importers), file))
	}
	module, err := css.Scope(rules, scoping)
	if nameErr != nil {
		return nil, fmt.Errorf("css.modules.generateScopedName failed: %w", nameErr)
	}
	if fault, ok := errors.AsType[*css.ModuleError](err); ok {
		err = l.blame(err, file, text, fault.Culprit)
	}
	return module, err
}

// blame places an error at a piece of a file's text, unless that came from a partial.
func (l *Loader) blame(err error, file, text, culprit string) error {
	if start := strings.Index(text, culprit); start >= 0 {
		return diagnostic.FromSpan(err, l.Shown(file), text, diagnostic.Span{Start: int32(start), Length: int32(len(culprit))})
	}
	return err
}

func (l *Loader) moduleValues(specifier string, source *Source, importers []string) (map[string]string, error) {
	key, err := l.Resolve(specifier, filepath.Dir(importers[len(importers)-1]), resolve.Style)
	if err != nil {
		return nil, err
	}
	if slices.Contains(importers, key.File) {
		return nil, fmt.Errorf("the @value rules of %s import each other", l.Shown(key.File))
	}
	source.Files = append(source.Files, key.File)
	text, err := disk.ReadText(key.File)
	if err != nil {
		return nil, err
	}
	rules, _, err := l.style(key.File, key.File, text, source)
	if err != nil {
		return nil, err
	}
	module, err := l.scope(key.File, text, rules, source, importers)
	if err != nil {
		return nil, err
	}
	values := map[string]string{}
	for _, export := range module.Exports {
		values[export.Name] = export.Parts[0].Text
	}
	return values, nil
}

var (
	placeholder = regexp.MustCompile(`\[(\w+:)?(\w*hash|local|name|folder|path|ext)(:[a-z]\w*)?(:\d+)?\]`)
	badStart    = regexp.MustCompile(`^-?\d`)
	notInName   = regexp.MustCompile(`[^\w\x{a0}-\x{10ffff}-]`)
)

// scopedName depends on the file's path and never on its text, so it lasts through edits.
func scopedName(pattern, hashPrefix, path, local string) string {
	hash := func(text string, length int) string {
		digits := fmt.Sprintf("%013s", strconv.FormatUint(xxh3.HashString(hashPrefix+text), 36))
		return digits[max(len(digits)-length, 0):]
	}
	if pattern == "" {
		return "_" + local + "_" + hash(path, 7)
	}
	folders, _ := filepath.Split(path) // empty for a file in the root
	name := placeholder.ReplaceAllStringFunc(pattern, func(found string) string {
		switch parts := placeholder.FindStringSubmatch(found); parts[2] {
		case "local":
			return local
		case "name":
			return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
		case "folder":
			_, folder := filepath.Split(strings.TrimRight(folders, `/\`))
			return folder
		case "path":
			return folders
		case "ext":
			return filepath.Ext(path)[1:]
		default:
			length, err := strconv.Atoi(strings.TrimPrefix(parts[4], ":"))
			if err != nil {
				length = 13
			}
			return hash(path+"\x00"+local, length)
		}
	})
	if name = notInName.ReplaceAllString(name, "-"); badStart.MatchString(name) {
		return "_" + name
	}
	return name
}

var (
	afterDashes     = regexp.MustCompile(`-+\w`)
	afterSeparators = regexp.MustCompile(`[-_]+[^-_]`)
)

// exportedNames applies css.modules.localsConvention.
func (l *Loader) exportedNames(file string, export css.Export) ([]string, error) {
	options, name := &l.config.CSS.Modules, export.Name
	capital := func(found string) string { return strings.ToUpper(strings.TrimLeft(found, "-_")) }
	switch {
	case options.ConventionFunction != nil:
		err := options.ConventionFunction.Call(&name, name, export.Parts[0].Text, filepath.ToSlash(file))
		return []string{name}, err
	case strings.HasPrefix(options.Convention, "dashes"):
		name = afterDashes.ReplaceAllStringFunc(name, capital)
	case options.Convention != "":
		if name = afterSeparators.ReplaceAllStringFunc(strings.Trim(name, "-_"), capital); name != "" && name[0] < 0x80 {
			name = strings.ToLower(name[:1]) + name[1:]
		}
	}
	if name == export.Name || strings.HasSuffix(options.Convention, "Only") {
		return []string{name}, nil
	}
	return []string{export.Name, name}, nil
}

// moduleScript writes the script that exports a module's names.
func (l *Loader) moduleScript(key Key, text string, module *css.Module, source *Source) (string, error) {
	var imports, body, object strings.Builder
	taken, literal := map[string]bool{}, map[string]string{}
	for i, export := range module.Exports {
		var terms, texts []string
		for j, part := range export.Parts {
			term := compiler.Quote(part.Text)
			if part.From != "" {
				term = fmt.Sprintf("part%d_%d", i, j)
				statement, err := l.composedImport(key.File, part, term, source)
				if err != nil {
					return "", l.blame(err, key.File, text, part.From)
				}
				imports.WriteString(statement)
			} else {
				texts = append(texts, part.Text)
			}
			terms = append(terms, term)
		}
		fmt.Fprintf(&body, "const name%d = %s;\n", i, strings.Join(terms, ` + " " + `))
		names, err := l.exportedNames(key.File, export)
		if err != nil {
			return "", err
		}
		for _, name := range names {
			if !taken[name] && name != "default" {
				fmt.Fprintf(&body, "export { name%d as %s };\n", i, compiler.Quote(name))
			}
			taken[name], literal[name] = true, strings.Join(texts, " ")
			fmt.Fprintf(&object, "%s: name%d, ", compiler.Quote(name), i)
		}
	}
	if getJSON := l.config.CSS.Modules.GetJSON; getJSON != nil {
		if err := getJSON.Call(nil, filepath.ToSlash(key.File), literal, filepath.ToSlash(key.File)); err != nil {
			return "", fmt.Errorf("css.modules.getJSON failed: %w", err)
		}
	}
	rules := "?" + rulesFlag
	if !l.isCSSModule(key.File) {
		rules += "&" + moduleFlag
	}
	return fmt.Sprintf("%simport %s;\n%sexport default { %s};\n", &imports, sibling(key, rules), &body, &object), nil
}

// composedImport imports a class of another module, by name, so that one that is missing is a link error.
func (l *Loader) composedImport(file string, part css.Part, as string, source *Source) (string, error) {
	other, err := l.Resolve(part.From, filepath.Dir(file), resolve.Style)
	if err != nil {
		return "", err
	}
	source.Files = append(source.Files, other.File)
	names, err := l.exportedNames(other.File, css.Export{Name: part.Text, Parts: []css.Part{part}})
	specifier := filepath.ToSlash(other.File)
	if relative, err := filepath.Rel(filepath.Dir(file), other.File); err == nil {
		specifier = "./" + filepath.ToSlash(relative)
	}
	if !l.isCSSModule(other.File) {
		specifier += "?" + moduleFlag
	}
	return fmt.Sprintf("import { %s as %s } from %s;\n", compiler.Quote(names[0]), as, compiler.Quote(specifier)), err
}
