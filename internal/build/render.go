package build

import (
	"encoding/base64"
	"path"
	"strings"

	"devserver/internal/config"
)

// render turns a named draft into its file, and its source map.
func (b *builder) render(d *draft) {
	var edits []edit
	tail := ""
	for _, ref := range d.links {
		if ref.preloads != nil {
			files := make([]string, len(ref.preloads))
			for i, other := range ref.preloads {
				files[i] = `"./` + path.Base(other.path) + `"`
			}
			edits = append(edits, edit{ref.call, ref.call + len("import("), preloaderName + "([" + strings.Join(files, ",") + "],"})
			tail = preloaderCode()
		}
		edits = append(edits, edit{ref.start, ref.end, path.Base(ref.to.path)})
	}
	file := &File{Path: d.path, Kind: d.kind, Modules: map[string]int{}, Static: pathsOf(d.static)}
	for m, size := range d.modules {
		if file.Lazy = append(file.Lazy, b.assetsIn(d.text, m)...); size > 0 {
			file.Modules[m.id] = size
		}
	}
	file.Lazy = without(sortedSet(append(file.Lazy, pathsOf(d.named())...)), file.Static)
	b.files[d.path] = file

	if d.sourceMap != nil {
		shift(d.sourceMap, d.text, edits)
		tail += b.writeMap(d, file)
	}
	file.Data = append(apply(d.text, edits), tail...)
}

func pathsOf(drafts []*draft) (paths []string) {
	for _, d := range drafts {
		paths = append(paths, d.path)
	}
	return paths
}

// writeMap returns the comment that leads from a file to its map.
func (b *builder) writeMap(d *draft, file *File) string {
	data, address := d.sourceMap.JSON(), path.Base(d.path)+".map"
	if b.config.Build.SourceMap == config.InlineSourceMap {
		address = "data:application/json;base64," + base64.StdEncoding.EncodeToString(data)
	} else {
		b.files[d.path+".map"] = &File{Path: d.path + ".map", Kind: SourceMap, Data: data}
	}
	switch {
	case b.config.Build.SourceMap == config.HiddenSourceMap:
		return ""
	case file.Kind == Style:
		return "/*# sourceMappingURL=" + address + " */\n"
	}
	return "//# sourceMappingURL=" + address + "\n"
}
