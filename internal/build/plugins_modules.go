package build

import (
	"cmp"
	"maps"
	"path/filepath"
	"slices"
	"strings"
)

type edge struct {
	to     *module
	isLazy bool
}

// noteLink keeps what plugins may ask about a link.
func (h *hosting) noteLink(meta metafile) {
	if h == nil {
		return
	}
	for name, input := range meta.Inputs {
		importer := h.named(name)
		if importer == nil || importer.isOurs() {
			continue
		}
		h.imports[importer] = nil
		for _, imp := range input.Imports {
			if m := h.named(imp.Path); m != nil {
				h.imports[importer] = append(h.imports[importer], edge{cmp.Or(m.standsFor.Load(), m), imp.isLazy()})
			}
		}
	}
	for name, output := range meta.Outputs {
		h.exports[h.drafts[filepath.Base(name)]] = output.Exports
	}
}

// moduleInfo is Rollup's.
type moduleInfo struct {
	ID                     string   `json:"id"`
	Code                   *string  `json:"code,omitempty"`
	IsEntry                bool     `json:"isEntry"`
	ImportedIDs            jsonList `json:"importedIds"`
	DynamicallyImportedIDs jsonList `json:"dynamicallyImportedIds"`
	Importers              jsonList `json:"importers"`
	DynamicImporters       jsonList `json:"dynamicImporters"`
}

// pluginID is the name by which plugins know a module. That of a page is its file.
func (h *hosting) pluginID(m *module) string {
	if m.isOurs() {
		return "\x00" + m.id
	} else if m.source != nil && m.source.Page != nil {
		return filepath.ToSlash(m.key.File)
	}
	return m.key.PluginID()
}

func (h *hosting) moduleInfos() []*moduleInfo {
	infos := map[*module]*moduleInfo{}
	for _, value := range h.modules.Range {
		if m := value.(*module); m.source != nil {
			if infos[m] = (&moduleInfo{ID: h.pluginID(m)}); h.config.Plugins.Has("moduleParsed") {
				infos[m].Code = &m.source.Script.Text
			}
		}
	}
	for _, in := range h.inputs {
		if infos[in.module].IsEntry = true; in.page != nil {
			for _, m := range in.scripts {
				h.imports[in.module] = append(h.imports[in.module], edge{to: m})
			}
		}
	}
	sorted := make([]*moduleInfo, 0, len(infos))
	for _, m := range slices.SortedFunc(maps.Keys(infos), func(a, b *module) int { return strings.Compare(a.id, b.id) }) {
		from := infos[m]
		sorted = append(sorted, from)
		for _, e := range h.imports[m] {
			if to := infos[e.to]; to != nil && e.isLazy {
				from.DynamicallyImportedIDs, to.DynamicImporters = append(from.DynamicallyImportedIDs, to.ID), append(to.DynamicImporters, from.ID)
			} else if to != nil {
				from.ImportedIDs, to.Importers = append(from.ImportedIDs, to.ID), append(to.Importers, from.ID)
			}
		}
	}
	return sorted
}
