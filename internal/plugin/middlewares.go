package plugin

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/subtle"
	"net"
	"net/http"
	"net/http/httputil"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"time"
)

// passHeader marks a request between the server and the helper. It holds the
// secret, the stage, and the URL that the browser asked for.
const passHeader = "X-Devserver-Pass"

// The places of middlewares: before all else, and after the project's files.
const early, late = "early", "late"

// Middlewares passes requests through the plugins' middlewares. One that they
// all let by comes back on a private listener, so bodies stream both ways.
// A nil *Middlewares passes nothing.
type Middlewares struct {
	// AfterEarly and AfterLate take the requests that come back. Set them before serving.
	AfterEarly, AfterLate http.Handler

	host      *Host
	secret    string
	back      *http.Server
	transport *http.Transport
	routes    atomic.Pointer[routes]
}

// routes is what helper/plugins/middlewares.ts asks for.
type routes struct {
	Port        int
	Early, Late []string
	Upgrades    bool
}

type passKey struct{}

// pass is what is known of a request that has come back.
type pass struct{ stage, originalURL string }

// NewMiddlewares opens the way back. It returns nil if no plugin has the hook.
func (h *Host) NewMiddlewares(hook string) (*Middlewares, error) {
	if !h.Has(hook) {
		return nil, nil
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return nil, err
	}
	m := &Middlewares{host: h, secret: rand.Text(), transport: &http.Transport{DisableCompression: true, MaxIdleConnsPerHost: 16}}
	m.routes.Store(&routes{})
	m.back = &http.Server{Handler: http.HandlerFunc(m.comeBack), ReadHeaderTimeout: time.Minute}
	go func() { _ = m.back.Serve(listener) }() // until Close
	OnCommand(h, "wayBack", func(any) any {
		return map[string]any{"port": listener.Addr().(*net.TCPAddr).Port, "secret": m.secret}
	})
	OnCommand(h, "routes", func(wanted routes) any { m.routes.Store(&wanted); return nil })
	return m, nil
}

// Close ends the way back.
func (m *Middlewares) Close() {
	if m != nil {
		m.back.Close()
		m.transport.CloseIdleConnections()
	}
}

func (m *Middlewares) comeBack(w http.ResponseWriter, r *http.Request) {
	parts := strings.SplitN(r.Header.Get(passHeader), " ", 3)
	if len(parts) < 3 || subtle.ConstantTimeCompare([]byte(parts[0]), []byte(m.secret)) != 1 {
		http.Error(w, "This port is for the server's plugins alone.", http.StatusForbidden)
		return
	}
	r.Header.Del(passHeader)
	r = r.WithContext(context.WithValue(r.Context(), passKey{}, pass{parts[1], parts[2]}))
	if parts[1] == early {
		m.AfterEarly.ServeHTTP(w, r)
	} else {
		m.AfterLate.ServeHTTP(w, r)
	}
}

// OriginalURL is what the browser asked for, whatever middlewares have made of it.
func OriginalURL(r *http.Request) string {
	passed, _ := r.Context().Value(passKey{}).(pass)
	return cmp.Or(passed.originalURL, r.RequestURI)
}

func isUpgrade(r *http.Request) bool { return strings.EqualFold(r.Header.Get("Upgrade"), "websocket") }

func wants(routes []string, r *http.Request) bool {
	path := strings.ToLower(r.URL.EscapedPath())
	return !isUpgrade(r) && slices.ContainsFunc(routes, func(route string) bool { return strings.HasPrefix(path, route) })
}

// Early answers a request, and reports so, if a middleware before the server's own may want it.
func (m *Middlewares) Early(w http.ResponseWriter, r *http.Request) bool {
	if m == nil || !wants(m.routes.Load().Early, r) {
		return false
	}
	m.forward(w, r, early, true)
	return true
}

// Late is Early for a request that names no file but a page. A socket that no
// proxy rule has taken goes to the plugins here too.
func (m *Middlewares) Late(w http.ResponseWriter, r *http.Request) bool {
	if passed, _ := r.Context().Value(passKey{}).(pass); m == nil || passed.stage == late {
		return false
	}
	routes := m.routes.Load()
	isWanted := wants(routes.Late, r) || routes.Upgrades && isUpgrade(r)
	if isWanted {
		m.forward(w, r, late, true)
	}
	return isWanted
}

func (m *Middlewares) forward(w http.ResponseWriter, r *http.Request, stage string, mayRetry bool) {
	if r.ContentLength != 0 { // else the answer's first byte would cut off the request's body
		_ = http.NewResponseController(w).EnableFullDuplex() // HTTP/2 is so already
		defer r.Body.Close()
	}
	port := m.routes.Load().Port
	proxy := httputil.ReverseProxy{
		Transport: m.transport, FlushInterval: -1,
		Rewrite: func(p *httputil.ProxyRequest) {
			p.Out.URL.Scheme, p.Out.URL.Host, p.Out.URL.RawQuery = "http", "127.0.0.1:"+strconv.Itoa(port), r.URL.RawQuery
			for _, name := range []string{"Forwarded", "X-Forwarded-For", "X-Forwarded-Host", "X-Forwarded-Proto"} {
				if values := r.Header[name]; values != nil {
					p.Out.Header[name] = values
				}
			}
			p.Out.Header.Set(passHeader, m.secret+" "+stage+" "+OriginalURL(r))
		},
		ModifyResponse: func(response *http.Response) error {
			for name := range response.Header {
				if name != "Vary" {
					w.Header().Del(name)
				}
			}
			return nil
		},
		ErrorHandler: func(w http.ResponseWriter, _ *http.Request, err error) {
			// A helper that has died is replaced, and the new one has another port.
			isReplaced := r.Context().Err() == nil && m.host.ConfigureServer() == nil && m.routes.Load().Port != port
			if isReplaced && mayRetry && r.Method == http.MethodGet {
				m.forward(w, r, stage, false)
				return
			}
			http.Error(w, "The plugins' middlewares gave no answer: "+err.Error(), http.StatusBadGateway)
		},
	}
	proxy.ServeHTTP(w, r)
}
