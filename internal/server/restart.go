package server

import (
	"net/http"

	"devserver/internal/diagnostic"
)

// Follow makes this server answer the tabs of the one that it replaces, which
// ask under the old base who is there. Call it before serving.
func (s *Server) Follow(old *Server) {
	if old.config.Base == s.config.Base {
		return
	}
	next, oldPing := s.Handler, old.own("ping")
	s.Handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.EscapedPath() == oldPing {
			r = r.Clone(r.Context())
			r.URL, _ = r.URL.Parse(s.own("ping")) // the base is a valid path
		}
		next.ServeHTTP(w, r)
	})
}

// ShowConfigDiagnostics shows in each tab why an edited config is not in use.
func (s *Server) ShowConfigDiagnostics(list diagnostic.List) { s.hub.ShowConfigDiagnostics(list) }
