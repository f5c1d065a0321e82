package server

import (
	"net/http"
	"path/filepath"
	"strings"

	"devserver/internal/bundler"
	"devserver/internal/config"
	"devserver/internal/load"
)

// serveProject answers every URL that is not one of the server's own.
func (s *Server) serveProject(w http.ResponseWriter, r *http.Request) {
	urlPath := r.URL.Path
	if s.serveWorker(w, r, urlPath) || s.serveSheet(w, r, urlPath) || s.serveLocale(w, urlPath) {
		return
	}
	if file, ok := s.locate(s.config.PublicDir, urlPath, s.config.Root); ok {
		serveFile(w, r, file)
	} else if file, ok := s.locate(s.config.Root, urlPath); ok {
		s.serveSource(w, r, file)
	} else if file, ok := s.asset(urlPath); ok {
		s.serveAsset(w, r, file)
	} else if file, ok := s.allowedOutside(urlPath); ok {
		s.serveSource(w, r, file)
	} else if file, ok := s.scriptAt(r, urlPath); ok {
		s.serveFacade(w, load.Key{File: file})
	} else if s.servePluginModule(w, r) {
		return
	} else if file, ok := fallback(s.config.Root, s.config.Server.AppType, r); ok && !s.config.Server.FS.Denies(file) {
		s.servePage(w, r, file)
	} else if !s.middlewares.Late(w, r) {
		http.NotFound(w, r)
	}
}

func (s *Server) serveSource(w http.ResponseWriter, r *http.Request, file string) {
	switch ext := strings.ToLower(filepath.Ext(file)); {
	case (ext == ".html" || ext == ".htm") && s.config.Server.AppType == config.NoPages:
		http.NotFound(w, r)
	case ext == ".html" || ext == ".htm":
		s.servePage(w, r, file)
	case load.IsScript(file) && acceptsHTML(r): // only looked at: its errors are not the app's
		w.Header().Set("Content-Type", "text/plain; charset=utf-8")
		serveFile(w, r, file)
	case load.IsScript(file) && (isModuleRequest(r) || ext != ".js" && ext != ".mjs" && ext != ".cjs"):
		s.serveFacade(w, load.Key{File: file})
	case load.IsStyle(file) && wantsCSS(r):
		writeSheet(w, r, s.graph.Open(load.Key{File: file, Query: load.SheetQuery}, nil).Root)
	default:
		serveFile(w, r, file)
	}
}

// scriptAt finds the script for an import by the browser that leaves out the extension.
func (s *Server) scriptAt(r *http.Request, urlPath string) (string, bool) {
	if !isModuleRequest(r) {
		return "", false
	}
	key, ok := s.moduleAt(urlPath)
	return key.File, ok
}

func acceptsHTML(r *http.Request) bool { return strings.Contains(r.Header.Get("Accept"), "text/html") }

func isModuleRequest(r *http.Request) bool {
	// Over plain HTTP, only localhost gets Sec-Fetch headers. Elsewhere, as on a
	// phone, Origin tells a module from a classic script.
	if r.Header.Get("Sec-Fetch-Dest") == "" {
		return r.Header.Get("Origin") != ""
	}
	return r.Header.Get("Sec-Fetch-Dest") == "script" && r.Header.Get("Sec-Fetch-Mode") == "cors"
}

func wantsCSS(r *http.Request) bool { return strings.Contains(r.Header.Get("Accept"), "text/css") }

// serveSheet serves a stylesheet that a page links, wherever its file lies.
func (s *Server) serveSheet(w http.ResponseWriter, r *http.Request, urlPath string) bool {
	var sheet *bundler.Module
	if load.IsStyle(urlPath) {
		s.graph.With(func(view bundler.View) { sheet = view.Module(urlPath + load.SheetQuery) })
	}
	if sheet == nil || sheet.Source.Kind != load.Sheet {
		return false
	}
	writeSheet(w, r, sheet)
	return true
}

func writeSheet(w http.ResponseWriter, r *http.Request, sheet *bundler.Module) {
	writeText(w, r, "text/css", sheet.Source.CSS)
}

func (s *Server) serveAsset(w http.ResponseWriter, r *http.Request, file string) {
	if s.config.Server.FS.Allows(file) {
		serveFile(w, r, file)
		return
	}
	message := file + " is outside the project, so it is not served; add its folder to server.fs.allow"
	s.log.Warn("%s", message)
	http.Error(w, message, http.StatusForbidden)
}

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
