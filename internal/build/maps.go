package build

import (
	"cmp"
	"encoding/json"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"devserver/internal/disk"
	"devserver/internal/sourcemap"
)

// originalMap leads esbuild's map on through the loader's rewrites, to what the user wrote.
func (b *builder) originalMap(data []byte) *sourcemap.Map {
	if len(data) == 0 {
		return nil
	}
	var raw struct {
		Mappings                       string
		Sources, SourcesContent, Names []string
	}
	err := json.Unmarshal(data, &raw)
	var linked *sourcemap.Map
	if err == nil {
		linked, err = sourcemap.Decode(raw.Mappings, make([]sourcemap.Source, len(raw.Sources)), raw.Names)
	}
	if err != nil {
		b.fail(fmt.Errorf("its source map cannot be read: %w", err), "esbuild")
		return nil
	}
	bySource := make([][]sourcemap.Segment, len(raw.Sources))
	for _, s := range linked.Segments {
		bySource[s.Source] = append(bySource[s.Source], s)
	}
	result, names, root := &sourcemap.Map{}, map[string]int32{}, b.rootFromMaps()
	for i, name := range raw.Sources {
		var source sourcemap.Source
		if i < len(raw.SourcesContent) {
			source.Content = raw.SourcesContent[i]
		}
		part := &sourcemap.Map{Segments: bySource[i], Names: raw.Names}
		if m := b.named(name); m != nil {
			if name = m.id; m.source.Rewrites != nil {
				part, source.Content = m.source.MapToOriginal(withOwnNames(part)), m.source.Original()
			}
			if strings.Contains(source.Content, tokenStart) || strings.Contains(source.Content, `"`+namespace+":") {
				source.Content = "" // it holds the linker's names
			}
		}
		source.Path = path.Join(root, name)
		for _, s := range part.Segments {
			if s.Source = int32(i); s.Name >= 0 {
				text := part.Names[s.Name]
				if _, ok := names[text]; !ok {
					names[text], result.Names = int32(len(result.Names)), append(result.Names, text)
				}
				s.Name = names[text]
			}
			result.Segments = append(result.Segments, s)
		}
		result.Sources = append(result.Sources, source)
	}
	slices.SortStableFunc(result.Segments, func(a, b sourcemap.Segment) int { return int(cmp.Or(a.Line-b.Line, a.Column-b.Column)) })
	return result
}

// withOwnNames drops the names of other sources, which composing would copy for each one.
func withOwnNames(part *sourcemap.Map) *sourcemap.Map {
	own := &sourcemap.Map{Segments: part.Segments}
	for i, s := range own.Segments {
		if s.Name >= 0 {
			own.Segments[i].Name, own.Names = int32(len(own.Names)), append(own.Names, part.Names[s.Name])
		}
	}
	return own
}

// rootFromMaps is the way from a source map to the root. From a folder far
// from the project, the true way would tell where the project lies.
func (b *builder) rootFromMaps() string {
	out := b.config.Build.OutDir
	if !disk.Within(b.config.Root, out) {
		out = filepath.Join(b.config.Root, "dist")
	}
	return disk.Shown(filepath.Join(out, b.config.Build.AssetsDir), b.config.Root)
}
