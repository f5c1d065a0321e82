package bundler

import (
	"container/list"
	"sync"
)

// Chunks outlive the graph that they were cut from: a page that is loading
// asks for them late, and DevTools asks for their source maps later still.
// Updates have a store of their own, so that a day of edits does not push out
// the chunks that the tab started with.
const (
	keptChunks  = 4096
	keptUpdates = 512
)

type chunkStore struct {
	mu             sync.Mutex
	loads, updates recent
	// patched has, for each module that has been in a patch, its version in the last load.
	patched map[string]string
}

// recent keeps the chunks that were handed out last.
type recent struct {
	limit  int
	order  list.List
	byName map[string]*list.Element
}

func newChunkStore() *chunkStore {
	return &chunkStore{
		loads:   recent{limit: keptChunks, byName: map[string]*list.Element{}},
		updates: recent{limit: keptUpdates, byName: map[string]*list.Element{}},
		patched: map[string]string{},
	}
}

func (r *recent) add(c *Chunk) {
	if known := r.byName[c.Name]; known != nil {
		r.order.MoveToFront(known)
		return
	}
	r.byName[c.Name] = r.order.PushFront(c)
	if r.order.Len() > r.limit {
		delete(r.byName, r.order.Remove(r.order.Back()).(*Chunk).Name)
	}
}

func (s *chunkStore) keep(chunks []*Chunk) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, c := range chunks {
		s.loads.add(c)
	}
}

func (s *chunkStore) noteLoad(modules, patch []*Module) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, m := range patch {
		s.patched[m.ID] = m.Version
	}
	for _, m := range modules {
		if _, ok := s.patched[m.ID]; ok {
			s.patched[m.ID] = m.Version
		}
	}
}

// isOverridden reports whether a record still arrives with a load's chunk, only for a patch to replace it.
func (s *chunkStore) isOverridden(c *Chunk, m *Module) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	version, ok := s.patched[m.ID]
	return ok && version != m.Version && s.updates.byName[c.Name] == nil
}

// Update returns a chunk of the modules that one hot update carries.
func (v View) Update(modules []*Module) *Chunk {
	c, s := newChunk(modules), v.g.chunks
	s.mu.Lock()
	defer s.mu.Unlock()
	s.updates.add(c)
	return c
}

// Chunk returns a chunk that was handed out, or nil. It does not wait for the graph.
func (g *Graph) Chunk(name string) *Chunk {
	s := g.chunks
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, r := range []*recent{&s.loads, &s.updates} {
		if known := r.byName[name]; known != nil {
			return known.Value.(*Chunk)
		}
	}
	return nil
}
