package server

import (
	"net"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"devserver/internal/bundler"
	"devserver/internal/diagnostic"
	"devserver/internal/disk"
	"devserver/internal/hmr"
	"devserver/internal/load"
	"devserver/internal/node"
	"devserver/internal/plugin"
	"devserver/internal/watch"
)

// closeTime is how long a plugin's listeners may hold up an exit or a restart.
const closeTime = time.Second

// hooks joins a dev server to the plugins that want to hear from it or steer it.
type hooks struct {
	*Server
	listening
	tree *watch.Tree
	// steering is held for a whole batch, so what its hooks order takes effect after it.
	steering sync.Mutex
	// freshPages holds the pages whose "pre" hooks have run since anything changed.
	freshPages sync.Map
}

// listening tells plugins when a server begins and ends.
type listening struct {
	feed    plugin.Feed
	address atomic.Pointer[plugin.Address]
}

func (l *listening) begin(address *Address, base string) {
	local, network := address.Origins()
	told := &plugin.Address{Port: address.Port, Local: []string{local + base}, Network: []string{}}
	told.Address, _, _ = net.SplitHostPort(address.Listeners[0].Addr().String())
	for _, origin := range network {
		told.Network = append(told.Network, origin+base)
	}
	l.address.Store(told)
	l.feed.Tell(plugin.News{Address: told})
}

// repeat is for a helper that replaces one that died.
func (l *listening) repeat() {
	if address := l.address.Load(); address != nil {
		l.feed.Tell(plugin.News{Address: address})
	}
}

func (l *listening) end() {
	if l.address.Load() == nil {
		return
	}
	l.feed.Tell(plugin.News{Closing: true})
	done := make(chan struct{})
	go func() { l.feed.Flush(); close(done) }()
	select {
	case <-done:
	case <-time.After(closeTime):
	}
}

// hostPlugins runs configureServer. It leaves s.hooks nil if no plugin has a hook of the server's.
func (s *Server) hostPlugins() error {
	host := s.config.Plugins
	watches := host.Has("handleHotUpdate", "hotUpdate", "watchChange")
	if !watches && !host.Has("configureServer", "transformIndexHtml") {
		return nil
	}
	h := &hooks{Server: s, tree: watch.NewTree(s.watcher, s.config.Build.OutDir)}
	h.feed.Host, s.hooks = host, h
	s.hub.Observe(hmr.Observer{
		Changed: func(view bundler.View, change bundler.Change) { h.describe(view, change.Modules) },
		Event: func(tab int, event hmr.Custom) {
			h.feed.Tell(plugin.News{Event: &plugin.TabEvent{Tab: tab, Event: event.Event, Data: event.Data}})
		},
	})
	h.takeCommands(host)
	if watches {
		h.tree.Add(s.config.Root)
	}
	return host.ConfigureServer()
}

// Listening tells plugins and the hub where the server is.
func (s *Server) Listening(address *Address) {
	local, _ := address.Origins()
	s.hub.PointTo(local + s.own(""))
	if s.hooks != nil {
		s.hooks.begin(address, s.config.Base)
	}
}

// Restarts gets a value when a plugin asks for a restart.
func (s *Server) Restarts() <-chan struct{} { return s.restarts }

func on[Value any](host *plugin.Host, name string, do func(Value)) {
	plugin.OnCommand(host, name, func(value Value) any { do(value); return nil })
}

func (h *hooks) takeCommands(host *plugin.Host) {
	plugin.OnCommand(host, "begin", func(any) any {
		h.repeat()
		go h.graph.With(func(view bundler.View) { h.describe(view, slices.Collect(view.IDs())) })
		return map[string]bool{"isPreview": false}
	})
	plugin.OnCommand(host, "addClient", func(html string) any { return h.addClient(html) })
	on(host, "custom", func(e plugin.TabEvent) { h.hub.Send(e.Tab, hmr.Custom{Event: e.Event, Data: e.Data}) })
	on(host, "invalidate", h.invalidate)
	on(host, "watch", func(paths []string) { h.tree.Add(paths...) })
	on(host, "rerun", func(ids []string) {
		h.steering.Lock()
		defer h.steering.Unlock()
		began := time.Now()
		h.hub.Steer(nil, ids, began, func() { h.graph.Invalidate(ids, began) })
	})
	on(host, "reload", func(tab int) {
		h.steering.Lock()
		defer h.steering.Unlock()
		h.freshPages.Clear()
		h.hub.Reload(tab)
	})
	on(host, "error", func(failure node.Error) {
		h.steering.Lock()
		defer h.steering.Unlock()
		d := diagnostic.Diagnostic{Message: failure.Message}
		if failure.File != "" {
			d.File, d.Line, d.Column = disk.Shown(h.config.Root, failure.File), failure.Line, failure.Column
		}
		h.hub.ShowPluginDiagnostics(diagnostic.List{d})
	})
	on(host, "restart", func(any) {
		select {
		case h.restarts <- struct{}{}:
		default:
		}
	})
}

// invalidate leaves it to the plugin to tell tabs of a module that it makes. One
// with a file is never muted, since the change may be an edit that is on its way.
func (h *hooks) invalidate(ids []string) {
	h.steering.Lock()
	defer h.steering.Unlock()
	began := time.Now()
	virtual := slices.DeleteFunc(slices.Clone(ids), func(id string) bool { return !strings.HasPrefix(id, load.PluginQuery) })
	h.hub.Steer(virtual, nil, began, func() { h.graph.Invalidate(ids, began) })
}

// describe keeps the plugins' copy of the graph up to date.
func (h *hooks) describe(view bundler.View, ids []string) {
	var modules []plugin.Module
	for _, id := range ids {
		m := view.Module(id)
		if m == nil {
			continue
		}
		described := plugin.Module{Key: id, ID: m.Key.PluginID(), URL: m.Path, Type: "js", IsSelfAccepting: m.Record.Accepts.Self || m.Record.Components}
		if described.File = filepath.ToSlash(m.Key.File); m.Key.File == "" {
			described.File, described.URL = described.ID, described.ID
		}
		if m.Source.Kind == load.Sheet {
			described.Type = "css"
		}
		for _, file := range m.Source.Files {
			described.Files = append(described.Files, filepath.ToSlash(file))
		}
		described.Deps = slices.DeleteFunc(slices.Clone(m.Deps), func(dep string) bool { return dep == "" })
		modules = append(modules, described)
	}
	if modules != nil {
		h.feed.Tell(plugin.News{Modules: modules})
	}
}

// apply asks the plugins about a batch, and then makes the change. One that fails has no say.
func (h *hooks) apply(batch watch.Batch, change func()) {
	h.steering.Lock()
	defer h.steering.Unlock()
	h.freshPages.Clear()
	var events []plugin.FileEvent
	for _, event := range h.tree.Events(batch.Paths) {
		events = append(events, plugin.FileEvent{File: filepath.ToSlash(event.Path), Event: event.Kind})
	}
	var steering plugin.Steering
	var diagnostics diagnostic.List
	if events != nil {
		h.feed.Flush()
		var err error
		steering, err = h.config.Plugins.FilesChanged(events)
		diagnostics = diagnostic.From(err, disk.Shown(h.config.Root, filepath.FromSlash(events[0].File)))
	}
	if slices.ContainsFunc(batch.Paths, h.uses) || diagnostics != nil {
		h.hub.ShowPluginDiagnostics(diagnostics)
	}
	h.hub.Steer(steering.Muted, steering.Rerun, batch.Began, func() {
		change()
		h.graph.Invalidate(steering.Rerun, batch.Began)
	})
}
