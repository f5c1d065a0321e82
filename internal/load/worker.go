package load

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"devserver/internal/compiler"
	"devserver/internal/disk"
)

// WorkerQuery followed by a type of worker names the module that exports the
// URL of a worker's script. Every way to start a worker imports that module.
const WorkerQuery = "?worker_file="

// The types of worker.
const (
	ModuleWorker  = "module"
	ClassicWorker = "classic"
	// AnyWorker is for a script whose URL may go to a worker, or anywhere else.
	AnyWorker = "any"
)

func (l *Loader) mayBeWorker(file string) bool {
	return l.Output == nil && IsScript(file) && !disk.InPackage(file) && !l.isPublic(file)
}

// sibling is the quoted specifier of a key's own file with another query.
func sibling(key Key, query string) string {
	return compiler.Quote("./" + filepath.Base(key.File) + query)
}

func workerConstructor(key Key, class string) string {
	text := "import url from " + sibling(key, WorkerQuery+ModuleWorker) + "\n"
	if hasFlag(key.Query, "url") {
		return text + "export default url"
	}
	return text + "export default function WorkerWrapper(options) { return new " + class + `(url, { ...options, type: "module" }) }`
}

// servedWorker pins itself, so that a new version reloads the page: nothing
// else ends a worker that the app holds. Its import() gives the graph an edge
// to the script, which a tab does not load.
const servedWorker = `import.meta.pin()
export const script = () => import(%s)
export default %s`

func (l *Loader) workerAddress(key Key, source *Source) (string, error) {
	workerType := strings.TrimPrefix(key.Query, WorkerQuery)
	if l.Output != nil {
		address, err := l.Output.Worker(key.File, workerType == ClassicWorker)
		return "export default " + l.quoteURLs(address), err
	}
	if workerType == AnyWorker {
		source.Assets = append(source.Assets, key.File)
	}
	stamp, _ := l.workerStamps.LoadOrStore(key, newStamp())
	address := fmt.Sprint(l.URL(l.Path(key.File)), key.Query, "&v=", stamp)
	return fmt.Sprintf(servedWorker, sibling(key, ""), compiler.Quote(address)), nil
}

// workerSuffix is a query or fragment as it follows a worker's URL.
func (l *Loader) workerSuffix(suffix string) string {
	if l.Output == nil && suffix[0] == '?' {
		return "&" + suffix[1:]
	}
	return suffix
}

// RetireWorker gives a worker a new URL from its next load on. A shared worker
// outlives a reload, and would be joined again at its old one.
func (l *Loader) RetireWorker(key Key) { l.workerStamps.Store(key, newStamp()) }

func newStamp() string { return strconv.FormatInt(time.Now().UnixNano(), 36) }
