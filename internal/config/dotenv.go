package config

import (
	"regexp"
	"strings"
)

// The rules of env files are those of Node's parseEnv and of dotenv-expand, which
// Vite uses. The Go libraries expand while they parse, so a value could not use
// a name from a later file, and they lack the operators such as ":-".

// variables are names and values, in the order in which the names first came.
type variables struct {
	names  []string
	values map[string]string
}

// parse adds the assignments of an env file. A line that is not one is passed over.
func (v *variables) parse(text string) {
	for text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n"); text != ""; {
		line, rest, _ := strings.Cut(text, "\n")
		name, value, found := strings.Cut(line, "=")
		start := len(line) - len(strings.TrimLeft(value, " \t"))
		name = strings.TrimSpace(strings.TrimPrefix(strings.TrimSpace(name), "export "))
		if !found || name == "" || name[0] == '#' {
			text = rest
			continue
		}
		if _, known := v.values[name]; !known {
			v.names = append(v.names, name)
		}
		v.values[name], text = cutValue(text[start:])
	}
}

// cutValue reads the value that text starts with, and returns the lines after it.
func cutValue(text string) (value, rest string) {
	isQuoted := text != "" && strings.Contains("\"'`", text[:1])
	if isQuoted {
		if value, after, closed := strings.Cut(text[1:], text[:1]); closed {
			if text[0] == '"' {
				value = strings.ReplaceAll(value, `\n`, "\n")
			}
			_, rest, _ = strings.Cut(after, "\n")
			return value, rest
		}
	}
	value, rest, _ = strings.Cut(text, "\n")
	if !isQuoted {
		value, _, _ = strings.Cut(value, "#")
	}
	return strings.TrimSpace(value), rest
}

// expand replaces the references in each value. The environment wins over the files.
func (v *variables) expand(environ map[string]string) {
	for _, name := range v.names {
		value := v.values[name]
		if given := environ[name]; given != "" && given != value {
			value = given
		} else {
			value = v.substitute(value, environ)
		}
		v.values[name] = strings.ReplaceAll(value, `\$`, "$")
	}
}

var (
	reference = regexp.MustCompile(`(?:^|[^\\])(\$\{[^{}]+\}|\$[A-Za-z_]\w*)`)
	operator  = regexp.MustCompile(`:?[+-]`)
)

// These end the expansion of values that grow by referring to themselves or each other.
const (
	maxSubstitutions = 1000
	maxScanned       = 1 << 20 // bytes, summed over the substitutions of one value
)

func (v *variables) substitute(text string, environ map[string]string) string {
	seen, scanned := map[string]bool{}, 0
	for range maxSubstitutions {
		at := reference.FindStringSubmatchIndex(text)
		if at == nil {
			break
		}
		seen[text] = true
		name, op, operand := strings.Trim(text[at[2]+1:at[3]], "{}"), "", ""
		if split := operator.FindStringIndex(name); split != nil {
			name, op, operand = name[:split[0]], name[split[0]:split[1]], name[split[1]:]
		}
		value, given := environ[name]
		if !given {
			value = v.values[name]
		}
		if strings.HasSuffix(op, "+") {
			if value != "" {
				value = operand
			}
		} else if value == "" || seen[value] {
			value = operand
		}
		if scanned += len(text) + len(value); scanned > maxScanned {
			break
		}
		if text = text[:at[2]] + value + text[at[3]:]; text == v.values[name] {
			break
		}
	}
	return text
}
