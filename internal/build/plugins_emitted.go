package build

import (
	"cmp"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"devserver/internal/compiler"
)

// emittedChunk is a script that a plugin asked for. Like a worker, it is linked apart from the pages.
type emittedChunk struct {
	ID, Name, FileName, Plugin string
	draft                      *draft
}

// linkEmitted goes on until the chunks' own modules emit no more.
func (h *hosting) linkEmitted() {
	for {
		var all map[string]*emittedChunk
		if !h.step("emittedChunks", nil, &all) || len(all) == len(h.chunks) {
			return
		}
		for _, reference := range slices.Sorted(maps.Keys(all)) {
			if chunk := all[reference]; h.chunks[reference] == nil {
				h.chunks[reference], chunk.draft = chunk, h.later(h.loader.KeyOfPluginID(chunk.ID), anyRole)
				if chunk.draft.path = chunk.FileName; chunk.Name != "" {
					chunk.draft.name = stem(chunk.Name)
				}
			}
		}
		h.linkPending()
		for _, chunk := range h.chunks {
			if d := chunk.draft; d.path != "" && path.Dir(d.path) != path.Dir(h.inAssetsDir(d.token)) && strings.Contains(d.text, "./"+tokenStart) {
				h.fail(fmt.Errorf("[plugin %s] The chunk %s imports others, so its fileName must lie in build.assetsDir", chunk.Plugin, d.path), inPlugins)
			}
		}
	}
}

// emittedDrafts are part of the output even if nothing names them.
func (h *hosting) emittedDrafts() (drafts []*draft) {
	if h != nil {
		for _, reference := range slices.Sorted(maps.Keys(h.chunks)) {
			drafts = append(drafts, h.chunks[reference].draft)
		}
	}
	return drafts
}

// fileName is a draft's path, or what stands for that until it is named.
func (h *hosting) fileName(d *draft) string { return cmp.Or(d.path, h.inAssetsDir(d.token)) }

func (h *hosting) chunkNames() map[string]string {
	names := map[string]string{}
	for reference, chunk := range h.chunks {
		names[reference] = h.fileName(chunk.draft)
	}
	return names
}

// The two ways in which a plugin's code names an emitted file: as an expression, and within a string.
const (
	fileURLMark  = "import.meta.ROLLUP_FILE_URL_"
	assetURLMark = "__VITE_ASSET__"
)

// fillFileURLs puts in the URLs of emitted files.
func (h *hosting) fillFileURLs(d *draft, fileNames map[string]string) {
	if !strings.Contains(d.text, fileURLMark) && !strings.Contains(d.text, assetURLMark) {
		return
	}
	var edits []edit
	for reference, name := range fileNames {
		own := "import.meta.url"
		if d.role == classicRole {
			own = "self.location.href"
		}
		fromDraft := "./" + strings.Repeat("../", strings.Count(h.fileName(d), "/")) + escaped(name)
		expression := "new URL(" + compiler.Quote(fromDraft) + "," + own + ").href"
		for _, e := range occurrences(d.text, fileURLMark+reference) {
			edits = append(edits, edit{e.start, e.end, expression})
		}
		for _, e := range occurrences(d.text, assetURLMark+reference+"__") {
			switch {
			case d.kind == Style:
				e.text = h.fromAssetsDir(baseMark + escaped(name))
			case h.isRelative() && e.start > 0 && d.text[e.start-1] == '"' && strings.HasPrefix(d.text[e.end:], `"`):
				e = edit{e.start - 1, e.end + 1, " " + expression + " "}
			default:
				e.text = h.config.BuildBase + escaped(name)
			}
			edits = append(edits, e)
		}
	}
	slices.SortFunc(edits, func(a, b edit) int { return a.start - b.start })
	if d.sourceMap != nil {
		shift(d.sourceMap, d.text, edits)
	}
	d.text = string(apply(d.text, edits))
}
