package dashboard

import (
	"cmp"
	"net/http"
	"slices"
	"strings"

	"devserver/internal/bundler"
	"devserver/internal/history"
)

const maxMatches = 100

// Matches answers a search.
type Matches struct {
	Modules []history.Link `json:"modules,omitempty"`
	// Count includes those left out of Modules, and Total is the size of the graph.
	Count int `json:"count"`
	Total int `json:"total"`
}

func (d *Dashboard) serveSearch(w http.ResponseWriter, r *http.Request) {
	var all []history.Link
	d.graph.With(func(view bundler.View) {
		for id := range view.IDs() {
			all = append(all, linkTo(view, id))
		}
	})
	writeJSON(w, search(all, r.URL.Query().Get("q")))
}

// search finds the names that hold every word. The app's own modules come first,
// then those whose file name starts with the last word, or holds it.
func search(all []history.Link, query string) Matches {
	type match struct {
		history.Link
		rank int
	}
	words := strings.Fields(strings.ToLower(query))
	var found []match
	for _, link := range all {
		name := strings.ToLower(link.Name)
		if slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(name, word) }) {
			continue
		}
		rank := 0
		if len(words) > 0 {
			if at := strings.Index(name[strings.LastIndexByte(name, '/')+1:], words[len(words)-1]); at < 0 {
				rank = 2
			} else if at > 0 {
				rank = 1
			}
		}
		if strings.Contains(name, "node_modules/") || strings.HasPrefix(name, "devserver:") {
			rank += 3
		}
		found = append(found, match{link, rank})
	}
	slices.SortFunc(found, func(a, b match) int {
		return cmp.Or(a.rank-b.rank, strings.Count(a.Name, "/")-strings.Count(b.Name, "/"), strings.Compare(a.Name, b.Name))
	})
	matches := Matches{Count: len(found), Total: len(all)}
	for _, m := range found[:min(len(found), maxMatches)] {
		matches.Modules = append(matches.Modules, m.Link)
	}
	return matches
}
