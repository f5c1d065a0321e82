package plugin

import (
	"encoding/json"
	"regexp"
	"slices"
	"strings"

	"github.com/dlclark/regexp2"
)

// Stage says where a hook runs among the server's own steps.
type Stage string

// The stages, in order.
const (
	Pre    Stage = "pre"
	Normal Stage = "normal"
	Post   Stage = "post"
)

// Hook is one plugin's hook. helper/plugins/container.ts has the same shape.
type Hook struct {
	Plugin string
	Stage  Stage
	// ID and Code are its filter. The helper checks them again, so they may let too much through.
	ID, Code Filter
}

// Filter is a set of JavaScript regular expressions. An empty one allows everything.
type Filter struct {
	Include, Exclude []pattern
}

// Allows reports whether text is not excluded and, if anything is included, is among that.
func (f Filter) Allows(text string) bool {
	excludes := func(p pattern) bool { return p.matches != nil && p.matches(text) }
	includes := func(p pattern) bool { return p.matches == nil || p.matches(text) }
	return !slices.ContainsFunc(f.Exclude, excludes) && (len(f.Include) == 0 || slices.ContainsFunc(f.Include, includes))
}

// pattern has no function for an expression that only JavaScript understands.
type pattern struct{ matches func(string) bool }

func (p *pattern) UnmarshalJSON(data []byte) error {
	var given struct{ Source, Flags string }
	if err := json.Unmarshal(data, &given); err != nil || strings.ContainsAny(given.Flags, "uvy") {
		return err
	}
	source := given.Source
	if flags := strings.NewReplacer("g", "", "d", "").Replace(given.Flags); flags != "" {
		source = "(?" + flags + ")" + source
	}
	// Go's own engine never backtracks, which counts on the text of a large module.
	if linear, err := regexp.Compile(source); err == nil && !strings.Contains(source, "[^]") {
		p.matches = linear.MatchString
	} else if full, err := regexp2.Compile(source, regexp2.ECMAScript); err == nil {
		p.matches = func(text string) bool {
			matched, _ := full.MatchString(text) // it fails only on a time-out, and has none
			return matched
		}
	}
	return nil
}
