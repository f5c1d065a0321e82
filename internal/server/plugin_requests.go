package server

import (
	"net/http"
	"path/filepath"
	"strings"

	"devserver/internal/diagnostic"
	markup "devserver/internal/html"
	"devserver/internal/load"
	"devserver/internal/plugin"
)

// passLate offers the late middlewares a request that no file answers. As in Vite,
// they get a deep link under the URL of its page, if it has one.
func passLate(middlewares *plugin.Middlewares, w http.ResponseWriter, r *http.Request, root, page string) bool {
	if middlewares == nil {
		return false
	}
	if relative, err := filepath.Rel(root, page); page != "" && err == nil && r.Header.Get("Upgrade") == "" {
		rewritten := r.Clone(r.Context())
		rewritten.URL.Path, rewritten.URL.RawPath = "/"+filepath.ToSlash(relative), ""
		if middlewares.Late(w, rewritten) {
			return true
		}
	}
	return middlewares.Late(w, r)
}

// orLate answers with a status, unless a late middleware may want the request.
func orLate(middlewares *plugin.Middlewares, status int) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if !middlewares.Late(w, r) {
			http.Error(w, http.StatusText(status), status)
		}
	}
}

// servePluginModule answers a request for what plugins have at a URL. A classic
// script or a service worker gets its text; the browser's loader gets the app's instance.
func (s *Server) servePluginModule(w http.ResponseWriter, r *http.Request) bool {
	if acceptsHTML(r) || s.config.Plugins == nil && (!strings.HasPrefix(r.URL.Path, "/@") || strings.HasPrefix(r.URL.Path, load.PluginQuery)) {
		return false
	}
	url := r.URL.Path
	if r.URL.RawQuery != "" {
		url += "?" + r.URL.RawQuery
	}
	isScript := r.Header.Get("Sec-Fetch-Dest") == "script" || load.IsScript(r.URL.Path) || strings.HasPrefix(url, "/@")
	if !isScript && !load.IsStyle(r.URL.Path) {
		return false
	}
	key, ok := s.graph.ModuleAtURL(url)
	if !ok || key.File != "" && !s.mayServe(key.File) {
		return false
	}
	if isModuleRequest(r) && r.Header.Get("Service-Worker") == "" {
		s.serveFacade(w, key)
		return true
	}
	switch text, err := s.graph.Text(key); {
	case err != nil:
		s.log.Diagnostics(diagnostic.From(err, url), nil)
		http.Error(w, err.Error(), http.StatusInternalServerError)
	case load.IsStyle(r.URL.Path):
		writeText(w, r, "text/css", text)
	default:
		writeText(w, r, "text/javascript", text)
	}
	return true
}

// refreshPage runs a page's "pre" hooks again if what they read may have changed. To do so for each
// request would make tabs reload each other without end, where a hook writes the time or a nonce.
func (s *Server) refreshPage(file string) {
	if s.config.Plugins.Has("transformIndexHtml") {
		if _, isFresh := s.hooks.freshPages.Swap(file, true); !isFresh {
			s.graph.InvalidatePage(file)
		}
	}
}

// finishPage runs the other hooks. If one fails, the page goes out without them, and shows why.
func (s *Server) finishPage(r *http.Request, file, path, html string) string {
	page := plugin.Page{Path: strings.TrimSuffix(path, load.PageQuery), File: file, OriginalURL: plugin.OriginalURL(r)}
	finished, err := s.config.Plugins.TransformPage(plugin.Late, page, html)
	if err != nil {
		s.hub.ShowPluginDiagnostics(diagnostic.From(err, page.Path[1:]))
		return html
	}
	return finished
}

// addClient connects HTML that a plugin serves itself. Its scripts are asked for by URL.
func (s *Server) addClient(html string) string {
	script, err := s.client()
	if err != nil {
		return html
	}
	root := s.graph.Open(load.EmptyKey, nil).Root
	return markup.Parse(html).Render(s.clientTags(s.pageOf(root, false), s.own("client/"+script.Name), ""))
}
