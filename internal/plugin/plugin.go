// Package plugin is the server's side of the Vite plugins that run in the Node helper.
//
// Invariants:
//   - A project without such plugins has a nil *Host. It has no hooks, so what
//     asks about them or runs them is cheap; Call, Step and the methods that
//     set up a server or a build need a real one.
//   - Nothing is sent to Node unless a hook's filter lets it through.
//   - What the helper calls back during a hook never takes the graph's lock,
//     which the crawl that is waiting for that hook holds.
package plugin

import (
	"sync/atomic"
	"time"

	"devserver/internal/node"
)

// Host runs the plugins of one config. It is safe for concurrent use.
type Host struct {
	helper     *node.Helper
	hooks      atomic.Pointer[map[string][]Hook]
	made       time.Time
	patience   time.Duration
	hasStarted atomic.Bool
	onWarning  atomic.Pointer[func(message string)]
	activity
}

// New runs configResolved, and learns which hooks there are. It returns nil if none is left to run.
func New(helper *node.Helper) (*Host, error) {
	h := &Host{helper: helper, made: time.Now(), patience: defaultPatience}
	helper.Handle("esbuild", transformWithEsbuild)
	var listed map[string][]Hook
	if err := helper.CallOnce("listHooks", nil, &listed); err != nil {
		return nil, err
	}
	h.hooks.Store(&listed)
	for _, hooks := range listed {
		if len(hooks) > 0 {
			helper.Keep() // plugins hold state
			helper.OnDeath(func(how string) { h.warn("the Node helper ended (" + how + "); it and the plugins start again") })
			return h, nil
		}
	}
	return nil, nil
}

// OnWarning sets the function that is told of a slow plugin, and of a helper that died or hung.
func (h *Host) OnWarning(warn func(message string)) { h.onWarning.Store(&warn) }

func (h *Host) warn(message string) {
	if warn := h.onWarning.Load(); warn != nil {
		(*warn)(message)
	}
}

// Hooks returns the hooks of a name, in the order that they run.
func (h *Host) Hooks(name string) []Hook {
	if h == nil {
		return nil
	}
	return (*h.hooks.Load())[name]
}

// Has reports whether any plugin has one of the hooks.
func (h *Host) Has(names ...string) bool {
	for _, name := range names {
		if len(h.Hooks(name)) > 0 {
			return true
		}
	}
	return false
}

// Run calls every hook of a name, for its effects. The error names the plugin.
func (h *Host) Run(name string, args ...any) error {
	if !h.Has(name) {
		return nil
	}
	return h.Call(name, "runHook", map[string]any{"name": name, "args": args}, nil)
}
