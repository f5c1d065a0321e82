package plugin

import (
	"encoding/json"
	"sync"
)

// Module is what plugins know of a module. helper/plugins/moduleGraph.ts has the same shape.
type Module struct {
	// Key is its ID in the graph, and ID the one that plugins use.
	Key             string   `json:"key"`
	ID              string   `json:"id"`
	URL             string   `json:"url"`
	File            string   `json:"file"`
	Type            string   `json:"type"`
	IsSelfAccepting bool     `json:"isSelfAccepting"`
	Files           []string `json:"files"`
	Deps            []string `json:"deps"`
}

// TabEvent is a custom event from a tab, or to one. Tab 0 is all of them.
type TabEvent struct {
	Tab   int             `json:"tab"`
	Event string          `json:"event"`
	Data  json.RawMessage `json:"data"`
}

// Address is where the server listens.
type Address struct {
	Address string   `json:"address"`
	Port    int      `json:"port"`
	Local   []string `json:"local"`
	Network []string `json:"network"`
}

// News is one thing that has happened in the server. helper/plugins/devServer.ts has the same shape.
type News struct {
	Modules []Module  `json:"modules,omitempty"`
	Event   *TabEvent `json:"event,omitempty"`
	Address *Address  `json:"address,omitempty"`
	Closing bool      `json:"closing,omitempty"`
}

// Feed passes news to the plugins in order, and never holds up its sender.
type Feed struct {
	Host *Host

	sending, mu sync.Mutex
	unsent      []News
	isClosed    bool
	// hasFailed holds back the news that each new helper is told, so that a
	// plugin that dies as it starts is not started again and again unasked.
	hasFailed bool
}

// Tell adds to the feed.
func (f *Feed) Tell(news News) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.isClosed {
		return
	}
	f.unsent, f.isClosed = append(f.unsent, news), news.Closing
	if news.Event != nil || len(f.unsent) == 1 {
		go f.flush(news.Event != nil)
	}
}

// Flush returns when the plugins have all that was told so far.
func (f *Feed) Flush() { f.flush(true) }

func (f *Feed) flush(isAsked bool) {
	f.sending.Lock()
	defer f.sending.Unlock()
	if f.hasFailed && !isAsked {
		return
	}
	f.mu.Lock()
	news := f.unsent
	f.unsent = nil
	f.mu.Unlock()
	if news == nil {
		return
	}
	err := f.Host.Call("the server's events", "serverNews", news, nil)
	if f.hasFailed = err != nil; f.hasFailed {
		f.Host.warn(err.Error())
	}
}
