package server

import (
	"encoding/json"
	"fmt"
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
	destination := r.Header.Get("Sec-Fetch-Dest")
	isWorklet := strings.HasSuffix(destination, "worklet") // which lacks globals that the client needs
	if !ok || workerType == load.AnyWorker && !isWorklet && !strings.HasSuffix(destination, "worker") {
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
	case workerType == load.ClassicWorker, (workerType == load.AnyWorker || isWorklet) && len(root.Record.Imports) == 0:
		script = s.plainWorker(root)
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

// plainWorker is the file on its own, without the client. The top-level names
// of a classic worker are globals that the scripts it imports can see.
func (s *Server) plainWorker(m *bundler.Module) string {
	env, _ := json.Marshal(s.config.Env) // it came from JSON
	define := map[string]string{"import.meta.env": string(env), "import.meta.url": "self.location.href", "import.meta.hot": "undefined"}
	banner := ""
	for name, code := range s.config.Define {
		if !strings.Contains(m.Source.Script.Text, name) {
			continue
		}
		// esbuild takes a literal or a name, so any other expression is given a name.
		if define[name] = code; api.Transform("", api.TransformOptions{Define: map[string]string{name: code}}).Errors != nil {
			define[name] = fmt.Sprint("__devserverDefine", len(banner))
			banner += "const " + define[name] + " = (" + code + ");"
		}
	}
	loaders := map[compiler.Syntax]api.Loader{compiler.JS: api.LoaderJSX, compiler.TS: api.LoaderTS, compiler.TSX: api.LoaderTSX}
	options := api.TransformOptions{
		Loader: loaders[m.Source.Script.Syntax], Define: define, Banner: banner,
		Sourcefile: s.graph.URL("/" + m.Name()), Sourcemap: api.SourceMapInline,
	}
	result := api.Transform(m.Source.Script.Text, options)
	if len(result.Errors) > 0 {
		return throwing(m.Name() + ": " + result.Errors[0].Text)
	}
	return string(result.Code)
}
