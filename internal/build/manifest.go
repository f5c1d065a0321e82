package build

import (
	"encoding/json"
	"path"
	"slices"
	"strings"

	"devserver/internal/load"
)

// manifestEntry is in the format of Vite's manifest, which backends read.
type manifestEntry struct {
	File           string   `json:"file"`
	Name           string   `json:"name,omitempty"`
	Src            string   `json:"src,omitempty"`
	IsEntry        bool     `json:"isEntry,omitempty"`
	IsDynamicEntry bool     `json:"isDynamicEntry,omitempty"`
	Imports        []string `json:"imports,omitempty"`
	DynamicImports []string `json:"dynamicImports,omitempty"`
	CSS            []string `json:"css,omitempty"`
	Assets         []string `json:"assets,omitempty"`
	Integrity      string   `json:"integrity,omitempty"`
}

func (d *draft) manifestKey() string {
	if d.origin == nil || d.kind == Script && !d.inPage {
		return "_" + path.Base(d.path)
	}
	return strings.TrimSuffix(d.origin.id, load.SheetQuery)
}

func manifestKeys(drafts []*draft) (keys []string) {
	for _, d := range drafts {
		keys = append(keys, d.manifestKey())
	}
	return keys
}

func (b *builder) writeManifest(inputs []*input, drafts []*draft) {
	entries := map[string]*manifestEntry{}
	for file, path := range b.assets {
		if copied := b.files[path]; copied != nil && copied.Kind == Asset {
			entries[b.loader.Shown(file)] = &manifestEntry{File: path, Src: b.loader.Shown(file)}
		}
	}
	for _, d := range drafts {
		if d.kind == Style && d.origin == nil {
			if !b.config.Build.CSSCodeSplit {
				entries["style.css"] = &manifestEntry{File: d.path, Src: "style.css", Integrity: b.integrity(d.path)}
			}
			continue
		}
		entry := &manifestEntry{
			File: d.path, Name: d.name, Imports: manifestKeys(d.static), DynamicImports: manifestKeys(d.lazy),
			CSS: pathsOf(d.styles), Integrity: b.integrity(d.path),
			IsEntry: slices.ContainsFunc(inputs, func(in *input) bool { return in.draft == d }),
		}
		if key := d.manifestKey(); key != "_"+path.Base(d.path) {
			entry.Src, entry.IsDynamicEntry = key, d.kind == Script && !entry.IsEntry
		}
		for _, user := range append([]*draft{d}, d.styles...) {
			for _, path := range b.files[user.path].Lazy {
				if file := b.files[path]; file != nil && file.Kind == Asset {
					entry.Assets = append(entry.Assets, path)
				}
			}
		}
		if known := entries[d.manifestKey()]; known == nil || !known.IsEntry {
			entry.Assets, entries[d.manifestKey()] = sortedSet(entry.Assets), entry
		}
	}
	data, _ := json.MarshalIndent(entries, "", "  ") // strings always encode
	b.files[b.config.Build.Manifest] = &File{Path: b.config.Build.Manifest, Kind: Manifest, Data: append(data, '\n')}
}
