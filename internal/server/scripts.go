package server

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strings"

	"github.com/go-chi/chi/v5"

	"devserver/internal/bundler"
	"devserver/internal/compiler"
	"devserver/internal/hmr"
	"devserver/internal/load"
	"devserver/internal/resolve"
)

// cacheForGood is for a response whose URL holds a hash of its content.
func cacheForGood(w http.ResponseWriter, kind string) {
	w.Header().Set("Content-Type", kind)
	w.Header().Set("Cache-Control", "max-age=31536000, immutable")
}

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

// serveEntry writes the script that stands in for one of a page's module
// scripts. Its imports are static, so it runs when the original would have.
func (s *Server) serveEntry(w http.ResponseWriter, r *http.Request) {
	client, ok := s.clientURL(w)
	if !ok {
		return
	}
	w.Header().Set("Content-Type", javaScript)
	script := "import { run } from " + compiler.Quote(client) + ";\n"
	if id := r.URL.Query().Get("id"); id != "" {
		var chunks []string
		for i, name := range strings.FieldsFunc(r.URL.Query().Get("chunks"), func(r rune) bool { return r == '.' }) {
			if s.graph.Chunk(name) == nil {
				http.NotFound(w, r)
				return
			}
			chunks = append(chunks, fmt.Sprint("chunk", i))
			script += "import " + chunks[i] + " from " + compiler.Quote(s.chunkURL(name)) + ";\n"
		}
		script += "await run(" + compiler.Quote(id) + ", [" + strings.Join(chunks, ", ") + "]);\n"
	}
	_, _ = io.WriteString(w, script)
}

// serveFacade answers the browser's own loader when it asks for a source file,
// as from the console. It gets the one instance that the rest of the app uses.
func (s *Server) serveFacade(w http.ResponseWriter, file string) {
	s.serveFacadeOf(w, load.Key{File: file})
}

func (s *Server) serveFacadeOf(w http.ResponseWriter, key load.Key) {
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

const maxRequest = 8 << 20

func readJSON(w http.ResponseWriter, r *http.Request, into any) bool {
	err := json.NewDecoder(http.MaxBytesReader(w, r.Body, maxRequest)).Decode(into)
	if err != nil {
		http.Error(w, "The request is not the JSON that was expected.", http.StatusBadRequest)
	}
	return err == nil
}

// serveLoad tells a tab which chunks it needs for an import(). It is plain
// HTTP, so that an app still works where its socket cannot get through.
func (s *Server) serveLoad(w http.ResponseWriter, r *http.Request) {
	var request hmr.Load
	if !readJSON(w, r, &request) {
		return
	}
	bundle, ok := s.graph.Lazy(request.ID, request.Have)
	if !ok {
		if key, found := s.moduleAt(request.ID); found {
			bundle, ok = s.graph.Open(key, request.Have), true
		}
	}
	if !ok {
		http.NotFound(w, r)
		return
	}
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(hmr.Loaded{ID: bundle.Root.ID, Chunks: chunkNames(bundle), Blocked: bundle.Blocked})
}

// moduleAt finds the module for a URL that was computed in the browser.
func (s *Server) moduleAt(id string) (load.Key, bool) {
	path, query := resolve.SplitQuery(id)
	for _, ext := range append([]string{""}, s.config.Resolve.Extensions...) {
		if file, ok := s.locate(s.config.Root, path+ext); ok {
			return load.Key{File: file, Query: query}, true
		}
	}
	return load.Key{}, false
}
