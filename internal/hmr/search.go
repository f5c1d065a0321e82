package hmr

import "slices"

// Accepts is what one module does with updates.
type Accepts struct {
	Self bool `json:"self"`
	// Deps are the IDs of the dependencies whose updates it handles.
	Deps []string `json:"deps"`
	// Exports, when not nil, are the exports whose importers need not run again.
	Exports []string `json:"exports"`
	// Declines are the IDs, of itself or its dependencies, whose updates must reload the page.
	Declines []string `json:"declines,omitempty"`
	// Components is set when React swaps its exports in place, except for the
	// Unswapped ones, which are only known once the new version has run.
	Components bool     `json:"-"`
	Unswapped  []string `json:"-"`
}

// Importer is an edge into a module.
type Importer struct {
	ID string
	// IsPage is set for the HTML page, which cannot run again without a reload.
	IsPage bool
	// Names are the exports that it uses; All is set when it may use any.
	Names []string
	All   bool
	// Calls is set when it calls or extends one of them, or passes it on to a module that does.
	Calls bool
	// Declines is set when it wants a reload for the module's updates.
	Declines bool
}

// Graph is the part of the module graph that one tab runs.
type Graph struct {
	Importers func(id string) []Importer
	Accepts   func(id string) Accepts
}

// Boundary is a module that takes an update: its own, or a dependency's.
type Boundary struct {
	ID       string `json:"id"`
	Accepted string `json:"accepted"`
}

// Plan is how a tab takes a change.
type Plan struct {
	// Stale modules run again.
	Stale      []string
	Boundaries []Boundary
	// Unaccepted, when not nil, means a reload. It is the shortest chain of
	// imports from a changed module to the page.
	Unaccepted []string
	// Declined is set when that chain ends early, at a module that declines the update.
	Declined bool

	search *search
}

// pathTo returns the chain of imports from a changed module to one of the boundaries.
func (p Plan) pathTo(boundary Boundary) []string {
	chain := p.search.chainTo(boundary.Accepted)
	if boundary.ID != boundary.Accepted {
		chain = append(chain, boundary.ID)
	}
	return chain
}

// Search follows changed modules up through their importers to the nearest boundaries.
func Search(graph Graph, changed []string) Plan {
	s := search{graph: graph, cameFrom: map[string]string{}}
	for _, id := range changed {
		s.markStale(id, "")
	}
	return s.run()
}

// Resume carries on from modules that took an update and then refused it.
// They have just run, as have the fresh modules, which saw their new exports.
func Resume(graph Graph, refused, fresh []string) Plan {
	s := search{graph: graph, cameFrom: map[string]string{}, origins: refused}
	for _, id := range refused {
		s.spread(id, graph.Accepts(id), fresh)
	}
	return s.run()
}

type search struct {
	graph    Graph
	plan     Plan
	cameFrom map[string]string // for each stale module, the one that made it so
	origins  []string
}

func (s *search) markStale(id, from string) {
	if _, seen := s.cameFrom[id]; !seen { // which is all that a cycle needs
		s.cameFrom[id] = from
		s.plan.Stale = append(s.plan.Stale, id)
	}
}

func (s *search) run() Plan {
	for i := 0; i < len(s.plan.Stale) && s.plan.Unaccepted == nil; i++ {
		id := s.plan.Stale[i]
		accepts := s.graph.Accepts(id)
		if !accepts.Self && slices.Contains(accepts.Declines, id) {
			return Plan{Unaccepted: s.chainTo(id), Declined: true}
		}
		if accepts.Self || accepts.Exports != nil || accepts.Components {
			s.addBoundary(Boundary{id, id})
		}
		if !accepts.Self {
			s.spread(id, accepts, nil)
		}
	}
	if s.plan.Unaccepted != nil {
		return Plan{Unaccepted: s.plan.Unaccepted, Declined: s.plan.Declined}
	}
	s.plan.search = s
	return s.plan
}

func (s *search) addBoundary(b Boundary) { s.plan.Boundaries = append(s.plan.Boundaries, b) }

func (s *search) spread(id string, accepts Accepts, skip []string) {
	for _, importer := range s.graph.Importers(id) {
		switch {
		case importer.Declines:
			s.plan.Unaccepted, s.plan.Declined = append(s.chainTo(id), importer.ID), true
			return
		case accepts.shields(importer), slices.Contains(skip, importer.ID):
		case importer.IsPage:
			s.plan.Unaccepted = append(s.chainTo(id), importer.ID)
			return
		case slices.Contains(s.graph.Accepts(importer.ID).Deps, id):
			s.addBoundary(Boundary{importer.ID, id})
		default:
			s.markStale(importer.ID, id)
		}
	}
}

func (s *search) chainTo(id string) []string {
	chain := []string{id}
	for s.cameFrom[id] != "" && !slices.Contains(s.origins, id) {
		id = s.cameFrom[id]
		chain = append(chain, id)
	}
	slices.Reverse(chain)
	return chain
}

// shields reports whether an importer can stay as it is when the module runs again.
func (a Accepts) shields(importer Importer) bool {
	if a.Exports != nil {
		return !importer.All && !slices.ContainsFunc(importer.Names, func(name string) bool { return !slices.Contains(a.Exports, name) })
	}
	// An entry is no React boundary: running it again would mount the app twice.
	if !a.Components || importer.IsPage || importer.Calls {
		return false
	}
	return len(a.Unswapped) == 0 ||
		!importer.All && !slices.ContainsFunc(importer.Names, func(name string) bool { return slices.Contains(a.Unswapped, name) })
}
