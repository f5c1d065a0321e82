package build

import (
	"fmt"
	"slices"
	"strings"

	"devserver/internal/sourcemap"
)

// hosting runs the plugins' hooks between the stages of a build. helper/plugins/build.ts
// is the other end. Without plugins it is nil, and the stages call methods that do nothing.
type hosting struct {
	*builder
	inputs []*input
	// imports holds the edges of every link, and exports the names of each draft.
	imports map[*module][]edge
	exports map[*draft][]string
	// chunks are the emitted ones, by reference.
	chunks map[string]*emittedChunk
	// offered are the files that plugins have been given, and deleted those that they took out.
	offered map[string]bool
	deleted []string
}

const inPlugins = "the plugins"

// unsupportedHooks would change the output.
var unsupportedHooks = []string{"resolveDynamicImport", "renderDynamicImport", "resolveFileUrl", "resolveImportMeta", "buildApp"}

// startPlugins reports whether the build can go on.
func (b *builder) startPlugins() bool {
	plugins, settings := b.config.Plugins, &b.config.Build
	if plugins == nil {
		return true
	}
	b.hosting = &hosting{builder: b, imports: map[*module][]edge{}, exports: map[*draft][]string{}, chunks: map[string]*emittedChunk{}, offered: map[string]bool{}}
	err := plugins.StartBuild(map[string]any{"dir": settings.OutDir, "assetsDir": settings.AssetsDir, "sourcemap": settings.SourceMap.Setting(), "isCheck": settings.IsCheck})
	if err != nil {
		b.fail(err, inPlugins)
		return false
	}
	for _, name := range unsupportedHooks {
		for _, hook := range plugins.Hooks(name) {
			b.warn(fmt.Sprintf("[plugin %s] Its %s hook is not supported, so the output may differ from Vite's", hook.Plugin, name))
		}
	}
	return true
}

// step reports whether a call to the helper succeeded. After any error it makes none.
func (h *hosting) step(method string, params, result any) bool {
	if h.diagnostics != nil || h.ctx.Err() != nil {
		return false
	}
	err := h.config.Plugins.Step(method, params, result)
	if err != nil {
		h.fail(err, inPlugins)
	}
	return err == nil
}

// finish tells the plugins of a failure, and adds the files that they watch to the inputs.
func (h *hosting) finish(result *Result) {
	if h == nil || h.ctx.Err() != nil {
		return
	}
	// Neither error matters beside that of the build.
	if h.diagnostics != nil {
		_ = h.config.Plugins.Step("failBuild", h.diagnostics.Error(), nil)
	}
	var watched []string
	_ = h.config.Plugins.Step("watchedByBuild", nil, &watched)
	result.Inputs = append(result.Inputs, watched...)
}

// endModules links the emitted chunks, and runs the hooks from moduleParsed to renderStart.
func (h *hosting) endModules(inputs []*input) {
	if h == nil {
		return
	}
	h.inputs = inputs
	if h.linkEmitted(); h.diagnostics != nil || h.ctx.Err() != nil {
		return
	}
	modules := []*moduleInfo{}
	if h.config.Plugins.Has("moduleParsed", "buildEnd", "renderStart", "renderChunk", "generateBundle", "writeBundle") {
		modules = h.moduleInfos()
	}
	var fileNames map[string]string
	if h.step("endModules", map[string]any{"modules": modules, "chunks": h.chunkNames()}, &fileNames) {
		for _, d := range h.drafts {
			h.fillFileURLs(d, fileNames)
		}
	}
}

// chunkStep is one change to a chunk. Either it has mappings, or all code moved down by LinesAbove.
type chunkStep struct {
	Code, Plugin, Mappings string
	Names                  []string
	LinesAbove             *int32
}

// renderChunks lets plugins change the scripts before they are named. It returns the drafts that are then in use.
func (h *hosting) renderChunks(drafts []*draft) []*draft {
	if h == nil || !h.config.Plugins.Has("renderChunk", "augmentChunkHash", "banner", "footer", "intro", "outro") {
		return drafts
	}
	scripts := slices.DeleteFunc(slices.Clone(drafts), func(d *draft) bool { return d.kind != Script })
	files := make([]outputFile, len(scripts))
	for i, d := range scripts {
		files[i] = outputFile{Text: &d.text, Chunk: h.describe(d)}
	}
	var results []struct {
		Steps []chunkStep
		Salt  string
	}
	if !h.step("renderChunks", files, &results) {
		return drafts
	}
	for i, d := range scripts {
		for _, step := range results[i].Steps {
			if d.text = step.Code; d.sourceMap != nil {
				d.sourceMap = h.chain(d.sourceMap, step)
			}
		}
		if d.salt = results[i].Salt; !strings.HasSuffix(d.text, "\n") {
			d.text += "\n" // more may follow, which a last comment must not take in
		}
	}
	return h.usedDrafts(h.inputs)
}

func (h *hosting) chain(before *sourcemap.Map, step chunkStep) *sourcemap.Map {
	if step.LinesAbove != nil {
		for i := range before.Segments {
			before.Segments[i].Line += *step.LinesAbove
		}
		return before
	}
	own, err := sourcemap.Decode(step.Mappings, make([]sourcemap.Source, 1), step.Names)
	if err != nil || step.Mappings == "" {
		h.warn(fmt.Sprintf("[plugin %s] Its renderChunk hook gave no usable source map, so the maps of the chunks that it changed are empty", step.Plugin))
		return &sourcemap.Map{Sources: before.Sources}
	}
	return sourcemap.Compose(own, before)
}
