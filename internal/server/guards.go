package server

import (
	"crypto/subtle"
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"

	"devserver/internal/config"
)

// checkHost stops DNS rebinding, where another site's name is made to point at
// this machine so that its scripts count as same-origin.
func checkHost(options config.Server, next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if name := hostname(r.Host); !allowsHost(options, name) {
			http.Error(w, fmt.Sprintf("The host %q is not allowed. To serve under that name, add it to server.allowedHosts.", name), http.StatusForbidden)
			return
		}
		next.ServeHTTP(w, r)
	})
}

func hostname(host string) string {
	if name, _, err := net.SplitHostPort(host); err == nil {
		host = name
	}
	return strings.ToLower(strings.Trim(host, "[]"))
}

func allowsHost(options config.Server, name string) bool {
	if _, err := netip.ParseAddr(name); err == nil {
		return true // an address cannot be rebound
	}
	return options.AnyHost || name == "localhost" || strings.HasSuffix(name, ".localhost") ||
		name != "" && strings.EqualFold(name, options.Host) || isListed(options.AllowedHosts, name)
}

func isListed(hosts []string, name string) bool {
	return slices.ContainsFunc(hosts, func(host string) bool {
		return host == name || strings.HasPrefix(host, ".") && strings.HasSuffix("."+name, host)
	})
}

// isOwnOrigin reports whether a request comes from a page of this server. A
// gateway in front may have replaced the Host, and then says what it was.
func (s *Server) isOwnOrigin(r *http.Request) bool {
	origin, err := url.Parse(r.Header.Get("Origin"))
	if err != nil || origin.Host == "" {
		return false
	}
	_, isGateway := s.gateways.Load(origin.Host)
	return strings.EqualFold(origin.Host, r.Host) || isGateway ||
		strings.EqualFold(origin.Host, r.Header.Get("X-Forwarded-Host")) && allowsHost(s.config.Server, hostname(origin.Host))
}

// noteGateway learns the address of a gateway that replaces the Host without a
// trace. Only a browser sets Sec-Fetch-Site, and it then vouches that the page
// which asks has the origin of this server as the browser sees it.
func (s *Server) noteGateway(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		page, err := url.Parse(r.Referer())
		if err == nil && page.Host != "" && page.Host != r.Host && r.Header.Get("Sec-Fetch-Site") == "same-origin" {
			s.gateways.Store(page.Host, true)
		}
		next.ServeHTTP(w, r)
	})
}

// mayConnect also takes a page under another allowed name or port, when the
// config sends the socket elsewhere. The token is still needed.
func (s *Server) mayConnect(r *http.Request) bool {
	options := s.config.Server
	origin, err := url.Parse(r.Header.Get("Origin"))
	isElsewhere := options.HMR.Host != "" || options.HMR.Port != 0
	return s.isOwnOrigin(r) || isElsewhere && err == nil && allowsHost(options, hostname(origin.Host))
}

// checkReader is checkOrigin for a request that only reads, which server.cors may open to others.
func (s *Server) checkReader(next http.Handler) http.Handler {
	checked := s.checkOrigin(next)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if s.config.Server.CORS.Allows(r.Header.Get("Origin")) {
			next.ServeHTTP(w, r)
		} else {
			checked.ServeHTTP(w, r)
		}
	})
}

func (s *Server) checkOrigin(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if !s.isOwnOrigin(r) {
			http.Error(w, "Only this server's own pages may make this request.", http.StatusForbidden)
			return
		}
		next.ServeHTTP(w, r)
	})
}

// checkToken reports whether a tab has this server's token, and answers one that does not.
func (s *Server) checkToken(w http.ResponseWriter, token string) bool {
	ok := subtle.ConstantTimeCompare([]byte(token), []byte(s.token)) == 1
	if !ok {
		http.Error(w, "The token is missing or out of date.", http.StatusForbidden)
	}
	return ok
}

// protect keeps other sites from running or embedding what is served, and the
// browser from using it again without asking. server.headers has the last word.
func protect(options config.Server, next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Cross-Origin-Resource-Policy", "same-origin")
		header.Set("Cache-Control", "no-cache")
		if cors := options.CORS; cors != nil && (cors.Wildcard || cors.Allows(referringOrigin(r))) {
			header.Set("Cross-Origin-Resource-Policy", "cross-origin")
		}
		for name, values := range options.Headers {
			header[name] = slices.Clone(values)
		}
		next.ServeHTTP(w, r)
	})
}

// referringOrigin names the page behind a request that has no Origin, such as for an image.
func referringOrigin(r *http.Request) string {
	page, err := url.Parse(r.Referer())
	if err != nil || page.Host == "" {
		return ""
	}
	return page.Scheme + "://" + page.Host
}
