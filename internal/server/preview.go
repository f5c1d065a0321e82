package server

import (
	"net/http"

	"github.com/go-chi/chi/v5"

	"devserver/internal/config"
	"devserver/internal/plugin"
	"devserver/internal/terminal"
)

// Preview serves the output of a build as it is on disk, so a new build shows at once.
// Call end when it is no longer served.
func Preview(cfg *config.Config, address *Address, log *terminal.Log) (handler http.Handler, end func(), err error) {
	middlewares, err := cfg.Plugins.NewMiddlewares("configurePreviewServer")
	if err != nil {
		return nil, nil, err
	}
	serve := func(w http.ResponseWriter, r *http.Request) {
		file, ok := locate(cfg.Build.OutDir, r.URL.Path)
		if !ok {
			file, ok = fallback(cfg.Build.OutDir, cfg.Server.AppType, r)
			if passLate(middlewares, w, r, cfg.Build.OutDir, file) {
				return
			}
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
	router.MethodNotAllowed(orLate(middlewares, http.StatusMethodNotAllowed))
	handler = front(cfg.Server, cfg.Base, log, middlewares, router, false)
	if middlewares == nil {
		return handler, func() {}, nil
	}
	told := &listening{feed: plugin.Feed{Host: cfg.Plugins}}
	plugin.OnCommand(cfg.Plugins, "begin", func(any) any {
		told.repeat()
		return map[string]bool{"isPreview": true}
	})
	if err := cfg.Plugins.ConfigureServer(); err != nil {
		middlewares.Close()
		return nil, nil, err
	}
	told.begin(address, cfg.Base)
	return handler, func() { middlewares.Close(); told.end() }, nil
}
