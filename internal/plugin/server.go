package plugin

import (
	"encoding/json"
	"sync"
)

// Module is what plugins know of a module. helper/plugins/moduleGraph.ts has the same shape.
type Module struct {
	// Key is its ID in the graph, and ID the one that plugins use.
	Key             string   `json:"key"`
	ID              string   `json:"id"`
	URL             string   `json:"url"`
	File            string   `json:"file"`
	Type            string   `json:"type"`
	IsSelfAccepting bool     `json:"isSelfAccepting"`
	Files           []string `json:"files"`
	Deps            []string `json:"deps"`
}

// TabEvent is a custom event from a tab, or to one. Tab 0 is all of them.
type TabEvent struct {
	Tab   int             `json:"tab"`
	Event string          `json:"event"`
	Data  json.RawMessage `json:"data"`
}

// Address is where the server listens.
type Address struct {
	Address string   `json:"address"`
	Port    int      `json:"port"`
	Local   []string `json:"local"`
	Network []string `json:"network"`
}

// News is one thing that has happened in the server. helper/plugins/devServer.ts has the same shape.
type News struct {
	Modules []Module  `json:"modules,omitempty"`
	Event   *TabEvent `json:"event,omitempty"`
	Address *Address  `json:"address,omitempty"`
	Closing bool      `json:"closing,omitempty"`
}

// Feed passes news to the plugins in order, and never holds up its sender.
type Feed struct {
	Host *Host

	sending, mu sync.Mutex
	unsent      []News
	isClosed    bool
	// hasFailed holds back the news that each new helper is told, so that a
	// plugin that dies as it starts is not started again and again unasked.
	hasFailed bool
}

// Tell adds to the feed.
func (f *Feed) Tell(news News) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.isClosed {
		return
	}
	f.unsent, f.isClosed = append(f.unsent, news), news.Closing
	if news.Event != nil || len(f.unsent) == 1 {
		go f.flush(news.Event != nil)
	}
}

// Flush returns when the plugins have all that was told so far.
func (f *Feed) Flush() { f.flush(true) }

func (f *Feed) flush(isAsked bool) {
	f.sending.Lock()
	defer f.sending.Unlock()
	if f.hasFailed && !isAsked {
		return
	}
	f.mu.Lock()
	news := f.unsent
	f.unsent = nil
	f.mu.Unlock()
	if news == nil {
		return
	}
	err := f.Host.Call("the server's events", "serverNews", news, nil)
	if f.hasFailed = err != nil; f.hasFailed {
		f.Host.warn(err.Error())
	}
}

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
