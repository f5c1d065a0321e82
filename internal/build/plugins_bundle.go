package build

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"path"
	"path/filepath"
	"slices"
)

// outputFile is a file as plugins are given it. helper/plugins/bundle.ts has the same shape.
type outputFile struct {
	FileName  string          `json:"fileName"`
	Text      *string         `json:"text,omitempty"`
	Data      []byte          `json:"data,omitempty"`
	Names     []string        `json:"names,omitempty"`
	Originals []string        `json:"originalFileNames,omitempty"`
	Chunk     *chunkFacts     `json:"chunk,omitempty"`
	Map       json.RawMessage `json:"map,omitempty"`
}

type chunkFacts struct {
	FileName       string         `json:"fileName"`
	Name           string         `json:"name"`
	Facade         string         `json:"facadeModuleId"`
	IsEntry        bool           `json:"isEntry"`
	IsDynamicEntry bool           `json:"isDynamicEntry"`
	Imports        jsonList       `json:"imports"`
	DynamicImports jsonList       `json:"dynamicImports"`
	Exports        jsonList       `json:"exports"`
	CSS            jsonList       `json:"css"`
	Assets         jsonList       `json:"assets"`
	Modules        map[string]int `json:"modules"`
}

// jsonList is an array in JSON even when it is nil.
type jsonList []string

func (l jsonList) MarshalJSON() ([]byte, error) { return json.Marshal(append([]string{}, l...)) }

func (h *hosting) describe(d *draft) *chunkFacts {
	names := func(drafts []*draft) (list jsonList) {
		for _, other := range drafts {
			list = append(list, h.fileName(other))
		}
		return list
	}
	facts := &chunkFacts{
		FileName: h.fileName(d), Name: d.name, Exports: h.exports[d], Modules: map[string]int{},
		Imports: names(d.static), DynamicImports: names(d.lazy), CSS: names(d.styles),
		IsEntry: slices.ContainsFunc(h.inputs, func(in *input) bool { return in.draft == d }) || slices.Contains(h.emittedDrafts(), d),
	}
	if d.origin != nil {
		facts.Facade, facts.IsDynamicEntry = h.pluginID(d.origin), !facts.IsEntry && d.role == ""
	}
	for m, size := range d.modules {
		if facts.Assets = append(facts.Assets, h.assetsIn(d.text, m)...); size > 0 || !m.isOurs() {
			facts.Modules[h.pluginID(m)] = size
		}
	}
	facts.Assets = sortedSet(facts.Assets)
	return facts
}

// newFiles lists the built files that the plugins have not been given.
func (h *hosting) newFiles(drafts []*draft) (files []outputFile) {
	draftAt, originals := map[string]*draft{}, map[string][]string{}
	for _, d := range drafts {
		draftAt[d.path] = d
	}
	for _, file := range slices.Sorted(maps.Keys(h.assets)) {
		originals[h.assets[file]] = append(originals[h.assets[file]], h.loader.Shown(file))
	}
	for _, name := range slices.Sorted(maps.Keys(h.files)) {
		file, out := h.files[name], outputFile{FileName: name, Originals: originals[name]}
		if h.offered[name] || file.Kind == Public {
			continue
		}
		if h.offered[name] = true; file.Kind == Asset {
			out.Data = file.Data
		} else {
			out.Text = new(string(file.Data))
		}
		for _, original := range out.Originals {
			out.Names = append(out.Names, path.Base(original))
		}
		if d := draftAt[name]; d != nil && d.kind == Style {
			out.Names = []string{d.name + ".css"}
		} else if d != nil {
			if out.Chunk = h.describe(d); d.sourceMap != nil {
				out.Map = d.sourceMap.JSON()
			}
		}
		files = append(files, out)
	}
	return files
}

var kindByExtension = map[string]Kind{".js": Script, ".mjs": Script, ".css": Style, ".map": SourceMap}

// generateBundle runs twice, as in Vite: for "post" plugins once there are pages, and for the others before.
func (h *hosting) generateBundle(drafts []*draft, hasPages bool) {
	if h == nil {
		return
	}
	var files []outputFile
	if h.config.Plugins.Has("generateBundle", "writeBundle", "transformIndexHtml") {
		files = h.newFiles(drafts)
	}
	var changes struct {
		Written map[string][]byte
		Deleted []string
	}
	if !h.step("generateBundle", map[string]any{"files": files, "chunks": h.chunkNames(), "hasPages": hasPages}, &changes) {
		return
	}
	h.deleted = append(h.deleted, changes.Deleted...)
	for given, data := range changes.Written {
		name := path.Clean(filepath.ToSlash(given))
		file := h.files[name]
		switch {
		case !filepath.IsLocal(name) || name == ".":
			h.fail(fmt.Errorf("generateBundle added %q, which is not a path inside the output folder", given), inPlugins)
			continue
		case file == nil || file.Kind == Public:
			kind, isKnown := kindByExtension[path.Ext(name)]
			if !isKnown {
				kind = Asset
			}
			file = &File{Path: name, Kind: kind}
		case hasPages && h.config.Build.Integrity && (file.Kind == Script || file.Kind == Style):
			h.fail(fmt.Errorf(`a "post" generateBundle hook changed %s after the pages got its hash; turn devserver.integrity off`, name), inPlugins)
		}
		file.Data, h.files[name], h.offered[name] = data, file, true
		h.deleted = without(h.deleted, []string{name})
	}
	if hasPages {
		h.removeDeleted()
	}
}

// removeDeleted comes last, since the pages and the manifest are made from the files.
func (h *hosting) removeDeleted() {
	gone := map[string]*File{}
	for _, name := range h.deleted {
		gone[name] = h.files[name]
		delete(h.files, name)
	}
	for _, file := range slices.Collect(maps.Values(h.files)) {
		isGone := func(name string) bool {
			other := gone[name]
			switch {
			case other == nil:
				return false
			case !bytes.Contains(file.Data, []byte(path.Base(name))):
			case other.Kind == Style: // a plugin has moved its rules, but an import() or a page still waits for it
				h.files[name] = &File{Path: name, Kind: Style}
				return false
			default:
				h.warn(fmt.Sprintf("a plugin's generateBundle deleted %s, which %s still names", name, file.Path))
			}
			return true
		}
		file.Static, file.Lazy = slices.DeleteFunc(file.Static, isGone), slices.DeleteFunc(file.Lazy, isGone)
	}
}

func (h *hosting) hasDeleted(name string) bool {
	return h != nil && h.files[name] == nil && slices.Contains(h.deleted, name)
}
