// Package server answers the browser: pages, chunks, the socket and static
// files for the dev server, and the output of a build for the preview.
//
// Invariants:
//   - The Host header is checked before anything else.
//   - Request text becomes a disk path in locate alone. Modules, chunks and
//     imported assets are found by looking them up in the graph.
//   - No response lets another site read it, unless server.cors says so.
package server

import (
	"crypto/rand"
	"fmt"
	"net/http"
	"path"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/go-chi/chi/v5"

	"devserver/client"
	"devserver/internal/advice"
	"devserver/internal/bundler"
	"devserver/internal/compiler"
	"devserver/internal/config"
	"devserver/internal/dashboard"
	"devserver/internal/history"
	"devserver/internal/hmr"
	"devserver/internal/load"
	"devserver/internal/plugin"
	"devserver/internal/terminal"
	"devserver/internal/watch"
)

// prefix starts, below the base, the routes that are the server's own.
const prefix = "__devserver/"

// Server serves one project with one config.
type Server struct {
	http.Handler
	config  *config.Config
	log     *terminal.Log
	graph   *bundler.Graph
	hub     *hmr.Hub
	watcher *watch.Watcher
	client  func() (*client.Script, error)

	// hooks and middlewares are nil unless a plugin has a use for them.
	hooks       *hooks
	middlewares *plugin.Middlewares
	restarts    chan struct{}

	// id tells a tab that the server has started again; token opens the socket.
	id, token string
	// gateways holds the other hosts that browsers reach this server by.
	gateways sync.Map
	// isWarm is set once Warm has returned.
	isWarm atomic.Bool
}

// New starts watching the project, and building its index.html.
func New(cfg *config.Config, log *terminal.Log, past *history.History) (*Server, error) {
	watcher := watch.New(cfg.Watch, func(err error) { log.Warn("%v", err) })
	graph, err := bundler.New(cfg, watcher.Add)
	if err != nil {
		watcher.Close()
		return nil, err
	}
	graph.OnWarning(func(message string) { log.Warn("%s", message) })
	s := &Server{
		config: cfg, log: log, graph: graph, hub: hmr.NewHub(graph, log, past), watcher: watcher,
		client: sync.OnceValues(func() (*client.Script, error) {
			return client.Build(client.Settings{Base: cfg.Base, Env: cfg.Env, React: cfg.React != nil, Solid: cfg.Solid != nil, Status: cfg.Status, Globals: compiler.Globals(cfg.Define)})
		}),
		id: rand.Text(), token: rand.Text(), restarts: make(chan struct{}, 1),
	}
	s.hub.SetPatience(cfg.Watch.Patience)
	if s.middlewares, err = cfg.Plugins.NewMiddlewares("configureServer"); err == nil {
		s.Handler = front(cfg.Server, cfg.Base, log, s.middlewares, s.routes(past), true)
		err = s.hostPlugins()
	}
	if err != nil {
		s.Close()
		return nil, err
	}
	go watcher.Run(s.uses, s.apply)
	go func() { _, _ = s.client() }()
	return s, nil
}

// Warm builds the main page ahead of the browser's request for it.
func (s *Server) Warm() {
	defer s.isWarm.Store(true)
	if s.config.Server.AppType == config.NoPages {
		return
	}
	if file, ok := locate(s.config.Root, "/index.html"); ok {
		defer s.log.Progress(func() string { return fmt.Sprintf("compiling: %d modules", s.graph.Builds()) })()
		s.refreshPage(file)
		s.graph.Open(load.Key{File: file, Query: load.PageQuery}, nil)
	} else {
		s.log.Warn("%s has no index.html, so there is no page to serve at /\n  %s", s.config.Root, strings.Join(advice.OnPage(s.config.Root, "devserver"), "\n  "))
	}
}

// Close stops watching.
func (s *Server) Close() {
	s.watcher.Close()
	s.graph.Close()
	s.middlewares.Close()
	if s.hooks != nil {
		s.hooks.end()
	}
}

func (s *Server) uses(file string) (used bool) {
	s.graph.With(func(view bundler.View) { used = view.Uses(file) })
	return used
}

func (s *Server) apply(batch watch.Batch) {
	if s.hooks != nil {
		s.hooks.apply(batch, func() { s.updateGraph(batch) })
	} else {
		s.updateGraph(batch)
	}
}

func (s *Server) updateGraph(batch watch.Batch) {
	if batch.Lost {
		s.graph.Rescan(batch.Began)
	} else {
		s.graph.Apply(batch.Paths, batch.Began, batch.Filled...)
	}
}

func (s *Server) routes(past *history.History) http.Handler {
	router := chi.NewRouter()
	router.Route("/"+prefix, func(own chi.Router) {
		own.Use(s.noteGateway)
		own.Group(dashboard.New(s.config, s.graph, past).Routes)
		own.Get("/client/{name}", s.serveClient)
		own.Get("/chunks/{name}", s.serveChunk)
		own.Get("/entry.js", s.serveEntry)
		own.Get("/ping", s.servePing)
		own.Get("/socket", s.serveSocket)
		// The extension makes a mocking service worker pass the request on, as it does for scripts.
		own.With(s.checkReader).Post("/load.json", s.serveLoad)
		own.With(s.checkReader).Post("/thrown.json", s.serveThrown)
		own.With(s.checkOrigin).Post("/open-in-editor", s.serveOpenInEditor)
	})
	router.Handle(path.Clean("/"+prefix), http.RedirectHandler(s.own(""), http.StatusFound))
	router.Get("/*", s.serveProject)
	router.Head("/*", s.serveProject)
	router.MethodNotAllowed(orLate(s.middlewares, http.StatusMethodNotAllowed))
	return router
}

// own is the URL of one of the server's own routes.
func (s *Server) own(route string) string { return s.config.Base + prefix + route }
