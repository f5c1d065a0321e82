package hmr

import (
	"bytes"
	"encoding/json"
	"reflect"
	"strings"
	"time"

	"github.com/gorilla/websocket"

	"devserver/internal/bundler"
)

const (
	// maxMessage leaves room for a report of some 300,000 modules.
	maxMessage = 32 << 20
	// backlog is how many messages a tab may fall behind. It is then
	// disconnected, and catches up in one step when it connects again.
	backlog = 256
	// A tab may send a burst of messages at once, and then one in each interval.
	burst    = 5000
	interval = time.Millisecond
)

// Serve talks to one tab until its socket closes.
func (h *Hub) Serve(conn *websocket.Conn) {
	defer conn.Close()
	conn.SetReadLimit(maxMessage)
	outbox := make(chan any, backlog)
	defer close(outbox)
	go func() {
		for message := range outbox {
			if conn.WriteMessage(websocket.TextMessage, encode(message)) != nil {
				conn.Close()
			}
		}
	}()

	t := newTab(func(message any) {
		select {
		case outbox <- message:
		default:
			conn.Close()
		}
	})
	defer h.tell(t, Custom{Event: "vite:client:disconnect"})
	defer h.graph.With(func(bundler.View) { delete(h.tabs, t) })
	var reading pace
	for {
		time.Sleep(reading.delay(time.Now()))
		_, data, err := conn.ReadMessage()
		if err != nil {
			return
		}
		if kind := kindOf(data); (kind == "hello") == (t.page == "") {
			h.receive(t, kind, data)
		}
	}
}

// pace slows the reading of a tab that floods its socket, so that it cannot
// keep the graph from edits and other tabs. No message is lost.
type pace struct{ due time.Time }

// delay counts a message, and returns how long to wait before reading it.
func (p *pace) delay(now time.Time) time.Duration {
	if p.due.Before(now) {
		p.due = now
	}
	p.due = p.due.Add(interval)
	return max(p.due.Sub(now)-burst*interval, 0)
}

// kindOf reads the "type" that a message starts with, and none of the rest.
func kindOf(data []byte) string {
	rest, _ := bytes.CutPrefix(data, []byte(`{"type":"`))
	kind, _, _ := bytes.Cut(rest, []byte(`"`))
	return string(kind)
}

func kindName(message reflect.Type) string {
	return strings.ToLower(message.Name()[:1]) + message.Name()[1:]
}

func encode(message any) []byte {
	var fields bytes.Buffer
	encoder := json.NewEncoder(&fields)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(message) // the protocol's types always encode
	return append([]byte(`{"type":"`+kindName(reflect.TypeOf(message))+`",`), fields.Bytes()[1:]...)
}
