package server

import (
	"cmp"
	"fmt"
	"mime"
	"net/http"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"devserver/internal/bundler"
	"devserver/internal/config"
	"devserver/internal/disk"
	"devserver/internal/load"
)

// locate is the one place where request text becomes a disk path. It returns
// the real path of the regular file at urlPath under dir, if that may be served.
// A link may lead anywhere in dir, or in one of the real folders in also.
func locate(dir, urlPath string, also ...string) (string, bool) {
	relative, err := filepath.Localize(strings.TrimPrefix(urlPath, "/"))
	if dir == "" || err != nil || strings.Contains(urlPath, `\`) || disk.IsPrivate(relative) {
		return "", false
	}
	// The checks are made again on the real path, so no link or other spelling gets round them.
	realDir, dirErr := filepath.EvalSymlinks(dir)
	file, fileErr := filepath.EvalSymlinks(filepath.Join(dir, relative))
	holds := func(dir string) bool { return disk.Within(dir, file) && !disk.IsPrivate(file[len(dir):]) }
	if dirErr != nil || fileErr != nil || !holds(realDir) && !slices.ContainsFunc(also, holds) {
		return "", false
	}
	info, err := os.Stat(file)
	return file, err == nil && info.Mode().IsRegular()
}

// locate finds a file that server.fs does not deny, by the name that is asked for or by its real one.
func (s *Server) locate(dir, urlPath string, also ...string) (string, bool) {
	file, ok := locate(dir, urlPath, also...)
	return file, ok && !s.config.Server.FS.Denies(file) && !s.config.Server.FS.Denies(dir+urlPath)
}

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
		s.serveFacade(w, file)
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
		s.serveFacade(w, file)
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

// asset finds a file that a module has handed out the URL of. It may lie
// outside the root, as in a workspace package.
func (s *Server) asset(urlPath string) (file string, ok bool) {
	if !strings.HasSuffix(urlPath, "/") { // a page need not wait for the graph here
		s.graph.With(func(view bundler.View) { file, ok = view.Asset(urlPath) })
	}
	if !ok {
		return "", false
	}
	if !disk.InPackage(file) && disk.IsPrivate(filepath.FromSlash(strings.ReplaceAll(disk.Shown(s.config.Root, file), "../", ""))) {
		return "", false
	}
	return s.locate(filepath.Dir(file), "/"+filepath.Base(file))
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

// allowedOutside finds a file by its whole path, in what server.fs.allow opens.
func (s *Server) allowedOutside(urlPath string) (string, bool) {
	for _, allowed := range s.config.Server.FS.Allow {
		rest, ok := strings.CutPrefix(urlPath, path.Join("/@fs", filepath.ToSlash(allowed)))
		if ok && rest == "" {
			allowed, rest = filepath.Dir(allowed), "/"+filepath.Base(allowed)
		}
		if ok && strings.HasPrefix(rest, "/") {
			if file, found := s.locate(allowed, rest); found {
				return file, true
			}
		}
	}
	return "", false
}

// fallback finds the page for a URL that names no file: about.html for /about,
// docs/index.html for /docs/, and else a single-page app's index.html.
func fallback(root string, app config.AppType, r *http.Request) (string, bool) {
	urlPath := r.URL.Path
	if app == config.NoPages || !wantsPage(r, urlPath) || disk.IsPrivate(filepath.FromSlash(urlPath)) {
		return "", false
	}
	own := urlPath + ".html"
	if strings.HasSuffix(urlPath, "/") {
		own = urlPath + "index.html"
	}
	if file, ok := locate(root, own); ok || app == config.MultiPage {
		return file, ok
	}
	return locate(root, "/index.html")
}

// wantsPage tells a deep link, which may have a dot in it, from a missing
// script or asset, which must not get HTML in its place.
func wantsPage(r *http.Request, urlPath string) bool {
	accept, destination := r.Header.Get("Accept"), r.Header.Get("Sec-Fetch-Dest")
	if acceptsHTML(r) {
		return true
	}
	_, isKnownType := contentTypes[strings.ToLower(path.Ext(urlPath))]
	return (accept == "" || strings.Contains(accept, "*/*")) && (destination == "" || destination == "empty") &&
		!isKnownType && !load.IsScript(urlPath) && !load.IsAsset(urlPath) && !load.IsStyle(urlPath) && !strings.HasPrefix(urlPath, "/@id/")
}

// contentTypes are the types that the page depends on. The system's own table
// may lack them or, on Windows, have them wrong.
var contentTypes = map[string]string{
	".css": "text/css; charset=utf-8", ".js": javaScript, ".mjs": javaScript, ".cjs": javaScript,
	".json": "application/json", ".map": "application/json", ".webmanifest": "application/manifest+json",
	".wasm": "application/wasm", ".svg": "image/svg+xml", ".ico": "image/x-icon", ".vtt": "text/vtt",
	".woff": "font/woff", ".woff2": "font/woff2", ".ttf": "font/ttf", ".otf": "font/otf",
	".ts": javaScript, ".mts": javaScript, ".cts": javaScript, ".tsx": javaScript, ".jsx": javaScript,
}

const javaScript = "text/javascript; charset=utf-8"

// processStart is in each ETag, since a file may have changed with the same size and mtime while no server ran.
var processStart = time.Now().UnixNano()

func serveFile(w http.ResponseWriter, r *http.Request, file string) {
	content, err := os.Open(file)
	if err != nil {
		http.NotFound(w, r)
		return
	}
	defer content.Close()
	info, err := content.Stat()
	if err != nil {
		http.NotFound(w, r)
		return
	}
	ext := strings.ToLower(filepath.Ext(file))
	if kind := cmp.Or(w.Header().Get("Content-Type"), contentTypes[ext], mime.TypeByExtension(ext)); kind != "" {
		w.Header().Set("Content-Type", kind)
	}
	// Last-Modified counts whole seconds, which would hide a second save.
	w.Header().Set("ETag", fmt.Sprintf(`"%x-%x-%x"`, info.ModTime().UnixNano(), info.Size(), processStart))
	http.ServeContent(w, r, "", noTime, content)
}
