// Package proxy passes the requests that server.proxy covers to other servers.
//
// Invariants:
//   - Rules are matched here, so a request that none covers never waits for Node.
//   - Only the config decides which server is reached, never the request.
//   - Bodies are streamed both ways, and never pass through Node.
package proxy

import (
	"cmp"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httputil"
	"net/url"
	"slices"
	"strings"
	"sync"
	"time"

	"devserver/internal/config"
)

type route struct {
	*config.ProxyRule
	transport http.RoundTripper
	warn      func(format string, args ...any)
	// events lists what the rule's configure function listens for.
	events func() []string
	warned sync.Map
}

// New returns a handler that gives next the requests that no rule takes.
func New(rules []config.ProxyRule, warn func(format string, args ...any), next http.Handler) http.Handler {
	routes := make([]*route, len(rules))
	for i := range rules {
		rule := &rules[i]
		routes[i] = &route{ProxyRule: rule, warn: warn, transport: &http.Transport{
			DialContext:           (&net.Dialer{Timeout: 30 * time.Second}).DialContext,
			TLSClientConfig:       &tls.Config{InsecureSkipVerify: !rule.Secure},
			ResponseHeaderTimeout: rule.Timeout,
			DisableCompression:    true,
			// A backend in development restarts often, and a POST on a connection to the old one cannot be retried.
			DisableKeepAlives: true,
		}}
		routes[i].events = sync.OnceValue(routes[i].configure)
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		for _, route := range routes {
			if route.Matches(r.URL.RequestURI()) && (route.WebSockets || !isWebSocket(r)) {
				route.serve(w, r, next)
				return
			}
		}
		next.ServeHTTP(w, r)
	})
}

func isWebSocket(r *http.Request) bool {
	return strings.EqualFold(r.Header.Get("Upgrade"), "websocket")
}

func (p *route) serve(w http.ResponseWriter, r *http.Request, next http.Handler) {
	if p.Bypass != nil {
		if r = p.bypass(w, r, next); r == nil {
			return
		}
	}
	if p.Target == nil {
		p.fail(w, r, http.StatusBadGateway, errors.New("it has no target"))
		return
	}
	uri := r.URL.RequestURI()
	if p.Rewrite != nil {
		if err := p.Rewrite.Call(&uri, uri); err != nil {
			p.fail(w, r, http.StatusInternalServerError, fmt.Errorf("its rewrite function failed: %w", err))
			return
		}
	}
	(&httputil.ReverseProxy{
		Transport:     p.transport,
		FlushInterval: -1,
		ErrorLog:      log.New(io.Discard, "", 0), // a reply that breaks off does so for the browser too
		Rewrite: func(request *httputil.ProxyRequest) {
			request.Out.URL = p.destination(uri)
			p.setRequestHeaders(request)
			p.emitRequest(request.Out, r)
		},
		ModifyResponse: func(reply *http.Response) error {
			p.rewriteCookies(reply.Header)
			p.rewriteRedirect(reply, r)
			p.emitResponse(reply, r)
			for name := range reply.Header {
				if name != "Vary" && name != "Set-Cookie" {
					w.Header().Del(name) // a CORS header that comes twice is refused
				}
			}
			return nil
		},
		ErrorHandler: func(w http.ResponseWriter, _ *http.Request, err error) {
			if r.Context().Err() == nil && !p.emitError(w, r, err) {
				p.fail(w, r, http.StatusBadGateway, p.explain(err))
			}
		},
	}).ServeHTTP(w, r)
}

// destination puts a path and query after the target's own.
func (p *route) destination(uri string) *url.URL {
	path, query, _ := strings.Cut(uri, "?")
	if p.IgnorePath {
		path, query = "", ""
	}
	if p.PrependPath {
		if own := p.Target.EscapedPath(); path == "" {
			path = own
		} else {
			path = strings.TrimSuffix(own, "/") + "/" + strings.TrimPrefix(path, "/")
		}
		query = strings.Join(slices.DeleteFunc([]string{p.Target.RawQuery, query}, func(part string) bool { return part == "" }), "&")
	}
	path = "/" + strings.TrimPrefix(path, "/")
	decoded, _ := url.PathUnescape(path)
	return &url.URL{Scheme: p.Target.Scheme, Host: p.Target.Host, Path: cmp.Or(decoded, path), RawPath: path, RawQuery: query}
}

func (p *route) explain(err error) error {
	target := p.Target.Scheme + "://" + p.Target.Host
	if _, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		return fmt.Errorf("the certificate of %s is not trusted (%w); \"secure: false\" accepts it", target, err)
	}
	if operation, ok := errors.AsType[*net.OpError](err); ok && operation.Op == "dial" {
		return fmt.Errorf("cannot reach %s (%w); is that server running?", target, operation.Err)
	}
	return fmt.Errorf("%s gave no reply: %w", target, err)
}

func (p *route) fail(w http.ResponseWriter, r *http.Request, status int, err error) {
	message := fmt.Sprintf("%s could not pass on %s %s: %v", p.Name, r.Method, r.URL.EscapedPath(), err)
	p.warn("%s", message)
	http.Error(w, message, status)
}
