package e2e

import (
	"encoding/json"
	"fmt"
	"html"
	"io"
	"net/http"
	"strings"
	"testing"

	"github.com/gorilla/websocket"
)

type response struct {
	status int
	header http.Header
	body   string
}

// get requests a path, with headers given as names and values in turn.
func (a *app) get(path string, headers ...string) response {
	a.t.Helper()
	return a.request(http.MethodGet, path, "", headers...)
}

func (a *app) request(method, path, body string, headers ...string) response {
	a.t.Helper()
	request, err := http.NewRequest(method, a.url+path, strings.NewReader(body))
	a.must(err)
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	if host := request.Header.Get("Host"); host != "" {
		request.Host = host
	}
	reply, err := http.DefaultTransport.RoundTrip(request)
	a.must(err)
	defer reply.Body.Close()
	data, err := io.ReadAll(reply.Body)
	a.must(err)
	return response{reply.StatusCode, reply.Header, string(data)}
}

func (r response) want(t *testing.T, status int, parts ...string) response {
	t.Helper()
	if r.status != status {
		t.Errorf("got %d %s, want %d", r.status, r.body, status)
	}
	wantContains(t, r.body, parts...)
	return r
}

// wantHeaders takes names and values in turn.
func (r response) wantHeaders(t *testing.T, headers ...string) {
	t.Helper()
	for i := 0; i < len(headers); i += 2 {
		if got := strings.Join(r.header.Values(headers[i]), " | "); got != headers[i+1] {
			t.Errorf("%s is %q, want %q", headers[i], got, headers[i+1])
		}
	}
}

// wantAnswer waits until a request gets a status, and a body that holds text.
func (a *app) wantAnswer(method, path, body string, status int, text string) {
	a.t.Helper()
	eventually(a.t, method+" "+path+" to give "+text, func() (any, bool) {
		got := a.request(method, path, body)
		return got, got.status == status && strings.Contains(got.body, text)
	})
}

// token reads the token that the server gives its own page.
func (a *app) token() string {
	a.t.Helper()
	_, rest, _ := strings.Cut(a.get("/").body, `<meta name="devserver" content="`)
	content, _, _ := strings.Cut(rest, `"`)
	var page struct{ Token string }
	a.must(json.Unmarshal([]byte(html.UnescapeString(content)), &page))
	return page.Token
}

// load asks for a module as the app's own page does.
func (a *app) load(id string) response {
	a.t.Helper()
	return a.request(http.MethodPost, "/__devserver/load.json", fmt.Sprintf(`{"id": %q}`, id), "Origin", a.url)
}

// upgrade asks for a WebSocket, and returns the status of the answer.
func (a *app) upgrade(path string, header http.Header) int {
	a.t.Helper()
	conn, reply, err := new(websocket.Dialer).Dial("ws"+strings.TrimPrefix(a.url, "http")+path, header)
	if reply == nil {
		a.t.Fatal(err)
	}
	reply.Body.Close()
	if conn != nil {
		conn.Close()
	}
	return reply.StatusCode
}
