package bundler

import (
	"encoding/json"
	"io"
	"strconv"
	"strings"

	"github.com/zeebo/xxh3"

	"devserver/internal/compiler"
	"devserver/internal/load"
	"devserver/internal/resolve"
	"devserver/internal/sourcemap"
)

// Chunk is some module records that travel together. Its name is a hash of
// what it holds, so the browser may cache it for good.
type Chunk struct {
	Name    string
	modules []*Module
}

// chunkFormat goes into every name. Change it when the text of a chunk changes
// for the same records, or browsers will use what they cached.
const chunkFormat = "3"

func newChunk(modules []*Module) *Chunk {
	hash := xxh3.New()
	_, _ = hash.WriteString(chunkFormat)
	for _, m := range modules {
		_, _ = hash.WriteString(m.ID)
		_, _ = hash.WriteString(m.Version)
	}
	return &Chunk{Name: strconv.FormatUint(hash.Sum64(), 36), modules: modules}
}

// The first line of a chunk, for each way that it can be run. The rest is the
// same, so one source map fits both.
const (
	AsModule = "export default\n"
	AsEval   = "\"use strict\";\n"
)

// A chunk's parameters are in scope in each of its records, where a plainer
// name would hide the page's global of that name.
const (
	defineScript = "__devserverScript"
	defineStyle  = "__devserverStyle"
	chunkOpening = "(function(" + defineScript + "," + defineStyle + "){\n"
)

// Write writes the chunk: a function that hands each record to the client.
func (c *Chunk) Write(w io.StringWriter, firstLine string) {
	write := func(text string) { _, _ = w.WriteString(text) } // a failed write is a tab that left
	write(firstLine + chunkOpening)
	for _, m := range c.modules {
		head, code, tail := recordText(m)
		write(head)
		write(code)
		write(tail)
	}
	write("})\n")
}

// Flags of a script record, above the two bits of its compiler.Format.
const (
	FlagAsync       = 4
	FlagNodeInterop = 8
	FlagUsesMeta    = 16
)

func flags(r *compiler.Record) int {
	bits := int(r.Format)
	if r.Async {
		bits |= FlagAsync
	}
	if r.NodeInterop {
		bits |= FlagNodeInterop
	}
	if r.UsesMeta {
		bits |= FlagUsesMeta
	}
	return bits
}

// Links is the part of a script record that most modules do without.
type Links struct {
	// Path is given when it differs from the ID.
	Path string `json:"path,omitempty"`
	// Requires, Imports and Accepts map specifiers to IDs, or to "" when they
	// did not resolve: for require(), import() and import.meta.hot.accept().
	Requires map[string]string `json:"requires,omitempty"`
	Imports  map[string]string `json:"imports,omitempty"`
	Accepts  map[string]string `json:"accepts,omitempty"`
	// Reexports holds [name, index of a dependency, name there].
	Reexports [][3]any `json:"reexports,omitempty"`
	Stars     []int    `json:"stars,omitempty"`
}

func recordText(m *Module) (head, code, tail string) {
	identity := compiler.Quote(m.ID) + `,"` + m.Version + `",`
	switch m.Source.Kind {
	case load.Style:
		return defineStyle + "(" + identity, compiler.Quote(m.Source.CSS), "," + strconv.FormatBool(m.canJoin) + ");\n"
	case load.Sheet:
		return defineStyle + "(" + identity, "null", ");\n"
	}
	var b strings.Builder
	b.WriteString(defineScript + "(" + identity + strconv.Itoa(flags(m.Record)) + ",[")
	for i, imp := range m.Record.Imports {
		if imp.Kind == compiler.Static {
			b.WriteString(compiler.Quote(m.Deps[i]))
			b.WriteByte(',')
		}
	}
	b.WriteString("],")
	if links, ok := linksOf(m); ok {
		data, _ := json.Marshal(links) // strings and numbers always encode
		return b.String(), m.Record.Code, "," + string(data) + ");\n"
	}
	return b.String(), m.Record.Code, ");\n"
}

func linksOf(m *Module) (links Links, needed bool) {
	add := func(table *map[string]string, i int) {
		if *table == nil {
			*table = map[string]string{}
		}
		(*table)[m.Record.Imports[i].Specifier], needed = m.Deps[i], true
	}
	for i, imp := range m.Record.Imports {
		switch {
		case imp.Kind == compiler.Require:
			add(&links.Requires, i)
		case imp.Kind == compiler.Dynamic:
			add(&links.Imports, i)
		case m.Record.UsesMeta:
			add(&links.Accepts, i)
		}
	}
	for _, r := range m.Record.Reexports {
		links.Reexports = append(links.Reexports, [3]any{r.Name, r.Import, r.From})
	}
	if m.Path != m.ID {
		links.Path = m.Path
	}
	links.Stars = m.Record.Stars
	return links, needed || links.Path != "" || len(links.Reexports)+len(links.Stars) > 0
}

// SourceMap maps a chunk back to its files, as they were when it was made. It leaves out
// what a patch replaces, since DevTools would show either text under the file's name.
func (g *Graph) SourceMap(c *Chunk) *sourcemap.Map {
	joined := &sourcemap.Map{}
	line := strings.Count(AsModule+chunkOpening, "\n")
	for _, m := range c.modules {
		if m.Source.Kind == load.Script && m.Key.File != "" && !g.chunks.isOverridden(c, m) {
			if part, err := g.compiler.SourceMap(m.Source.Script); err == nil {
				part = m.Source.MapToOriginal(part)
				path, query := resolve.SplitQuery(m.Path)
				part.Sources[0].Path = g.loader.URL(path) + query
				joined.Append(part, line)
			}
		}
		head, code, tail := recordText(m)
		line += lineBreaks(head) + lineBreaks(code) + lineBreaks(tail)
	}
	return joined
}

// lineBreaks counts as JavaScript does, for which two more characters end a line, even in a string.
func lineBreaks(code string) int {
	return strings.Count(code, "\n") + strings.Count(code, "\u2028") + strings.Count(code, "\u2029")
}
