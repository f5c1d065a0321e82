package load

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"devserver/internal/compiler"
	"devserver/internal/disk"
	"devserver/internal/i18n"
)

// loadByQuery loads a key that stands for something other than the file's own
// code: its text, its URL or a worker. It reports whether the key is one.
func (l *Loader) loadByQuery(key Key, source *Source) (bool, error) {
	var text string
	var err error
	switch query := key.Query; {
	case strings.HasPrefix(query, WorkerQuery):
		text, err = l.workerAddress(key, source)
	case hasFlag(query, "worker"):
		text = workerConstructor(key, "Worker")
	case hasFlag(query, "sharedworker"):
		text = workerConstructor(key, "SharedWorker")
	case hasFlag(query, "raw"):
		text, err = disk.ReadText(key.File)
		text = "export default " + compiler.Quote(text)
	case query == "?url" && l.mayBeWorker(key.File):
		text = "export { default } from " + sibling(key, WorkerQuery+AnyWorker)
	case extension(key.File) == ".wasm" && hasFlag(query, "init"):
		text = fmt.Sprintf(wasmInit, l.quoteURLs(l.addressOf(key.File, withoutFlags(query, "init"), source)))
	case hasFlag(query, "url"), l.isAsset(key):
		text = "export default " + l.quoteURLs(l.addressOf(key.File, withoutFlags(query, "url"), source))
	case extension(key.File) == i18n.Extension:
		text, err = l.loadTranslations(key.File, source)
	case extension(key.File) == ".wasm":
		err = errors.New(`a .wasm file is imported with "?init" for a function that starts it, or with "?url"`)
	default:
		return false, nil
	}
	source.Script, source.isGenerated = l.generated(key, text), true
	return true, err
}

// wasmInit streams only what is served as WebAssembly, as the browser demands.
const wasmInit = `export default async function init(imports = {}) {
  const response = await fetch(new URL(%s, import.meta.url))
  if (!response.ok) throw new Error("Cannot load " + response.url + ": the server answered " + response.status)
  const { instance } = response.headers.get("Content-Type") === "application/wasm"
    ? await WebAssembly.instantiateStreaming(response, imports)
    : await WebAssembly.instantiate(await response.arrayBuffer(), imports)
  return instance
}`

// splitSuffix cuts a URL before its query or fragment.
func splitSuffix(address string) (path, suffix string) {
	if i := strings.IndexAny(address, "?#"); i >= 0 {
		return address[:i], address[i:]
	}
	return address, ""
}

// splitFlags returns the parts of a suffix's query, and its fragment.
func splitFlags(suffix string) (parts []string, fragment string) {
	query, _, _ := strings.Cut(suffix, "#")
	return strings.FieldsFunc(query, func(r rune) bool { return r == '?' || r == '&' }), suffix[len(query):]
}

func isFlag(part, name string) bool { return part == name || part == name+"=true" }

func hasFlag(suffix, name string) bool {
	if !strings.Contains(suffix, name) {
		return false
	}
	parts, _ := splitFlags(suffix)
	return slices.ContainsFunc(parts, func(part string) bool { return isFlag(part, name) })
}

func withoutFlags(suffix string, names ...string) string {
	parts, fragment := splitFlags(suffix)
	for _, name := range names {
		parts = slices.DeleteFunc(parts, func(part string) bool { return isFlag(part, name) })
	}
	if len(parts) == 0 {
		return fragment
	}
	return "?" + strings.Join(parts, "&") + fragment
}
