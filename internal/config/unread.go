package config

import (
	"fmt"
	"strings"

	"devserver/internal/suggest"
)

// warnOfUnread names each key that nothing asked for.
func (v value) warnOfUnread() {
	if v.tree == nil {
		return
	}
	for i, t := range v.tree.Items {
		item := v.child(i, fmt.Sprintf("%s[%d]", v.name, i), t)
		if v.kind() == "object" {
			item = v.keyed(v.tree.Keys[i], t)
		}
		if t.read {
			item.warnOfUnread()
		} else if v.tree.opened && item.isSet() {
			item.warn("is not supported, and has no effect%s", v.guess(v.tree.Keys[i]))
		}
	}
}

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
