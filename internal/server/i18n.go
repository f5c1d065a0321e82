package server

import (
	"net/http"
	"strings"

	"devserver/internal/bundler"
)

// serveLocale serves one language of a .i18n file, and reports whether the path names one.
func (s *Server) serveLocale(w http.ResponseWriter, urlPath string) (found bool) {
	pattern := s.config.I18n.LocaleFilesPattern
	start, end := pattern[:strings.Index(pattern, "{{")], pattern[strings.LastIndex(pattern, "}}")+len("}}"):]
	if !strings.HasPrefix(urlPath, start) || !strings.HasSuffix(urlPath, end) {
		return false // without waiting for the graph
	}
	var data []byte
	s.graph.With(func(view bundler.View) { data, found = view.Locale(urlPath) })
	if found {
		w.Header().Set("Content-Type", "application/json")
		w.Header().Set("Cache-Control", "no-cache")
		_, _ = w.Write(data)
	}
	return found
}
