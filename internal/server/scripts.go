package server

import (
	"bufio"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"

	"github.com/go-chi/chi/v5"

	"devserver/internal/bundler"
	"devserver/internal/compiler"
	"devserver/internal/load"
)

func (s *Server) clientURL(w http.ResponseWriter) (string, bool) {
	script, err := s.client()
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return "", false
	}
	return s.own("client/" + script.Name), true
}

func (s *Server) serveClient(w http.ResponseWriter, r *http.Request) {
	script, err := s.client()
	if err != nil || chi.URLParam(r, "name") != script.Name {
		http.NotFound(w, r)
		return
	}
	cacheForGood(w, javaScript)
	_, _ = w.Write(script.Code)
}

func (s *Server) chunkURL(name string) string { return s.own("chunks/" + name + ".js") }

func (s *Server) serveChunk(w http.ResponseWriter, r *http.Request) {
	name, ext, _ := strings.Cut(chi.URLParam(r, "name"), ".")
	switch chunk := s.graph.Chunk(name); {
	case chunk != nil && ext == "js":
		cacheForGood(w, javaScript)
		out := bufio.NewWriterSize(w, 64<<10)
		chunk.Write(out, bundler.AsModule)
		_, _ = out.WriteString("//# sourceMappingURL=" + name + ".js.map\n")
		_ = out.Flush()
	case chunk != nil && ext == "js.map":
		w.Header().Set("Content-Type", "application/json")
		_, _ = w.Write(s.graph.SourceMap(chunk).JSON())
	default:
		http.NotFound(w, r)
	}
}

// serveEntry writes the script that stands in for one of a page's module scripts.
func (s *Server) serveEntry(w http.ResponseWriter, r *http.Request) {
	client, ok := s.clientURL(w)
	if !ok {
		return
	}
	w.Header().Set("Content-Type", javaScript)
	id, chunks := r.URL.Query().Get("id"), strings.FieldsFunc(r.URL.Query().Get("chunks"), func(r rune) bool { return r == '.' })
	if id != "" && slices.ContainsFunc(chunks, func(name string) bool { return s.graph.Chunk(name) == nil }) {
		http.NotFound(w, r)
		return
	}
	_, _ = io.WriteString(w, s.runScript(client, id, chunks))
}

// runScript runs a module from its chunks, or with no ID only loads the client. Its imports are static, so
// a page's script runs when the original would have, and a worker listens before its first message.
func (s *Server) runScript(client, id string, chunks []string) string {
	script := "import { run } from " + compiler.Quote(client) + ";\n"
	if id == "" {
		return script
	}
	bindings := make([]string, len(chunks))
	for i, name := range chunks {
		bindings[i] = fmt.Sprint("chunk", i)
		script += "import " + bindings[i] + " from " + compiler.Quote(s.chunkURL(name)) + ";\n"
	}
	return script + "await run(" + compiler.Quote(id) + ", [" + strings.Join(bindings, ", ") + "]);\n"
}

// serveFacade answers the browser's own loader when it asks for a source file,
// as from the console. It gets the one instance that the rest of the app uses.
func (s *Server) serveFacade(w http.ResponseWriter, key load.Key) {
	client, ok := s.clientURL(w)
	if !ok {
		return
	}
	id := s.graph.Open(key, nil).Root.ID
	script := "import { importPinned } from " + compiler.Quote(client) + ";\nconst module = await importPinned(" + compiler.Quote(id) + ");\n"
	s.graph.With(func(view bundler.View) {
		for i, name := range view.ExportNames(id) {
			script += fmt.Sprintf("const export%d = module[%s]; export { export%[1]d as %[2]s };\n", i, compiler.Quote(name))
		}
	})
	w.Header().Set("Content-Type", javaScript)
	_, _ = io.WriteString(w, script)
}
