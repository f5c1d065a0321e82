package build

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"devserver/internal/config"
	"devserver/internal/disk"
	"devserver/internal/load"
)

// input is a page, script or stylesheet that the config names.
type input struct {
	*module
	page *load.PageSource
	// draft is nil for a page without scripts.
	draft   *draft
	scripts []*module
}

func (b *builder) readInputs() (inputs []*input) {
	for _, given := range b.config.Build.Inputs {
		in := b.readInput(given)
		if in != nil && !slices.ContainsFunc(inputs, func(other *input) bool { return other.module == in.module }) {
			inputs = append(inputs, in)
		}
	}
	return inputs
}

func (b *builder) readInput(given config.Input) *input {
	shown := b.loader.Shown(given.File)
	if info, err := os.Stat(given.File); err != nil || info.IsDir() {
		b.addFolder(filepath.Dir(given.File))
		b.fail(errors.New("there is no such file to build; name the project's folder, or set build.rollupOptions.input"), shown)
		return nil
	}
	in := &input{}
	switch ext := strings.ToLower(filepath.Ext(given.File)); {
	case ext == ".html" || ext == ".htm":
		if !disk.Within(b.config.Root, given.File) {
			b.fail(errors.New("a page must lie inside the root"), shown)
			return nil
		}
		in.module = b.module(load.Key{File: given.File, Query: load.PageQuery})
		in.id = shown
		if b.load(in.module); in.source.Page == nil {
			return nil
		}
		in.page = in.source.Page
		for _, entry := range in.page.Entries {
			m := b.module(entry.Key)
			m.importers, in.scripts = append(m.importers, in.id), append(in.scripts, m)
		}
	case load.IsStyle(given.File):
		in.draft = b.later(load.Key{File: given.File, Query: load.SheetQuery}, sheetRole)
		in.module = in.draft.origin
	default:
		in.module = b.module(load.Key{File: given.File})
		in.scripts = []*module{in.module}
	}
	if in.scripts != nil {
		var text strings.Builder
		for _, m := range in.scripts {
			text.WriteString("import " + m.specifier() + "\n")
		}
		in.draft = b.newDraft(Script, "input/"+in.id, in.module)
		in.draft.entry = b.generated("input/"+in.id, text.String())
	}
	if in.draft != nil {
		in.draft.name, in.draft.isInput = stem(cmp.Or(given.Name, shown)), true
	}
	return in
}

// linkInputs links the scripts of all inputs together, so that they share chunks.
func (b *builder) linkInputs(inputs []*input) {
	var entries []*draft
	var first *module
	for _, in := range inputs {
		if in.scripts != nil {
			entries, first = append(entries, in.draft), cmp.Or(first, in.scripts[len(in.scripts)-1])
		}
	}
	if entries == nil {
		return
	}
	if l := b.linkScripts(entries, first, b.scriptOptions); l != nil {
		for _, d := range reach(entries, (*draft).imports) {
			d.inPage = true
		}
		b.linkStyles(l.divideStyles())
	}
}
