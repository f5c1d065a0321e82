package e2e

import (
	"bufio"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"strings"
	"sync"
)

// relay is a forwarded port in front of an app's server, whose WebSockets a test can cut.
type relay struct {
	url    string
	mu     sync.Mutex
	open   []net.Conn
	isDown bool
}

func newRelay(a *app) *relay {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	a.must(err)
	r, target := &relay{url: "http://" + listener.Addr().String()}, strings.TrimPrefix(a.url, "http://")
	a.t.Cleanup(func() {
		listener.Close()
		r.setDown(true)
	})
	go func() {
		for {
			near, err := listener.Accept()
			if err != nil {
				return
			}
			go r.forward(near, target)
		}
	}()
	return r
}

func (r *relay) forward(near net.Conn, target string) {
	defer near.Close()
	far, err := net.Dial("tcp", target)
	if err != nil {
		return
	}
	defer far.Close()
	requests := bufio.NewReader(near)
	line, _ := requests.ReadString('\n')
	if strings.Contains(line, "/__devserver/socket") && !r.admit(near) {
		return
	}
	go func() {
		_, _ = io.Copy(far, io.MultiReader(strings.NewReader(line), requests))
		far.Close()
	}()
	_, _ = io.Copy(near, far)
}

func (r *relay) admit(socket net.Conn) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.open = append(r.open, socket)
	return !r.isDown
}

// drop cuts every WebSocket.
func (r *relay) drop() {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, conn := range r.open {
		conn.Close()
	}
	r.open = nil
}

func (r *relay) setDown(isDown bool) {
	r.mu.Lock()
	r.isDown = isDown
	r.mu.Unlock()
	if isDown {
		r.drop()
	}
}

// gateway is a reverse proxy that answers 502 to the requests that refuses picks.
func gateway(a *app, refuses func(*http.Request) bool) string {
	target, err := url.Parse(a.url)
	a.must(err)
	proxy := &httputil.ReverseProxy{
		Rewrite: func(r *httputil.ProxyRequest) {
			r.SetURL(target) // the hardest kind: it replaces the Host and adds no X-Forwarded headers
		},
		ErrorHandler: func(w http.ResponseWriter, _ *http.Request, _ error) { w.WriteHeader(http.StatusBadGateway) },
	}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if refuses(r) {
			http.Error(w, "Bad Gateway", http.StatusBadGateway)
			return
		}
		proxy.ServeHTTP(w, r)
	}))
	a.t.Cleanup(server.Close)
	return server.URL
}
