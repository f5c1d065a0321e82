package dashboard

import (
	"cmp"
	"slices"
	"sync"
	"time"

	"devserver/internal/bundler"
)

// retimeBudget bounds the compiling that one request does.
const retimeBudget = time.Second

// retimer takes out of a script's time its wait for a core. The crawl runs more builds than there
// are cores, so the time that it records is only an upper bound. Compiling the script alone gives a closer one.
type retimer struct {
	compile func(*bundler.Module) (time.Duration, bool)

	mu    sync.Mutex
	alone map[string]retimed // by ID
}

type retimed struct {
	version string
	took    time.Duration
}

// slowest returns the n slowest modules. It compiles again those that seem to be among them,
// once for each version, until the ranking holds.
func (r *retimer) slowest(modules []*bundler.Module, costs nodeCosts, n int) []Timed {
	r.mu.Lock()
	defer r.mu.Unlock()
	type candidate struct {
		module *bundler.Module
		Timed
	}
	slower := func(a, b Timed) int { return cmp.Or(cmp.Compare(b.Took, a.Took), cmp.Compare(a.ID, b.ID)) }
	candidates := make([]candidate, len(modules))
	for i, m := range modules {
		candidates[i] = candidate{m, timeOf(m, m.Cost.Took, costs)}
	}
	slices.SortFunc(candidates, func(a, b candidate) int { return slower(a.Timed, b.Timed) })
	var top []Timed
	deadline := time.Now().Add(retimeBudget)
	for _, c := range candidates {
		if len(top) == n && c.Took <= top[n-1].Took {
			break
		}
		timed := timeOf(c.module, r.took(c.module, time.Now().Before(deadline)), costs)
		at, _ := slices.BinarySearchFunc(top, timed, slower)
		top = slices.Insert(top, at, timed)
		top = top[:min(len(top), n)]
	}
	return top
}

func (r *retimer) took(m *bundler.Module, mayCompile bool) time.Duration {
	if known, ok := r.alone[m.ID]; ok && known.version == m.Version {
		return min(known.took, m.Cost.Took)
	}
	if !mayCompile {
		return m.Cost.Took
	}
	took, ok := r.compile(m)
	if !ok {
		return m.Cost.Took
	}
	r.alone[m.ID] = retimed{m.Version, took}
	return min(took, m.Cost.Took)
}
