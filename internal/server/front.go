package server

import (
	"fmt"
	"html"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"devserver/internal/config"
	"devserver/internal/load"
	"devserver/internal/plugin"
	"devserver/internal/proxy"
	"devserver/internal/terminal"
)

// front puts before a handler all that needs no module graph: the host check,
// CORS, plugins' middlewares, the proxy, the response headers and the base. The handler gets only
// URLs below the base, with the base taken off.
func front(options config.Server, base string, log *terminal.Log, middlewares *plugin.Middlewares, files http.Handler, isDev bool) http.Handler {
	if decoded, err := url.PathUnescape(base); err == nil {
		base = decoded
	}
	local := protect(options, belowBase(base, files, isDev))
	proxied := proxy.New(options.Proxy, log.Warn, local)
	if middlewares != nil {
		middlewares.AfterEarly, middlewares.AfterLate = proxied, protect(options, files)
	}
	return checkHost(options, shareWith(options.CORS, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if strings.HasPrefix(r.URL.Path, base+prefix) { // no rule was written with these in mind
			local.ServeHTTP(w, r)
		} else if !middlewares.Early(w, r) {
			proxied.ServeHTTP(w, r)
		}
	})))
}

func belowBase(base string, next http.Handler, isDev bool) http.Handler {
	if base == "/" {
		return next
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if rest, ok := strings.CutPrefix(r.URL.Path, base); ok {
			r = r.Clone(r.Context())
			r.URL.Path, r.URL.RawPath = "/"+rest, ""
			next.ServeHTTP(w, r)
			return
		}
		meant := url.URL{Path: base, RawQuery: r.URL.RawQuery}
		if slices.Contains([]string{"/", "/index.html", strings.TrimSuffix(base, "/")}, r.URL.Path) {
			http.Redirect(w, r, meant.String(), http.StatusFound)
			return
		}
		meant.Path += strings.TrimPrefix(r.URL.Path, "/")
		// A classic script is not compiled, so its import("/x.js") arrives without the base.
		// A host of the build would not mend that, so the preview does not either.
		if isDev && r.Method == http.MethodGet && isModuleRequest(r) && load.IsScript(r.URL.Path) {
			http.Redirect(w, r, meant.String(), http.StatusFound)
			return
		}
		if !acceptsHTML(r) {
			http.Error(w, fmt.Sprintf("This URL is outside the app's base, %s. Try %s", base, &meant), http.StatusNotFound)
			return
		}
		w.Header().Set("Content-Type", "text/html; charset=utf-8")
		w.WriteHeader(http.StatusNotFound)
		_, _ = fmt.Fprintf(w, `<!doctype html><title>Outside the base</title><p>This URL is outside the app's base, <code>%s</code>. Try <a href="%s">%[2]s</a>`,
			html.EscapeString(base), html.EscapeString(meant.String()))
	})
}

// shareWith sends the CORS headers, and answers preflight requests.
func shareWith(cors *config.CORS, next http.Handler) http.Handler {
	if cors == nil {
		return next
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		origin := r.Header.Get("Origin")
		set := func(name, value string) {
			if value != "" {
				w.Header().Set("Access-Control-"+name, value)
			}
		}
		if cors.Wildcard {
			origin = "*"
		} else {
			w.Header().Add("Vary", "Origin")
		}
		if !cors.Allows(origin) {
			next.ServeHTTP(w, r)
			return
		}
		set("Allow-Origin", origin)
		set("Expose-Headers", cors.ExposedHeaders)
		if cors.Credentials {
			set("Allow-Credentials", "true")
		}
		if r.Method != http.MethodOptions || r.Header.Get("Access-Control-Request-Method") == "" {
			next.ServeHTTP(w, r)
			return
		}
		set("Allow-Methods", cors.Methods)
		set("Allow-Headers", r.Header.Get("Access-Control-Request-Headers"))
		set("Allow-Headers", cors.AllowedHeaders)
		if cors.MaxAge > 0 {
			set("Max-Age", strconv.Itoa(cors.MaxAge))
		}
		w.WriteHeader(http.StatusNoContent)
	})
}
