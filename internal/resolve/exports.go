package resolve

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"
)

// target is a value in the "exports" or "imports" of a package.json. It is
// parsed by hand because the order of an object's keys is their priority.
type target struct {
	path     string    // a string
	keys     []string  // an object's keys
	children []*target // an object's values, or an array's items; nil for null
}

func parseTarget(raw json.RawMessage) *target {
	decoder := json.NewDecoder(bytes.NewReader(raw))
	decoder.UseNumber() // a number out of range would be an error
	return decodeTarget(decoder)
}

func decodeTarget(decoder *json.Decoder) *target {
	token, _ := decoder.Token() // the text is known to be valid JSON, or empty
	if path, ok := token.(string); ok {
		return &target{path: path}
	}
	open, ok := token.(json.Delim)
	if !ok {
		return nil
	}
	t := &target{}
	for decoder.More() {
		if open == '{' {
			key, _ := decoder.Token()
			t.keys = append(t.keys, key.(string))
		}
		t.children = append(t.children, decodeTarget(decoder))
	}
	_, _ = decoder.Token()
	return t
}

// lookup follows Node's algorithm from a subpath such as "./button" or "#log"
// to the path that it stands for.
func (t *target) lookup(subpath string, matches func(condition string) bool) (string, bool) {
	if t == nil {
		return "", false
	}
	entry, star, prefix := t, "", false
	if len(t.keys) > 0 && strings.IndexAny(t.keys[0], ".#") == 0 {
		entry, star, prefix = t.entry(subpath)
	} else if subpath != "." {
		return "", false
	}
	path, _ := entry.choose(matches)
	if path == "" || slices.Contains(strings.Split(star, "/"), "..") {
		return "", false
	}
	if prefix {
		return path + star, true
	}
	return strings.ReplaceAll(path, "*", star), true
}

// entry finds the most specific key for subpath. star is the part that a "*"
// stood for, or that followed a key ending in "/" if prefix is set.
func (t *target) entry(subpath string) (entry *target, star string, prefix bool) {
	if i := slices.Index(t.keys, subpath); i >= 0 {
		return t.children[i], "", false
	}
	bestStart, bestEnd := -1, -1
	for i, key := range t.keys {
		start, end, hasStar := strings.Cut(key, "*")
		if !hasStar && !strings.HasSuffix(key, "/") ||
			len(subpath) <= len(start)+len(end) || !strings.HasPrefix(subpath, start) || !strings.HasSuffix(subpath, end) {
			continue
		}
		if len(start) > bestStart || len(start) == bestStart && len(end) > bestEnd {
			bestStart, bestEnd = len(start), len(end)
			entry, star, prefix = t.children[i], subpath[len(start):len(subpath)-len(end)], !hasStar
		}
	}
	return entry, star, prefix
}

// choose picks among conditions. A null is decided, with no path: it hides the entry.
func (t *target) choose(matches func(condition string) bool) (path string, decided bool) {
	if t == nil {
		return "", true
	}
	for i, child := range t.children {
		if t.keys != nil && !matches(t.keys[i]) {
			continue
		}
		if path, decided := child.choose(matches); path != "" || decided && t.keys != nil {
			return path, true
		}
	}
	return t.path, t.path != ""
}
