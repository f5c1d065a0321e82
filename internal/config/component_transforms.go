package config

import (
	"strings"
	"unicode"
)

// ComponentTransform is a module that wraps the project's components in dev.
type ComponentTransform struct {
	// Transform and Imports are packages, or paths from the root.
	Transform string
	Imports   []string
	// Locals are names that are in scope in each file.
	Locals []string
}

func readComponentTransforms(cfg *Config, user userConfig) {
	ours := user.settings.get("devserver")
	cfg.FactoryMethods = readNames(ours.get("factoryMethods"), "React.createClass", "createReactClass")
	for _, item := range ours.get("componentTransforms").list() {
		if item.kind() != "object" || !item.get("transform").isSet() {
			item.fail("must be an object such as { transform: './tools/render-counter.js' }")
			continue
		}
		cfg.ComponentTransforms = append(cfg.ComponentTransforms, ComponentTransform{
			Transform: item.get("transform").text(""), Imports: item.get("imports").texts(nil), Locals: readNames(item.get("locals")),
		})
	}
}

// readNames reads names of JavaScript, which may have dots.
func readNames(setting value, fallback ...string) []string {
	names := setting.texts(fallback)
	for _, name := range names {
		for part := range strings.SplitSeq(name, ".") {
			isOdd := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' && r != '$' }
			if part == "" || unicode.IsDigit(rune(part[0])) || strings.ContainsFunc(part, isOdd) {
				setting.fail("must hold names, not %q", name)
				break
			}
		}
	}
	return names
}
