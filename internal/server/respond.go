package server

import (
	"cmp"
	"fmt"
	"mime"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/zeebo/xxh3"
)

// contentTypes are the types that the page depends on. The system's own table
// may lack them or, on Windows, have them wrong.
var contentTypes = map[string]string{
	".css": "text/css; charset=utf-8", ".js": javaScript, ".mjs": javaScript, ".cjs": javaScript,
	".json": "application/json", ".map": "application/json", ".webmanifest": "application/manifest+json",
	".wasm": "application/wasm", ".svg": "image/svg+xml", ".ico": "image/x-icon", ".vtt": "text/vtt",
	".woff": "font/woff", ".woff2": "font/woff2", ".ttf": "font/ttf", ".otf": "font/otf",
	".ts": javaScript, ".mts": javaScript, ".cts": javaScript, ".tsx": javaScript, ".jsx": javaScript,
}

const javaScript = "text/javascript; charset=utf-8"

// processStart is in each ETag, since a file may have changed with the same size and mtime while no server ran.
var processStart = time.Now().UnixNano()

func serveFile(w http.ResponseWriter, r *http.Request, file string) {
	content, err := os.Open(file)
	if err != nil {
		http.NotFound(w, r)
		return
	}
	defer content.Close()
	info, err := content.Stat()
	if err != nil {
		http.NotFound(w, r)
		return
	}
	ext := strings.ToLower(filepath.Ext(file))
	if kind := cmp.Or(w.Header().Get("Content-Type"), contentTypes[ext], mime.TypeByExtension(ext)); kind != "" {
		w.Header().Set("Content-Type", kind)
	}
	// Last-Modified counts whole seconds, which would hide a second save.
	w.Header().Set("ETag", fmt.Sprintf(`"%x-%x-%x"`, info.ModTime().UnixNano(), info.Size(), processStart))
	http.ServeContent(w, r, "", noTime, content)
}

// noTime makes http.ServeContent go by the ETag alone.
var noTime time.Time

func writeText(w http.ResponseWriter, r *http.Request, kind, text string) {
	w.Header().Set("Content-Type", kind+"; charset=utf-8")
	w.Header().Set("ETag", fmt.Sprintf(`"%x"`, xxh3.HashString(text)))
	http.ServeContent(w, r, "", noTime, strings.NewReader(text))
}

// cacheForGood is for a response whose URL holds a hash of its content.
func cacheForGood(w http.ResponseWriter, kind string) {
	w.Header().Set("Content-Type", kind)
	w.Header().Set("Cache-Control", "max-age=31536000, immutable")
}
