package server

import (
	"encoding/json"
	"net/http"

	"devserver/internal/diagnostic"
	"devserver/internal/hmr"
)

// serveThrown prints an error of a tab's, and answers with it as a diagnostic.
func (s *Server) serveThrown(w http.ResponseWriter, r *http.Request) {
	var thrown hmr.Thrown
	if !readJSON(w, r, &thrown) {
		return
	}
	if !s.hasToken(thrown.Token) {
		http.Error(w, "The token is missing or out of date.", http.StatusForbidden)
		return
	}
	explained := hmr.Explain(s.graph.Locator(), thrown)
	s.log.Diagnostics(diagnostic.List{explained}, nil)
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(explained)
}
