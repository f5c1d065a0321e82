package plugin

import (
	"slices"

	"devserver/internal/node"
)

// The stages that run before the server's own step, after it, and both.
var (
	Early = []Stage{Pre}
	Late  = []Stage{Normal, Post}
	All   = []Stage{Pre, Normal, Post}
)

// MayWant reports whether the ID filter of any such hook lets the ID through.
func (h *Host) MayWant(name string, stages []Stage, id string) bool {
	return slices.ContainsFunc(h.Hooks(name), func(hook Hook) bool { return hook.takes(stages, id) })
}

func (hook Hook) takes(stages []Stage, id string) bool {
	return slices.Contains(stages, hook.Stage) && hook.ID.Allows(id)
}

// Resolved is the answer of a resolveId hook.
type Resolved struct {
	ID       string
	External bool
}

// Resolve asks the resolveId hooks. It returns nil if none of them answers.
func (h *Host) Resolve(stages []Stage, specifier, importer string) (resolved *Resolved, err error) {
	if h.MayWant("resolveId", stages, specifier) {
		err = h.Call(specifier, "resolveId", map[string]any{"id": specifier, "importer": importer, "stages": stages}, &resolved)
	}
	return resolved, err
}

// Request asks for a module's load hooks, and then its transform hooks, in one
// round trip. helper/plugins/modules.ts has the same shape.
type Request struct {
	ID string `json:"id"`
	// Code is what is transformed if no hook loads the module.
	Code string `json:"code"`
	// Type is the language of Code, where the ID's extension no longer gives it.
	Type      string  `json:"type"`
	Load      []Stage `json:"load"`
	Transform []Stage `json:"transform"`
}

// Result is what the hooks made of a module.
type Result struct {
	Loaded *string
	// Type is the language of the last code, if a hook named it.
	Type string
	// Steps are the transforms that changed the code, each with the map back to its input.
	Steps []struct {
		Code, Mappings string
		Names          []string
	}
	// Files are those that the hooks asked to have watched.
	Files []string
	// Failure is what the hook after the last step threw.
	Failure *node.Error
}

// Process runs the hooks of a request.
func (h *Host) Process(request Request) (result Result) {
	transforms := func(hook Hook) bool {
		return hook.takes(request.Transform, request.ID) && hook.Code.Allows(request.Code)
	}
	if h.MayWant("load", request.Load, request.ID) || slices.ContainsFunc(h.Hooks("transform"), transforms) {
		if err := h.Call(request.ID, "processModule", request, &result); err != nil {
			result.Failure = &node.Error{Message: err.Error()}
		}
	}
	return result
}
