package server

import (
	"net/http"

	"github.com/go-chi/chi/v5"

	"devserver/internal/config"
	"devserver/internal/terminal"
)

// Preview serves the output of a build as it is on disk, so a new build shows at once.
func Preview(cfg *config.Config, log *terminal.Log) http.Handler {
	serve := func(w http.ResponseWriter, r *http.Request) {
		file, ok := locate(cfg.Build.OutDir, r.URL.Path)
		if !ok {
			file, ok = fallback(cfg.Build.OutDir, cfg.Server.AppType, r)
		}
		if ok {
			serveFile(w, r, file)
		} else {
			http.NotFound(w, r)
		}
	}
	router := chi.NewRouter()
	router.Get("/*", serve)
	router.Head("/*", serve)
	return Front(cfg.Server, cfg.Base, log, router)
}
