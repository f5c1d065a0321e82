package build

import (
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"devserver/internal/compiler"
	"devserver/internal/config"
	"devserver/internal/disk"
	"devserver/internal/load"
)

// baseMark stands for the base in the URLs that the loader is given, since
// a relative base is spelled differently in scripts, styles and each page.
const baseMark = "/__devserver_base__/"

func escaped(path string) string { return (&url.URL{Path: path}).EscapedPath() }

func (b *builder) inAssetsDir(name string) string { return path.Join(b.config.Build.AssetsDir, name) }

func (b *builder) draftURL(d *draft) string { return baseMark + escaped(b.inAssetsDir(d.token)) }

func (b *builder) workerURL(file string, isClassic bool) (string, error) {
	if isClassic {
		return b.draftURL(b.later(load.Key{File: file}, classicRole)), nil
	}
	return b.draftURL(b.later(load.Key{File: file}, moduleRole)), nil
}

func (b *builder) assetURL(file string, mayInline bool) string {
	switch cfg := b.config; {
	case cfg.PublicDir != "" && disk.Within(cfg.PublicDir, file),
		filepath.Ext(file) == ".html" && slices.ContainsFunc(cfg.Build.Inputs, func(in config.Input) bool { return in.File == file }):
		return baseMark + escaped(b.noteAsset(file, b.loader.Path(file)[1:], nil))
	case load.IsStyle(file):
		return b.draftURL(b.later(load.Key{File: file, Query: load.SheetQuery}, sheetRole))
	case load.IsScript(file) && !disk.InPackage(file):
		return b.draftURL(b.later(load.Key{File: file}, anyRole))
	}
	data, err := os.ReadFile(file)
	if err == nil && mayInline && b.inlines(file, data) {
		var address string
		if address, err = load.DataURL(file); err == nil {
			return address
		}
	}
	if err != nil {
		b.fail(err, b.loader.Shown(file))
	}
	name := b.assetPath(file, data)
	return baseMark + escaped(b.noteAsset(file, name, &File{Path: name, Kind: Asset, Data: data}))
}

func (b *builder) noteAsset(file, path string, copied *File) string {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.assets[file] = path; copied != nil {
		b.files[path] = copied
	}
	return path
}

func (b *builder) inlines(file string, data []byte) bool {
	if filepath.Ext(file) == ".html" || load.IsScript(file) { // as a data URL it would have no origin
		return false
	}
	if decide := b.config.Build.InlineFunction; decide != nil {
		var answer *bool
		if err := decide.Call(&answer, filepath.ToSlash(file), string(data)); err != nil {
			b.fail(fmt.Errorf("build.assetsInlineLimit failed: %w", err), b.loader.Shown(file))
		} else if answer != nil {
			return *answer
		}
	}
	return len(data) < b.config.Build.InlineLimit
}

// assetsIn lists the copied and public files that a text names, of those that a module may.
func (b *builder) assetsIn(text string, m *module) (paths []string) {
	for _, file := range m.source.Assets {
		if asset, ok := b.assets[file]; ok && strings.Contains(text, escaped(path.Base(asset))) {
			paths = append(paths, asset)
		}
	}
	return paths
}

func (b *builder) isRelative() bool { return b.config.BuildBase == "./" }

// baseFrom is the base as a file of the output spells it.
func (b *builder) baseFrom(file string) string {
	if depth := strings.Count(file, "/"); b.isRelative() && depth > 0 {
		return strings.Repeat("../", depth)
	}
	return b.config.BuildBase
}

// fromAssetsDir spells the URLs in the text of a stylesheet.
func (b *builder) fromAssetsDir(text string) string {
	if dir := b.config.Build.AssetsDir; b.isRelative() && dir != "" {
		text = strings.ReplaceAll(text, baseMark+escaped(dir)+"/", "./")
	}
	return strings.ReplaceAll(text, baseMark, b.baseFrom(b.inAssetsDir("sheet")))
}

// urlExpression is the JavaScript for a text with URLs, which must work from any page.
func (b *builder) urlExpression(text string) string {
	if !b.isRelative() || !strings.Contains(text, baseMark) {
		return compiler.Quote(strings.ReplaceAll(text, baseMark, b.config.BuildBase))
	}
	parts := strings.Split(text, baseMark)
	for i, part := range parts {
		parts[i] = compiler.Quote(part)
	}
	base := "/* @__PURE__ */ new URL(" + compiler.Quote(b.baseFrom(b.inAssetsDir("script"))) + ", import.meta.url)"
	return "(" + strings.Join(parts, " + "+base+" + ") + ")"
}

// addPublicFiles lists the public folder. A built file wins over one of the same path.
func (b *builder) addPublicFiles() {
	var walk func(dir, prefix string, above []fs.FileInfo)
	walk = func(dir, prefix string, above []fs.FileInfo) {
		entries, err := os.ReadDir(dir)
		if err != nil {
			b.fail(err, b.loader.Shown(dir))
		}
		b.addFolder(dir)
		for _, entry := range entries {
			file, path := filepath.Join(dir, entry.Name()), prefix+entry.Name()
			switch info, err := os.Stat(file); {
			case err != nil:
				b.warn(b.loader.Shown(file) + " is left out, since it leads to no file")
			case info.Mode().IsRegular() && b.files[path] == nil:
				b.files[path] = &File{Path: path, Kind: Public, Source: file}
			case info.IsDir() && file != b.config.Build.OutDir && !slices.ContainsFunc(above, func(a fs.FileInfo) bool { return os.SameFile(a, info) }):
				walk(file, path+"/", append(above, info))
			}
		}
	}
	if info, err := os.Stat(b.config.PublicDir); err == nil && info.IsDir() && b.config.Build.CopyPublicDir {
		walk(b.config.PublicDir, "", []fs.FileInfo{info})
	}
}

// addLocales emits each language of each .i18n file that was imported.
func (b *builder) addLocales() {
	for _, locale := range b.loader.Locales() {
		path := locale.Path[1:]
		b.files[path] = &File{Path: path, Kind: Asset, Data: locale.JSON}
	}
}
