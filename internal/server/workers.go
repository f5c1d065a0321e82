package server

import (
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"devserver/internal/bundler"
	"devserver/internal/compiler"
	"devserver/internal/load"
)

// serveWorker answers at a URL that the graph has handed out for a worker's
// script. It is the file's own path, so relative URLs in the worker hold.
func (s *Server) serveWorker(w http.ResponseWriter, r *http.Request, urlPath string) bool {
	rest, ok := strings.CutPrefix("?"+r.URL.RawQuery, load.WorkerQuery)
	workerType, _, _ := strings.Cut(rest, "&")
	if !ok || workerType == load.AnyWorker && !strings.HasSuffix(r.Header.Get("Sec-Fetch-Dest"), "worker") {
		return false
	}
	bundle, ok := s.graph.Worker(urlPath + load.WorkerQuery + workerType)
	if !ok {
		return false
	}
	root := bundle.Root
	hasImports := slices.ContainsFunc(root.Record.Imports, func(imp compiler.Import) bool { return imp.Kind == compiler.Static })
	script := ""
	switch {
	case bundle.Blocked:
		script = throwing("The worker " + root.Name() + " has errors. It starts once they are fixed.")
	case workerType == load.ClassicWorker && hasImports:
		script = throwing("The worker " + root.Name() + " has imports, so it must be started with { type: 'module' }.")
	case workerType == load.ClassicWorker, workerType == load.AnyWorker && len(root.Record.Imports) == 0:
		script = s.classicWorker(root)
	default:
		client, ok := s.clientURL(w)
		if !ok {
			return true
		}
		script = s.moduleWorker(client, bundle)
	}
	writeText(w, r, "text/javascript", script)
	return true
}

func throwing(message string) string { return "throw new Error(" + compiler.Quote(message) + ");\n" }

// moduleWorker imports statically, so that the worker's listeners are in place before its first message.
func (s *Server) moduleWorker(client string, bundle bundler.Bundle) string {
	script := "import { run } from " + compiler.Quote(client) + ";\n"
	chunks := make([]string, len(bundle.Chunks))
	for i, chunk := range bundle.Chunks {
		chunks[i] = fmt.Sprint("chunk", i)
		script += "import " + chunks[i] + " from " + compiler.Quote(s.chunkURL(chunk.Name)) + ";\n"
	}
	return script + "await run(" + compiler.Quote(bundle.Root.ID) + ", [" + strings.Join(chunks, ", ") + "]);\n"
}

// classicWorker is the file as a plain script, whose top-level names are
// globals that the scripts it imports can see.
func (s *Server) classicWorker(m *bundler.Module) string {
	env, _ := json.Marshal(s.config.Env) // it came from JSON
	define := map[string]string{"import.meta.env": string(env), "import.meta.url": "self.location.href", "import.meta.hot": "undefined"}
	maps.Copy(define, s.config.Define)
	loaders := map[compiler.Syntax]api.Loader{compiler.JS: api.LoaderJSX, compiler.TS: api.LoaderTS, compiler.TSX: api.LoaderTSX}
	options := api.TransformOptions{Loader: loaders[m.Source.Script.Syntax], Define: define, Sourcefile: s.graph.URL("/" + m.Name()), Sourcemap: api.SourceMapInline}
	result := api.Transform(m.Source.Script.Text, options)
	if len(result.Errors) > 0 {
		return throwing(m.Name() + ": " + result.Errors[0].Text)
	}
	return string(result.Code)
}
