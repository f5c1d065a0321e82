package plugin

import "encoding/json"

// ConfigureServer runs configureServer or configurePreviewServer, once in each helper process.
func (h *Host) ConfigureServer() error { return h.Call("configureServer", "configureServer", nil, nil) }

// FileEvent is a change on disk, by the name that `server.watcher` has for it.
type FileEvent struct {
	File  string `json:"file"`
	Event string `json:"event"`
}

// Steering is the plugins' say in an update, as IDs in the graph.
type Steering struct {
	// Muted modules are built again, but no tab is told. Rerun ones run again even if they are the same.
	Muted, Rerun []string
}

// FilesChanged runs watchChange, the watcher's listeners, and the hot update hooks.
func (h *Host) FilesChanged(events []FileEvent) (steering Steering, err error) {
	err = h.Call(events[0].File, "filesChanged", events, &steering)
	return steering, err
}

// OnCommand answers one of the commands of helper/plugins/commands.ts.
func OnCommand[Value any](h *Host, name string, do func(Value) any) {
	h.helper.Handle("server."+name, func(params json.RawMessage) (any, error) {
		var value Value
		if len(params) > 0 {
			if err := json.Unmarshal(params, &value); err != nil {
				return nil, err
			}
		}
		return do(value), nil
	})
}
