package server

import (
	"net/http"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"devserver/internal/bundler"
	"devserver/internal/config"
	"devserver/internal/disk"
	"devserver/internal/load"
	"devserver/internal/resolve"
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

// asset finds a file that a module has handed out the URL of. It may lie
// outside the root, as in a workspace package.
func (s *Server) asset(urlPath string) (file string, ok bool) {
	if !strings.HasSuffix(urlPath, "/") { // a page need not wait for the graph here
		s.graph.With(func(view bundler.View) { file, ok = view.Asset(urlPath) })
	}
	if !ok || disk.IsPrivateFrom(s.config.Root, file) {
		return "", false
	}
	return s.locate(filepath.Dir(file), "/"+filepath.Base(file))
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
		!isKnownType && !load.IsScript(urlPath) && !load.IsAsset(urlPath) && !load.IsStyle(urlPath) && !strings.HasPrefix(urlPath, load.PluginQuery)
}

// mayServe checks a file that a URL resolves to as strictly as one that a URL names.
func (s *Server) mayServe(file string) bool {
	_, ok := s.locate(filepath.Dir(file), "/"+filepath.Base(file))
	return ok && !disk.IsPrivateFrom(s.config.Root, file) && s.config.Server.FS.Allows(file)
}

// moduleAt finds the module for a URL that was computed in the browser.
func (s *Server) moduleAt(id string) (load.Key, bool) {
	path, query := resolve.SplitQuery(id)
	for _, ext := range append([]string{""}, s.config.Resolve.Extensions...) {
		if file, ok := s.locate(s.config.Root, path+ext); ok {
			return load.Key{File: file, Query: query}, true
		}
	}
	return load.Key{}, false
}
