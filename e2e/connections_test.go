package e2e

import (
	"encoding/json"
	"fmt"
	"net"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/gorilla/websocket"

	"devserver/internal/hmr"
)

var connected = files{"src/main.js": `show('one'); import.meta.hot.accept()
import.meta.hot.on('vite:ws:connect', () => (window.online = true))
import.meta.hot.on('vite:ws:disconnect', () => (window.online = false))`}

// openAt opens the connected app, and proves by an edit that its socket is open.
func openAt(a *app, address string) *tab {
	a.t.Helper()
	b := newTab(a.t)
	b.visit(address)
	b.wantOut("one")
	a.edit("src/main.js", "'one'", "'two'")
	b.wantOut("two")
	return b
}

func TestRobustDroppedSocketCatchesUp(t *testing.T) {
	app := serve(t, connected)
	relay := newRelay(app)
	tab := openAt(app, relay.url)

	relay.setDown(true)
	tab.want("window.online", "false")
	app.edit("src/main.js", "two", "three")
	app.open("/").wantOut("three")
	relay.setDown(false)

	tab.wantOut("three")
	tab.wantNoReload()
}

func TestRobustRestartBehindAGatewayReloadsOnce(t *testing.T) {
	app := serve(t, connected)
	var pings atomic.Int32
	tab := openAt(app, gateway(app, func(r *http.Request) bool {
		if strings.HasSuffix(r.URL.Path, "/ping") {
			pings.Add(1)
		}
		return false
	}))

	app.stop()
	eventually(t, "three answers of 502", func() (any, bool) { return pings.Load(), pings.Load() > 3 })
	tab.wantNoReload()
	app.launch("--port", app.url[strings.LastIndex(app.url, ":")+1:])

	tab.wantReloads(1)
	tab.wantOut("two")
	app.edit("src/main.js", "two", "three")
	tab.wantOut("three")
	tab.wantReloads(1)
}

func TestRobustEditBeforeTheSocketOpens(t *testing.T) {
	app := serve(t, connected)
	var mayConnect atomic.Bool
	tab := newTab(t)
	tab.visit(gateway(app, func(r *http.Request) bool { return r.Header.Get("Upgrade") != "" && !mayConnect.Load() }))
	tab.wantOut("one")

	app.edit("src/main.js", "'one'", "'two'")
	app.open("/").wantOut("two")
	mayConnect.Store(true)

	tab.wantOut("two")
	tab.wantNoReload()
}

func TestRobustStalledTabDelaysNoOther(t *testing.T) {
	app := serve(t, connected.with(files{
		"src/main.js": "import './large.js'\n" + connected["src/main.js"], "src/large.js": "import.meta.hot.accept()",
	}))
	tab := openAt(app, app.url)
	stalled := joinAs(app, tab, "/src/large.js")
	app.must(stalled.NetConn().(*net.TCPConn).SetReadBuffer(1024))
	var others []*websocket.Conn
	for range 48 {
		others = append(others, joinAs(app, tab, "/src/main.js"))
	}

	for i := range 6 { // more than the system buffers for a socket that nobody reads
		app.write("src/large.js", fmt.Sprintf("window.text = '%s'; show(%d); import.meta.hot.accept()", strings.Repeat("x", 1<<20), i))
		tab.wantOut(fmt.Sprint(i))
	}
	app.edit("src/main.js", "two", "three")

	tab.wantOut("three")
	for _, other := range others {
		readUntil(app, other, "three")
	}
}

// joinAs opens a socket like a tab of the same page that runs just one module.
func joinAs(a *app, like *tab, id string) *websocket.Conn {
	a.t.Helper()
	var page hmr.Page
	a.must(json.Unmarshal([]byte(like.eval(query("meta[name=devserver]")+".content")), &page))
	conn, reply, err := new(websocket.Dialer).Dial("ws"+a.url[len("http"):]+"/__devserver/socket?token="+page.Token, http.Header{"Origin": {a.url}})
	a.must(err)
	reply.Body.Close()
	a.t.Cleanup(func() { conn.Close() })
	a.must(conn.WriteMessage(websocket.TextMessage, fmt.Appendf(nil, `{"type":"hello","id":%q,"version":%q}`, page.ID, page.Version)))
	a.must(conn.WriteMessage(websocket.TextMessage, fmt.Appendf(nil, `{"type":"report","running":[%q,"old"],"accepts":{%[1]q:{"self":true}}}`, id)))
	readUntil(a, conn, `"type":"update"`)
	return conn
}

func readUntil(a *app, conn *websocket.Conn, text string) {
	a.t.Helper()
	a.must(conn.SetReadDeadline(time.Now().Add(patience)))
	for {
		_, message, err := conn.ReadMessage()
		a.must(err)
		if strings.Contains(string(message), text) {
			return
		}
	}
}
