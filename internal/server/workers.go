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
	// A script on its own gets the helpers for lowered syntax written into it.
	imports := slices.DeleteFunc(slices.Clone(root.Record.Imports), func(imp compiler.Import) bool { return imp.Specifier == compiler.HelpersSpecifier })
	hasImports := slices.ContainsFunc(imports, func(imp compiler.Import) bool { return imp.Kind == compiler.Static })
	script := ""
	switch {
	case bundle.Blocked:
		script = throwing("The worker " + root.Name() + " has errors. It starts once they are fixed.")
	case workerType == load.ClassicWorker && hasImports:
		script = throwing("The worker " + root.Name() + " has imports, so it must be started with { type: 'module' }.")
	case workerType == load.ClassicWorker, (workerType == load.AnyWorker || isWorklet) && len(imports) == 0:
		script = s.plainWorker(root)
	default:
		client, ok := s.clientURL(w)
		if !ok {
			return true
		}
		script = s.runScript(client, root.ID, chunkNames(bundle))
	}
	writeText(w, r, "text/javascript", script)
	return true
}

func throwing(message string) string { return "throw new Error(" + compiler.Quote(message) + ");\n" }

// plainWorker is the file on its own, without the client. The top-level names
// of a classic worker are globals that the scripts it imports can see.
func (s *Server) plainWorker(m *bundler.Module) string {
	text, options := m.Source.Script.ForEsbuild()
	env, _ := json.Marshal(s.config.Env) // it came from JSON
	options.Define = map[string]string{"import.meta.env": string(env), "import.meta.url": "self.location.href", "import.meta.hot": "undefined"}
	options.Banner = compiler.Globals(s.config.Define)
	for name, code := range s.config.Define {
		if !strings.Contains(text, name) {
			continue
		}
		// esbuild takes a literal or a name. Any other expression is read from its global, or else given a name.
		switch {
		case api.Transform("", api.TransformOptions{Define: map[string]string{name: code}}).Errors == nil:
			options.Define[name] = code
		case strings.HasPrefix(name, "import.meta."):
			options.Define[name] = fmt.Sprint("__devserverDefine", len(options.Banner))
			options.Banner += "const " + options.Define[name] + " = (" + code + "\n);"
		}
	}
	options.Sourcefile, options.Sourcemap = s.graph.URL("/"+m.Name()), api.SourceMapInline
	result := api.Transform(text, options)
	if len(result.Errors) > 0 {
		return throwing(m.Name() + ": " + result.Errors[0].Text)
	}
	return string(result.Code)
}
