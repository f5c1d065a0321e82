package plugin

import (
	"errors"
	"fmt"

	"devserver/internal/node"
)

// Step runs a method of helper/plugins/build.ts. Unlike Call it waits for as long as
// a type check may take, and never repeats: a new helper knows nothing of the build.
func (h *Host) Step(method string, params, result any) error {
	err := h.helper.Call(method, params, result, nil)
	if errors.Is(err, node.ErrEnded) {
		return fmt.Errorf("a plugin stopped the build: %w", err)
	}
	return err
}

// StartBuild runs the options and buildStart hooks, for each build anew.
func (h *Host) StartBuild(options any) error {
	h.helper.OnDeath(func(string) {}) // the next step fails, and says so
	var listed map[string][]Hook
	if err := h.Step("startBuild", options, &listed); err != nil {
		return err
	}
	h.hooks.Store(&listed)
	h.hasStarted.Store(true)
	return nil
}

// CloseBuild runs writeBundle and closeBundle, which expect the output on disk.
func (h *Host) CloseBuild() error {
	if !h.Has("writeBundle", "closeBundle") {
		return nil
	}
	return h.Step("closeBuild", nil, nil)
}
