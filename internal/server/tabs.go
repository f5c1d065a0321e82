package server

import (
	"io"
	"net/http"

	"github.com/gorilla/websocket"

	"devserver/internal/editor"
	"devserver/internal/hmr"
)

// servePing lets a tab that lost its socket tell this server from a new one.
func (s *Server) servePing(w http.ResponseWriter, _ *http.Request) {
	w.Header().Set("Content-Type", "text/x-devserver")
	_, _ = io.WriteString(w, s.id)
}

func (s *Server) serveSocket(w http.ResponseWriter, r *http.Request) {
	if !s.hasToken(r.URL.Query().Get("token")) {
		http.Error(w, "The token is missing or out of date.", http.StatusForbidden)
		return
	}
	upgrader := websocket.Upgrader{CheckOrigin: s.mayConnect}
	if conn, err := upgrader.Upgrade(w, r, nil); err == nil { // else it has answered
		s.hub.Serve(conn)
	}
}

func (s *Server) serveOpenInEditor(w http.ResponseWriter, r *http.Request) {
	var request hmr.OpenInEditor
	if !readJSON(w, r, &request) {
		return
	}
	if !s.hasToken(request.Token) {
		http.Error(w, "The token is missing or out of date.", http.StatusForbidden)
		return
	}
	file, ok := s.shownFile(request.File)
	if !ok {
		http.Error(w, "That file is not part of the app.", http.StatusNotFound)
		return
	}
	if err := editor.Open(file, request.Line, request.Column); err != nil {
		s.log.Warn("%v", err)
		http.Error(w, err.Error(), http.StatusInternalServerError)
	}
}
