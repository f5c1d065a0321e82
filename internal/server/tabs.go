package server

import (
	"encoding/json"
	"io"
	"net/http"
	"path/filepath"

	"github.com/gorilla/websocket"

	"devserver/internal/bundler"
	"devserver/internal/diagnostic"
	"devserver/internal/disk"
	"devserver/internal/editor"
	"devserver/internal/hmr"
)

// servePing lets a tab that lost its socket tell this server from a new one.
func (s *Server) servePing(w http.ResponseWriter, _ *http.Request) {
	w.Header().Set("Content-Type", "text/x-devserver")
	_, _ = io.WriteString(w, s.id)
}

func (s *Server) serveSocket(w http.ResponseWriter, r *http.Request) {
	if !s.checkToken(w, r.URL.Query().Get("token")) {
		return
	}
	upgrader := websocket.Upgrader{CheckOrigin: s.mayConnect}
	if conn, err := upgrader.Upgrade(w, r, nil); err == nil { // else it has answered
		s.hub.Serve(conn)
	}
}

func (s *Server) serveOpenInEditor(w http.ResponseWriter, r *http.Request) {
	var request hmr.OpenInEditor
	if !readJSON(w, r, &request) || !s.checkToken(w, request.Token) {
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

// serveThrown prints an error of a tab's, and answers with it as a diagnostic.
func (s *Server) serveThrown(w http.ResponseWriter, r *http.Request) {
	var thrown hmr.Thrown
	if !readJSON(w, r, &thrown) || !s.checkToken(w, thrown.Token) {
		return
	}
	explained := hmr.Explain(s.graph.Locator(), thrown)
	s.log.Diagnostics(diagnostic.List{explained}, nil)
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(explained)
}

// shownFile returns the file that a diagnostic names, if the graph uses it.
func (s *Server) shownFile(shown string) (file string, ok bool) {
	s.graph.With(func(view bundler.View) {
		for candidate := range view.Files() {
			if filepath.Base(candidate) == filepath.Base(shown) && disk.Shown(s.config.Root, candidate) == shown {
				file, ok = candidate, true
			}
		}
	})
	return file, ok
}

// serveLoad tells a tab which chunks it needs for an import(). It is plain
// HTTP, so that an app still works where its socket cannot get through.
func (s *Server) serveLoad(w http.ResponseWriter, r *http.Request) {
	var request hmr.Load
	if !readJSON(w, r, &request) {
		return
	}
	bundle, ok := s.graph.Lazy(request.ID, request.Have)
	if !ok {
		if key, found := s.moduleAt(request.ID); found {
			bundle, ok = s.graph.Open(key, request.Have), true
		}
	}
	if !ok {
		http.NotFound(w, r)
		return
	}
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(hmr.Loaded{ID: bundle.Root.ID, Chunks: chunkNames(bundle), Blocked: bundle.Blocked})
}

const maxRequest = 8 << 20

func readJSON(w http.ResponseWriter, r *http.Request, into any) bool {
	err := json.NewDecoder(http.MaxBytesReader(w, r.Body, maxRequest)).Decode(into)
	if err != nil {
		http.Error(w, "The request is not the JSON that was expected.", http.StatusBadRequest)
	}
	return err == nil
}
