package load

import (
	"encoding/base64"
	"encoding/json"
	"net/url"
	"path/filepath"
	"strings"

	"devserver/internal/css"
	"devserver/internal/disk"
	"devserver/internal/sourcemap"
)

// styleMap returns the comment that maps each line of a flattened sheet to its
// source. The compilers' map, if there is one, leads on from the text of file.
func (l *Loader) styleMap(file string, flat css.Flat, compilersMap string) string {
	compiled := l.decodeStyleMap(file, compilersMap)
	result, indexes := &sourcemap.Map{}, map[string]int32{}
	for line, origin := range flat.Origins() {
		from := sourcemap.Source{Path: l.mapPath(origin.File.Path), Content: origin.File.Text}
		segment := sourcemap.Segment{Line: int32(line), SourceLine: int32(origin.Line), Name: -1}
		if compiled != nil && origin.File.Path == file {
			found, ok := compiled.Find(segment.SourceLine, int32(origin.Column))
			if !ok {
				continue
			}
			from, segment.SourceLine, segment.SourceColumn = compiled.Sources[found.Source], found.SourceLine, found.SourceColumn
		}
		if _, ok := indexes[from.Path]; !ok {
			indexes[from.Path], result.Sources = int32(len(result.Sources)), append(result.Sources, from)
		}
		segment.Source = indexes[from.Path]
		result.Segments = append(result.Segments, segment)
	}
	return "\n/*# sourceMappingURL=data:application/json;base64," + base64.StdEncoding.EncodeToString(result.JSON()) + " */"
}

// mapPath names a file in a source map.
func (l *Loader) mapPath(file string) string {
	if l.Output != nil {
		return l.Shown(file)
	}
	return l.URL(l.Path(file))
}

func (l *Loader) decodeStyleMap(file, text string) *sourcemap.Map {
	var raw struct {
		Mappings       string
		Sources, Names []string
	}
	if json.Unmarshal([]byte(text), &raw) != nil {
		return nil
	}
	sources := make([]sourcemap.Source, len(raw.Sources))
	for i, name := range raw.Sources {
		if address, err := url.Parse(name); err == nil && address.Scheme == "file" {
			if name = address.Path; filepath.VolumeName(strings.TrimPrefix(name, "/")) != "" {
				name = name[1:]
			}
		}
		if name = filepath.FromSlash(name); !filepath.IsAbs(name) {
			name = filepath.Join(filepath.Dir(file), name)
		}
		sources[i].Path = l.mapPath(name)
		sources[i].Content, _ = disk.ReadText(name) // a plugin's own rules have no file
	}
	decoded, _ := sourcemap.Decode(raw.Mappings, sources, raw.Names) // a bad map is no map
	return decoded
}
