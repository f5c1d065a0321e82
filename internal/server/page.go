package server

import (
	"encoding/json"
	"fmt"
	"html"
	"io"
	"net/http"
	"net/url"
	"strings"

	"devserver/internal/bundler"
	"devserver/internal/hmr"
	markup "devserver/internal/html"
	"devserver/internal/load"
	"devserver/internal/resolve"
)

// servePage serves HTML whose module scripts run through the client. It adds
// no inline script, so it works under a Content Security Policy.
func (s *Server) servePage(w http.ResponseWriter, r *http.Request, file string) {
	if passLate(s.middlewares, w, r, s.config.Root, file) {
		return
	}
	client, ok := s.clientURL(w)
	if !ok {
		return
	}
	// With the headers in hand, a browser sets up its page while the first crawl goes on.
	// A middleware may want to set some once it has seen the body.
	isEarly := !s.isWarm.Load() && s.middlewares == nil && r.Method == http.MethodGet && r.Header.Get("Sec-Fetch-Mode") == "navigate"
	if isEarly {
		w.Header().Set("Content-Type", "text/html; charset=utf-8")
		_ = http.NewResponseController(w).Flush()
	}
	s.refreshPage(file)
	bundle := s.graph.Open(load.Key{File: file, Query: load.PageQuery}, nil)
	root := bundle.Root
	page := s.pageOf(root, bundle.Blocked)
	document, entries := markup.Parse(""), []load.Entry(nil) // a page that cannot be read still shows the overlay
	if source := root.Source.Page; source != nil {
		document, entries = source.Document.Clone(), source.Entries
	}
	nonce := ""
	for i, entry := range entries {
		tag, id := &document.Tags[entry.Tag], root.Deps[i]
		tag.RemoveAttr("integrity")
		if tag.Role == markup.Stylesheet {
			path, _ := resolve.SplitQuery(id)
			_, query := resolve.SplitQuery(tag.Attr("href"))
			tag.SetAttr("href", s.graph.URL(path)+query)
			tag.SetAttr("data-devserver-id", id)
			page.Sheets[id] = bundle.Versions[i]
			continue
		}
		if tag.Attr("nonce") != "" {
			nonce = ` nonce="` + html.EscapeString(tag.Attr("nonce")) + `"`
		}
		tag.Content = ""
		tag.SetAttr("src", s.entryURL(id, bundle))
	}

	head := s.clientTags(page, client, nonce)
	for _, chunk := range bundle.Chunks {
		head += fmt.Sprintf(`<link rel="modulepreload" href="%s"%s>`, html.EscapeString(s.chunkURL(chunk.Name)), nonce)
	}
	if text := s.finishPage(r, file, root.Path, document.Render(head)); isEarly {
		_, _ = io.WriteString(w, text)
	} else {
		writeText(w, r, "text/html", text)
	}
}

func (s *Server) pageOf(root *bundler.Module, blocked bool) hmr.Page {
	return hmr.Page{ID: root.ID, Version: root.Version, Sheets: map[string]string{}, Blocked: blocked, Server: s.id, Token: s.token}
}

func (s *Server) clientTags(page hmr.Page, client, nonce string) string {
	settings, _ := json.Marshal(page) // strings always encode
	hot, _ := json.Marshal(s.config.Server.HMR)
	return fmt.Sprintf(`<meta name="devserver" content="%s" data-hmr="%s"><script type="module" src="%s"%s></script>`,
		html.EscapeString(string(settings)), html.EscapeString(string(hot)), html.EscapeString(client), nonce)
}

// entryURL names the script that runs one module of a bundle.
func (s *Server) entryURL(id string, bundle bundler.Bundle) string {
	query := url.Values{}
	if !bundle.Blocked {
		query.Set("id", id)
		query.Set("chunks", strings.Join(chunkNames(bundle), "."))
	}
	return s.own("entry.js?" + query.Encode())
}

func chunkNames(bundle bundler.Bundle) []string {
	names := make([]string, len(bundle.Chunks))
	for i, chunk := range bundle.Chunks {
		names[i] = chunk.Name
	}
	return names
}
