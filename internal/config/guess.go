package config

import (
	"strings"

	"devserver/internal/suggest"
)

// knownKey is a key that something has asked for, in the object of that name.
type knownKey struct{ object, key string }

// guess returns the end of the warning for a key of v that nothing knows: the
// key that it is a slip for, or the object that a top-level one belongs in.
func (v value) guess(key string) string {
	var siblings []string
	if v.name == "" {
		siblings = []string{"plugins"} // it never leaves Node
	}
	misplaced := ""
	for _, known := range v.known {
		if known.object == v.name {
			siblings = append(siblings, known.key)
		} else if v.name == "" && known.key == key && misplaced == "" && !strings.ContainsAny(known.object, ". ") {
			misplaced = known.object + "." + key
		}
	}
	if misplaced != "" {
		return ". " + suggest.Question(misplaced)
	} else if closest := suggest.Closest(key, siblings); closest != "" {
		return ". " + suggest.Question(closest)
	}
	return ""
}
