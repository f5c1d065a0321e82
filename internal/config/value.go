package config

import (
	"encoding/json"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/dlclark/regexp2"

	"devserver/internal/diagnostic"
	"devserver/internal/node"
)

// tree is a JavaScript value as helper/describe.ts sends it.
type tree struct {
	Kind  string   `json:"kind"` // as typeof gives it, or "null", "array", "regexp" or "instance"
	Value any      `json:"value"`
	Flags string   `json:"flags"`
	Keys  []string `json:"keys"`
	Items []*tree  `json:"items"`

	read   bool // it has been asked for
	opened bool // some of its keys have been, so the others are unknown to us
}

// reading collects what goes wrong while one config file is read.
type reading struct {
	file        string
	helper      *node.Helper
	diagnostics diagnostic.List
	warnings    []string
	known       []knownKey
}

// value is a setting in the user's config. One that is missing, null or of the
// wrong type reads as its fallback; the wrong type also gets a diagnostic.
type value struct {
	*reading
	tree *tree
	path []any  // the keys that lead to it in the helper
	name string // as messages give it
}

func (v value) kind() string {
	if v.tree == nil || v.tree.Kind == "null" {
		return "undefined"
	}
	return v.tree.Kind
}

func (v value) isSet() bool { return v.kind() != "undefined" }

func (v value) isFalse() bool { return v.kind() == "boolean" && v.tree.Value == false }

// is reports whether it is of that kind, and adds a diagnostic if it is set to another.
func (v value) is(kind, expected string) bool {
	if v.isSet() && v.kind() != kind {
		v.fail("must be %s", expected)
	}
	return v.kind() == kind
}

func (v value) fail(format string, args ...any) {
	v.diagnostics = append(v.diagnostics, diagnostic.Diagnostic{File: v.file, Message: v.name + " " + fmt.Sprintf(format, args...)})
}

func (v value) warn(format string, args ...any) {
	v.warnings = append(v.warnings, v.file+": "+v.name+" "+fmt.Sprintf(format, args...))
}

func (v value) child(key any, name string, t *tree) value {
	return value{reading: v.reading, tree: t, path: append(slices.Clip(v.path), key), name: name}
}

func (v value) keyed(key string, t *tree) value {
	return v.child(key, strings.TrimPrefix(v.name+"."+key, "."), t)
}

// get returns a key of an object. Keys that are never asked for get a warning.
func (v value) get(key string) value {
	if v.path != nil {
		v.known = append(v.known, knownKey{v.name, key})
	}
	if v.is("object", "an object") {
		v.tree.opened = true
		if i := slices.Index(v.tree.Keys, key); i >= 0 {
			v.tree.Items[i].read = true
			return v.keyed(key, v.tree.Items[i])
		}
	}
	return v.keyed(key, nil)
}

// ignore marks keys that need no warning: they are harmless, or the helper reads them.
func (v value) ignore(keys ...string) {
	for _, key := range keys {
		v.get(key)
	}
}

// entries yields an object's keys and values in order.
func (v value) entries() iter.Seq2[string, value] {
	return func(yield func(string, value) bool) {
		if v.is("object", "an object") {
			for _, key := range v.tree.Keys {
				if item := v.get(key); !yield(key, item) {
					return
				}
			}
		}
	}
}

// list returns an array's items. Any other value that is set is a list of one.
func (v value) list() []value {
	switch v.kind() {
	case "undefined":
		return nil
	case "array":
		items := make([]value, len(v.tree.Items))
		for i, item := range v.tree.Items {
			item.read = true
			items[i] = v.child(i, fmt.Sprintf("%s[%d]", v.name, i), item)
		}
		return items
	}
	return []value{v}
}

func (v value) text(fallback string) string {
	if v.is("string", "a string") {
		return v.tree.Value.(string)
	}
	return fallback
}

func (v value) texts(fallback []string) []string {
	if !v.isSet() {
		return fallback
	}
	texts := []string{}
	for _, item := range v.list() {
		texts = append(texts, item.text(""))
	}
	return texts
}

func (v value) flag(fallback bool) bool {
	if v.is("boolean", "true or false") {
		return v.tree.Value == true
	}
	return fallback
}

func (v value) number(fallback int) int {
	if !v.is("number", "a number") {
		return fallback
	}
	if n, ok := v.tree.Value.(float64); ok {
		return int(n)
	}
	return fallback // NaN, as from a variable that is not set
}

func (v value) regexp() *regexp2.Regexp {
	if !v.is("regexp", "a regular expression") {
		return nil
	}
	options := regexp2.RegexOptions(regexp2.ECMAScript)
	if strings.Contains(v.tree.Flags, "i") {
		options |= regexp2.IgnoreCase
	}
	compiled, err := regexp2.Compile(v.tree.Value.(string), options)
	if err != nil {
		v.fail("is a regular expression that cannot be used: %v", err)
	}
	return compiled
}

// digest is text that differs whenever the value does, for the keys of caches.
// A function counts by its source.
func (v value) digest() string {
	data, _ := json.Marshal(v.tree) // it came from JSON
	return string(data)
}

// textOrSwitch reads a string, for which true stands for whenTrue and false for "".
func textOrSwitch(v value, whenTrue string) string {
	if v.kind() != "boolean" {
		return v.text("")
	}
	if v.flag(false) {
		return whenTrue
	}
	return ""
}

// oneOf reads one of the choices, the first by default.
func oneOf(v value, choices ...string) string {
	text := v.text(choices[0])
	if !slices.Contains(choices, text) {
		v.fail("must be one of %q, not %q", choices, text)
	}
	return text
}

func override(setting **bool, v value) {
	if v.isSet() {
		*setting = new(v.flag(false))
	}
}
