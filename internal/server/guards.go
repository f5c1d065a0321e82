package server

import (
	"crypto/subtle"
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
)

// checkHost stops DNS rebinding, where another site's name is made to point at
// this machine so that its scripts count as same-origin.
func (s *Server) checkHost(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if name := hostname(r.Host); !s.allowsHost(name) {
			http.Error(w, fmt.Sprintf("The host %q is not allowed. To serve under that name, pass it to --host.", name), http.StatusForbidden)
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

func (s *Server) allowsHost(name string) bool {
	if _, err := netip.ParseAddr(name); err == nil {
		return true // an address cannot be rebound
	}
	return name == "localhost" || strings.HasSuffix(name, ".localhost") ||
		name != "" && strings.EqualFold(name, s.config.Server.Host)
}

// isOwnOrigin reports whether a request comes from a page of this server.
func (s *Server) isOwnOrigin(r *http.Request) bool {
	origin, err := url.Parse(r.Header.Get("Origin"))
	return err == nil && origin.Host != "" && strings.EqualFold(origin.Host, r.Host)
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

func (s *Server) hasToken(token string) bool {
	return subtle.ConstantTimeCompare([]byte(token), []byte(s.token)) == 1
}

// protect keeps other sites from running or embedding what is served, and the
// browser from using it again without asking.
func protect(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Cross-Origin-Resource-Policy", "same-origin")
		header.Set("Cache-Control", "no-cache")
		next.ServeHTTP(w, r)
	})
}
