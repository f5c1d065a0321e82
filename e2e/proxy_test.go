package e2e

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/gorilla/websocket"
)

// echo answers with the request that it got, in a message if that is for a socket.
func echo(w http.ResponseWriter, r *http.Request) {
	body, _ := io.ReadAll(r.Body)
	text := fmt.Sprintf("%s %s host=%s extra=%s body=%s", r.Method, r.RequestURI, r.Host, r.Header.Get("X-Extra"), body)
	if !websocket.IsWebSocketUpgrade(r) {
		w.Header().Set("Set-Cookie", "id=1; Domain=api.test; Path=/v1; Partitioned")
		_, _ = io.WriteString(w, text)
	} else if conn, err := new(websocket.Upgrader).Upgrade(w, r, nil); err == nil {
		_ = conn.WriteMessage(websocket.TextMessage, []byte(text))
		conn.Close()
	}
}

// serveProxy serves an app with proxy rules, in which target is the mock's URL.
func serveProxy(t *testing.T, mock *httptest.Server, rules string) *app {
	t.Helper()
	t.Cleanup(mock.Close)
	return serve(t, files{
		"vite.config.js": fmt.Sprintf("const target = %q\nexport default { server: { proxy: {%s} } }", mock.URL, rules),
		"src/main.js":    ``,
	})
}

func TestProxyRules(t *testing.T) {
	mock := httptest.NewServer(http.HandlerFunc(echo))
	app := serveProxy(t, mock, `
		'/short': target + '/v1/',
		'/api': { target, rewrite: (path) => path.replace(/^\/api/, ''), headers: { 'X-Extra': 'yes' }, cookieDomainRewrite: '', cookiePathRewrite: { '/v1': '/api' } },
		'^/(?!src).*\\.php\\?': { target, changeOrigin: true },
		'/__': target,
		'/throws': { target, rewrite() { throw new Error('oops') } },
		'/unset': { target: undefined, followRedirects: true }`)
	own, theirs := strings.TrimPrefix(app.url, "http://"), mock.Listener.Addr().String()

	app.get("/short/a%2Fb?x=1;y").want(t, 200, "GET /v1/short/a%2Fb?x=1;y host="+theirs)
	app.request("PUT", "/api/users?a=1", "data").want(t, 200, "PUT /users?a=1 host="+own+" extra=yes body=data").
		wantHeaders(t, "Set-Cookie", "id=1; Path=/api; Partitioned", "Cross-Origin-Resource-Policy", "")
	app.get("/api?a=1").want(t, 200, "GET /?a=1 ")
	app.get("/a.php?b").want(t, 200, "GET /a.php?b host="+theirs)
	app.get("/src/a.php?b").want(t, 200, `id="out"`)
	app.get("/__devserver/ping").wantHeaders(t, "Content-Type", "text/x-devserver")
	app.get("/api", "Host", "other.test").want(t, 403)
	app.get("/throws").want(t, 500, "rewrite function failed: oops")
	app.get("/unset").want(t, 502, "it has no target")
	app.wantOutput(`followRedirects is not supported`)

	mock.Close()
	app.get("/api/users").want(t, 502, `server.proxy["/api"]`, "cannot reach "+mock.URL)
	app.wantOutput("is that server running")
}

func TestProxySocketsAndCertificates(t *testing.T) {
	app := serveProxy(t, httptest.NewTLSServer(http.HandlerFunc(echo)), `
		'/ws': { target, ws: true, secure: false, rewrite: (path) => '/v1' + path },
		'/plain': { target, secure: false },
		'/checked': target`)
	tab := app.open("/")
	first := `new Promise((done) => Object.assign(new WebSocket(%q), { onmessage: (e) => done(e.data.split(' ')[1]), onerror: () => done('refused') }))`
	tab.want(fmt.Sprintf(first, "/ws"), "/v1/ws")
	tab.want(fmt.Sprintf(first, "/plain"), "refused")
	app.get("/plain").want(t, 200, "GET /plain")
	app.get("/checked").want(t, 502, `"secure: false" accepts it`)
}

func TestProxyStreamsAReply(t *testing.T) {
	app := serveProxy(t, httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		_, _ = io.WriteString(w, "first")
		w.(http.Flusher).Flush()
		<-r.Context().Done()
	})), `'/stream': target`)
	app.open("/").want(`fetch('/stream').then((r) => r.body.getReader().read()).then(({ value }) => new TextDecoder().decode(value))`, "first")
}

func TestProxyBypassAndConfigure(t *testing.T) {
	mock := httptest.NewServer(http.HandlerFunc(echo))
	app := serveProxy(t, mock, `
		'/by': { target, async bypass(req, res) {
			if (req.headers.accept === 'text/html') return '/index.html'
			if (req.url === '/by/no') return false
			if (req.url === '/by/mock') res.writeHead(201, { 'X-Mock': 'yes' }).end('mocked')
			req.headers['x-extra'] = 'bypass'
		} },
		'/con': { target, configure(proxy) {
			proxy.on('proxyReq', (proxyReq, req) => proxyReq.setHeader('X-Extra', req.method))
			proxy.on('proxyRes', (proxyRes) => { proxyRes.headers['x-seen'] = proxyRes.statusCode; delete proxyRes.headers['set-cookie'] })
			proxy.on('error', (error, req, res) => res.writeHead(503).end('down: ' + error.code))
			proxy.on('close', () => {})
		} },
		'/body': { target, configure: (proxy) => proxy.on('proxyRes', (proxyRes) => proxyRes.on('data', () => {})) }`)
	app.get("/by", "Accept", "text/html").want(t, 200, `id="out"`)
	app.get("/by/no").want(t, 404)
	app.get("/by/mock").want(t, 201, "mocked").wantHeaders(t, "X-Mock", "yes")
	app.request("POST", "/by", "data").want(t, 200, "extra=bypass body=data")
	app.request("POST", "/con", "data").want(t, 200, "extra=POST body=data").wantHeaders(t, "X-Seen", "200", "Set-Cookie", "")
	app.wantOutput(`configure listens for events .*: close`)
	app.get("/body").want(t, 200, "GET /body")
	app.wantOutput(`the proxyRes listener failed`)
	mock.Close()
	app.get("/con").want(t, 503, "down: ECONNREFUSED")
}
