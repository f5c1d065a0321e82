package load

import (
	"errors"
	"fmt"
	"maps"
	"net/url"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"devserver/internal/compiler"
	"devserver/internal/disk"
)

// globCall is the arguments of import.meta.glob.
type globCall struct {
	patterns                         []string
	eager, exhaustive, caseSensitive bool
	export, query, base              string
}

// globImport turns import.meta.glob(...) into Object.assign({...}). Its two
// halves are replaced apart, since a cast may stand between them.
func (e *expansion) globImport(ref compiler.Reference) error {
	call, err := readGlobCall(ref.Arguments)
	if err != nil {
		return err
	}
	base, _ := e.folderOf(call.base)
	glob := Glob{Exhaustive: call.exhaustive, IgnoreCase: !call.caseSensitive}
	isRelative := true
	var patterns []string
	for _, written := range call.patterns {
		written, isNegated := strings.CutPrefix(written, "!")
		pattern, err := e.absoluteGlob(written, base, isNegated)
		switch {
		case err != nil:
			return err
		case isNegated && negation.MatchString(pattern):
			return fmt.Errorf(`the glob %q is negated twice: list the files that it keeps`, "!"+written)
		case isNegated:
			glob.Exclude = append(glob.Exclude, pattern, pattern+"/**")
		default:
			patterns, isRelative = append(patterns, pattern), isRelative && written[0] == '.'
		}
	}
	var entries strings.Builder
	for _, file := range e.globEach(patterns, glob) {
		name := dotted(disk.Shown(base, file))
		if !isRelative && call.base == "" {
			name = strings.TrimPrefix(dotted(disk.Shown(e.config.Root, file)), ".")
			if !disk.Within(e.config.Root, file) {
				name = disk.Shown(e.config.Root, file)
			}
		}
		if file != e.file {
			fmt.Fprintf(&entries, "%s: %s, ", compiler.Quote(name), e.globValue(ref, call, file))
		}
	}
	e.replace(ref.Meta, "Object")
	e.replace(ref.Span, "assign({ "+entries.String()+"})")
	return nil
}

// negation finds !(a|b), which is any name but those.
var negation = regexp.MustCompile(`!\([^()]*\)`)

// globEach searches for each pattern by itself, since what a negation leaves out of one, another may match.
func (e *expansion) globEach(patterns []string, shared Glob) (files []string) {
	anyName := func(part string) string { return negation.ReplaceAllString(part, "*") }
	for _, pattern := range patterns {
		glob := shared
		glob.Include, glob.Exclude = []string{anyName(pattern)}, slices.Clone(shared.Exclude)
		for _, at := range negation.FindAllStringIndex(pattern, -1) {
			names := strings.ReplaceAll(pattern[at[0]+2:at[1]-1], "|", ",")
			glob.Exclude = append(glob.Exclude, anyName(pattern[:at[0]])+"{"+names+"}"+anyName(pattern[at[1]:]))
		}
		files = append(files, e.Glob(glob, e.source)...)
	}
	slices.Sort(files)
	return slices.Compact(files)
}

func (e *expansion) globValue(ref compiler.Reference, call globCall, file string) string {
	specifier, isWhole := e.specifier(file, call.query), call.export == "" || call.export == "*"
	switch {
	case ref.KeysOnly:
		return "0"
	case call.eager && isWhole:
		return e.declare(ref, "import * as %s from %s;", specifier)
	case call.eager:
		return e.declare(ref, "import { %[2]s as %[1]s } from %[3]s;", compiler.Quote(call.export), specifier)
	case isWhole:
		return "() => import(" + specifier + ")"
	}
	return "() => import(" + specifier + ").then((m) => m[" + compiler.Quote(call.export) + "])"
}

// alternatives finds (a|b), which is another way to write {a,b}.
var alternatives = regexp.MustCompile(`[@+!]?\([^()|]*(\|[^()|]*)+\)`)

// parenUnescaper suits a pattern to doublestar, which keeps such escapes in the folder that a search starts from.
var parenUnescaper = strings.NewReplacer(`\(`, "(", `\)`, ")")

func (e *expansion) absoluteGlob(written, base string, isNegated bool) (string, error) {
	pattern := alternatives.ReplaceAllStringFunc(written, func(group string) string {
		if group[0] == '!' {
			return group
		}
		return "{" + strings.ReplaceAll(group[strings.IndexByte(group, '(')+1:len(group)-1], "|", ",") + "}"
	})
	pattern = parenUnescaper.Replace(pattern)
	switch {
	case !doublestar.ValidatePattern(pattern):
		return "", fmt.Errorf("%q is not a valid glob: a bracket or brace is not closed", written)
	case strings.HasPrefix(pattern, "**") && isNegated:
		return pattern, nil
	case strings.HasPrefix(pattern, "**"), strings.HasPrefix(pattern, "/"):
		return GlobIn(e.config.Root, pattern), nil
	case strings.HasPrefix(pattern, "./"), strings.HasPrefix(pattern, "../"):
		return GlobIn(base, pattern), nil
	}
	folder, rest := splitFolder(pattern, `*?[{\!`)
	if alias, below, ok := strings.Cut(pattern, "/"); ok && folder == "" { // an alias is a name, whatever its characters
		folder, rest = alias+"/", below
	}
	if dir, ok := e.folderOf(folder); ok && folder != "" {
		return GlobIn(filepath.Clean(dir), rest), nil
	}
	return "", fmt.Errorf(`the glob %q must start with "/", "./", "../" or an alias`, written)
}

func readGlobCall(arguments []any) (globCall, error) {
	call := globCall{caseSensitive: true}
	if len(arguments) < 1 || len(arguments) > 2 {
		return call, fmt.Errorf("import.meta.glob takes one or two arguments, not %d", len(arguments))
	}
	patterns, isList := arguments[0].([]any)
	if !isList {
		patterns = arguments[:1]
	}
	for _, pattern := range patterns {
		text, ok := pattern.(string)
		if !ok {
			return call, errors.New("the patterns of import.meta.glob must be string literals, since they are read before the code runs")
		}
		call.patterns = append(call.patterns, text)
	}
	if len(arguments) == 1 {
		return call, nil
	}
	options, ok := arguments[1].(map[string]any)
	if !ok {
		return call, errors.New("the options of import.meta.glob must be an object literal")
	}
	return call, call.readOptions(options)
}

func (c *globCall) readOptions(options map[string]any) error {
	var as string
	flags := map[string]*bool{"eager": &c.eager, "exhaustive": &c.exhaustive, "caseSensitive": &c.caseSensitive}
	texts := map[string]*string{"import": &c.export, "query": &c.query, "base": &c.base, "as": &as}
	for _, name := range slices.Sorted(maps.Keys(options)) {
		var ok bool
		var want string
		switch fields, isObject := options[name].(map[string]any); {
		case name == "query" && isObject:
			c.query, ok = encodeQuery(fields)
			want = "a string, or an object of literals"
		case flags[name] != nil:
			*flags[name], ok = options[name].(bool)
			want = "true or false"
		case texts[name] != nil:
			*texts[name], ok = options[name].(string)
			want = "a string literal"
		default:
			return fmt.Errorf("import.meta.glob has no option %q", name)
		}
		if !ok {
			return fmt.Errorf("the option %q of import.meta.glob must be %s", name, want)
		}
	}
	switch first, _, _ := strings.Cut(c.base, "/"); {
	case as != "" && c.query != "":
		return errors.New(`import.meta.glob takes "as" or "query", not both`)
	case first != "" && first != "." && first != "..":
		return fmt.Errorf(`the base %q must start with "/", "./" or "../"`, c.base)
	case c.base != "":
		c.base += "/"
	}
	if c.export == "" && (as == "raw" || as == "url") {
		c.export = "default"
	}
	if c.query += as; c.query != "" && c.query[0] != '?' {
		c.query = "?" + c.query
	}
	return nil
}

func encodeQuery(fields map[string]any) (string, bool) {
	var pairs []string
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		switch value := fields[name].(type) {
		case string, bool, float64:
			pairs = append(pairs, strings.TrimSuffix(url.QueryEscape(name)+"="+url.QueryEscape(fmt.Sprint(value)), "="))
		default:
			return "", false
		}
	}
	return strings.Join(pairs, "&"), true
}
