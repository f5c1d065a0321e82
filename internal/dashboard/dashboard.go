// Package dashboard is the page at /__devserver/, which answers "why did that reload?".
//
// Invariants:
//   - It costs nothing until it is opened, and its script is compiled on the first request for it.
//   - It only reads. It gives names, times and messages, never the text of a file.
//   - No other site can read or frame it, whatever server.cors and server.headers say.
//   - An open page waits on one request for the next change. Nothing polls.
package dashboard

import (
	"embed"
	"encoding/json"
	"net/http"
	"strconv"
	"sync"

	"github.com/evanw/esbuild/pkg/api"
	"github.com/go-chi/chi/v5"

	"devserver/internal/bundler"
	"devserver/internal/config"
	"devserver/internal/embedded"
	"devserver/internal/history"
)

//go:embed page/*.ts page/*.css page/*.html page/*.svg
var sources embed.FS

var script = sync.OnceValues(func() ([]byte, error) {
	return embedded.Bundle(sources, "page/main.ts", api.BuildOptions{Format: api.FormatESModule})
})

const policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'"

// Dashboard shows one graph, and the history that outlives it.
type Dashboard struct {
	config  *config.Config
	graph   *bundler.Graph
	history *history.History
	retimer retimer
}

// New does no work.
func New(cfg *config.Config, graph *bundler.Graph, past *history.History) *Dashboard {
	return &Dashboard{config: cfg, graph: graph, history: past, retimer: retimer{compile: graph.TimeCompile, alone: map[string]retimed{}}}
}

// Routes adds the page and its data to a router. Their URLs are relative, so any base works.
func (d *Dashboard) Routes(router chi.Router) {
	router.Use(keepPrivate)
	router.Get("/", serveFile("page/page.html", "text/html; charset=utf-8"))
	router.Get("/dashboard/page.js", serveScript)
	router.Get("/dashboard/page.css", serveFile("page/page.css", "text/css; charset=utf-8"))
	router.Get("/dashboard/icon.svg", serveFile("page/icon.svg", "image/svg+xml"))
	router.Get("/dashboard/updates.json", d.serveUpdates)
	router.Get("/dashboard/slowest.json", d.serveSlowest)
	router.Get("/dashboard/search.json", d.serveSearch)
	router.Get("/dashboard/module.json", d.serveModule)
}

func keepPrivate(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Del("Access-Control-Allow-Origin")
		header.Set("Cross-Origin-Resource-Policy", "same-origin")
		header.Set("Content-Security-Policy", policy)
		header.Set("X-Frame-Options", "DENY")
		header.Set("Cache-Control", "no-store")
		next.ServeHTTP(w, r)
	})
}

func serveFile(name, contentType string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		data, _ := sources.ReadFile(name) // it is embedded
		w.Header().Set("Content-Type", contentType)
		_, _ = w.Write(data)
	}
}

func serveScript(w http.ResponseWriter, _ *http.Request) {
	code, err := script()
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	w.Header().Set("Content-Type", "text/javascript; charset=utf-8")
	_, _ = w.Write(code)
}

// serveUpdates answers once the history is past the revision that the page has.
func (d *Dashboard) serveUpdates(w http.ResponseWriter, r *http.Request) {
	revision, _ := strconv.ParseInt(r.URL.Query().Get("after"), 10, 64) // no history has the revision 0, so that is answered at once
	writeJSON(w, d.history.After(r.Context(), revision))
}

func writeJSON(w http.ResponseWriter, value any) {
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(value) // it fails only if the reader has gone
}
