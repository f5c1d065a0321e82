package dashboard

import (
	"net/http"
	"slices"
	"strings"

	"devserver/internal/bundler"
	"devserver/internal/compiler"
	"devserver/internal/disk"
	"devserver/internal/history"
	"devserver/internal/load"
)

// Detail is one module and its edges. The note of an edge says what is imported.
type Detail struct {
	Name string `json:"name"`
	// Role says what the module does with an update, as far as its text shows.
	Role string  `json:"role"`
	Took float64 `json:"took"`
	// Route is a shortest chain of imports from a page to it.
	Route     []history.Link `json:"route,omitempty"`
	Importers []history.Link `json:"importers,omitempty"`
	Imports   []history.Link `json:"imports,omitempty"`
}

func linkTo(view bundler.View, id string) history.Link {
	if m := view.Module(id); m != nil {
		return history.Link{ID: id, Name: bundler.Label(m.Path)}
	}
	return history.Link{ID: id, Name: bundler.Label(id)}
}

func (d *Dashboard) serveModule(w http.ResponseWriter, r *http.Request) {
	var detail *Detail // null for a module that is not in the graph
	var m *bundler.Module
	d.graph.With(func(view bundler.View) {
		id := r.URL.Query().Get("id")
		m, detail = view.Module(id), describe(view, id)
	})
	if detail != nil {
		slices.SortFunc(detail.Importers, func(a, b history.Link) int { return strings.Compare(a.Name, b.Name) })
	}
	if m != nil {
		costs, _ := d.nodeCosts() // the edges are worth showing without them
		detail.Took = d.retimer.slowest([]*bundler.Module{m}, costs, 1)[0].Took
	}
	writeJSON(w, detail)
}

func describe(view bundler.View, id string) *Detail {
	m, importers := view.Module(id), view.Importers(id)
	if m == nil && len(importers) == 0 {
		return nil
	}
	detail := &Detail{Name: linkTo(view, id).Name, Role: roleOf(view, m), Route: routeTo(view, id)}
	for _, importer := range importers {
		detail.Importers = append(detail.Importers, history.Link{ID: importer.ID, Name: bundler.Label(importer.Path), Note: usage(importer, id)})
	}
	if m == nil {
		return detail
	}
	seen := map[string]bool{}
	for i, dep := range m.Deps {
		switch imp := m.Record.Imports[i]; {
		case imp.Kind == compiler.Accepted || seen[dep]:
		case dep == "":
			detail.Imports = append(detail.Imports, history.Link{Name: imp.Specifier, Note: "not found"})
		default:
			link := linkTo(view, dep)
			link.Note, seen[dep] = usage(m, dep), true
			detail.Imports = append(detail.Imports, link)
		}
	}
	return detail
}

func roleOf(view bundler.View, m *bundler.Module) string {
	switch {
	case m == nil:
		return "Not built yet: no tab has asked for it."
	case view.Faulty()[m.ID]:
		return "It has an error, or causes one. Its updates wait for the fix."
	case m.Source.Kind == load.Page:
		return "A page. An edit reloads it."
	case m.Source.Kind == load.Style || m.Source.Kind == load.Sheet:
		return "A boundary: its styles are swapped in place."
	case m.Record.Accepts.Self:
		return "A boundary: it accepts its own updates."
	case m.Record.Accepts.Exports != nil:
		return "A boundary for the exports that it accepts."
	case m.Record.Components:
		return "A boundary for its components. Importers of any other export run again."
	case disk.InPackage(m.Key.File):
		return "Part of an installed package."
	}
	return "Not a boundary: an edit goes on to its importers."
}

// usage says what an importer takes from a dependency.
func usage(importer *bundler.Module, id string) string {
	var parts []string
	for i, dep := range importer.Deps {
		if dep != id {
			continue
		}
		switch imp := importer.Record.Imports[i]; {
		case imp.Kind == compiler.Dynamic:
			parts = append(parts, "import()")
		case imp.Kind == compiler.Require:
			parts = append(parts, "require()")
		case imp.Kind == compiler.Accepted:
			parts = append(parts, "hot.accept()")
		case imp.All:
			parts = append(parts, "*")
		default:
			for _, name := range imp.Names {
				parts = append(parts, name.Text)
			}
		}
	}
	slices.Sort(parts)
	return strings.Join(slices.Compact(parts), ", ")
}

func routeTo(view bundler.View, id string) (route []history.Link) {
	next := map[string]string{id: ""}
	for queue := []string{id}; len(queue) > 0; queue = queue[1:] {
		importers := view.Importers(queue[0])
		if len(importers) == 0 {
			for at := queue[0]; at != ""; at = next[at] {
				route = append(route, linkTo(view, at))
			}
			break
		}
		for _, importer := range importers {
			if _, seen := next[importer.ID]; !seen {
				next[importer.ID], queue = queue[0], append(queue, importer.ID)
			}
		}
	}
	return route
}
