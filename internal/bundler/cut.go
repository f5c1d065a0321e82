package bundler

import (
	"slices"
	"strings"

	"github.com/zeebo/xxh3"

	"devserver/internal/disk"
)

const largeModule = 256 << 10

// reachFor is the least distance between two cuts; a chunk holds about twice as many modules.
// Small chunks leave less to compile after an edit, but each costs a request.
func reachFor(modules int) int {
	if modules < 5000 {
		return 100
	}
	return 250
}

// cut divides modules into chunks. A chunk ends with each module whose ID has the
// lowest hash within reach. That depends only on its neighbours, so an edit or a
// new file leaves the other chunks, and the browser's code for them, as they are.
func cut(modules []*Module) []*Chunk {
	var packages, sources []*Module
	var chunks []*Chunk
	slices.SortFunc(modules, func(a, b *Module) int { return strings.Compare(a.ID, b.ID) })
	for _, m := range modules {
		switch {
		case m.size() > largeModule:
			chunks = append(chunks, newChunk([]*Module{m}))
		case disk.InPackage(m.Key.File):
			packages = append(packages, m)
		default:
			sources = append(sources, m)
		}
	}
	for _, group := range [][]*Module{packages, sources} {
		hashes := make([]uint64, len(group))
		for i, m := range group {
			hashes[i] = xxh3.HashString(m.ID)
		}
		start, reach := 0, reachFor(len(group))
		for i, hash := range hashes {
			isInside := reach <= i && i+reach < len(group)
			if i == len(group)-1 || isInside && !slices.ContainsFunc(hashes[i-reach:i+reach+1], func(other uint64) bool { return other < hash }) {
				chunks = append(chunks, newChunk(slices.Clone(group[start:i+1])))
				start = i + 1
			}
		}
	}
	return chunks
}

func (m *Module) size() int { return len(m.Record.Code) + len(m.Source.CSS) }

// largestPatch is about half of a chunk, in bytes. Past it, the browser does better to take whole chunks again.
const largestPatch = 128 << 10

// patch returns the chunks of an earlier cut as they are, and the modules that they lack or hold an older
// version of. Those go last, so their records win, and the browser compiles no more than what was edited.
// It fails if a chunk holds a module that is not wanted, which a tab would take for current.
func patch(earlier []*Chunk, modules []*Module) (kept []*Chunk, newer []*Module, ok bool) {
	if earlier == nil {
		return nil, nil, false
	}
	lacking := make(map[string]*Module, len(modules))
	for _, m := range modules {
		lacking[m.ID] = m
	}
	for _, chunk := range earlier {
		current := 0
		for _, old := range chunk.modules {
			switch m := lacking[old.ID]; {
			case m == nil:
				return nil, nil, false
			case m.Version == old.Version:
				delete(lacking, m.ID)
				current++
			}
		}
		if current > 0 {
			kept = append(kept, chunk)
		}
	}
	size := 0
	for _, m := range lacking {
		if newer = append(newer, m); m.size() <= largeModule {
			size += m.size()
		}
	}
	return kept, newer, len(kept) > 0 && size <= largestPatch
}

// chunksOf returns the chunks that bring modules to a tab that asked for root.
func (g *Graph) chunksOf(root *node, modules []*Module) []*Chunk {
	kept, newer, ok := patch(root.cut, modules)
	if !ok {
		root.cut = cut(modules)
		kept, newer = slices.Clip(root.cut), nil
	}
	g.chunks.noteLoad(modules, newer)
	return append(kept, cut(newer)...)
}
