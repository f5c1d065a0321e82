package config

import "slices"

// overrideBuild puts settings from the command line in the place of the config's
// own, before those are read, so that both are checked and understood alike.
func overrideBuild(user *userConfig, flags Flags) {
	if len(flags.Build) == 0 {
		return
	}
	if !user.settings.isSet() {
		user.settings.tree = &tree{Kind: "object"}
	}
	if !user.settings.get("build").isSet() {
		user.settings.tree.put("build", &tree{Kind: "object"})
	}
	settings := user.settings.get("build")
	if settings.kind() != "object" {
		return // reading it reports that
	}
	for key, given := range flags.Build {
		kind := "string"
		switch given.(type) {
		case bool:
			kind = "boolean"
		case float64:
			kind = "number"
		}
		settings.tree.put(key, &tree{Kind: kind, Value: given})
	}
}

func (t *tree) put(key string, item *tree) {
	if i := slices.Index(t.Keys, key); i >= 0 {
		t.Items[i] = item
	} else {
		t.Keys, t.Items = append(t.Keys, key), append(t.Items, item)
	}
}
