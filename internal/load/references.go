package load

import (
	"fmt"
	"path/filepath"
	"strings"

	"devserver/internal/compiler"
	"devserver/internal/diagnostic"
	"devserver/internal/disk"
	"devserver/internal/resolve"
)

// expansion rewrites the references of one script into plain imports and URLs,
// so that nothing after the loader needs to know of them.
type expansion struct {
	*Loader
	source    *Source
	file, dir string
	splices   []splice
	names     int
}

func (l *Loader) expandReferences(file string, source *Source) error {
	references := compiler.References(source.Script)
	if references == nil {
		return nil
	}
	e := expansion{Loader: l, source: source, file: file, dir: filepath.Dir(file)}
	var diagnostics diagnostic.List
	for _, ref := range references {
		var err error
		switch {
		case ref.Kind == compiler.GlobImport:
			err = e.globImport(ref)
		case ref.Kind == compiler.VariableImport:
			e.variableImport(ref)
		case len(ref.Parts) > 1:
			e.variableURL(ref)
		default:
			e.fileURL(ref)
		}
		if err != nil {
			diagnostics = append(diagnostics, diagnostic.FromSpan(err, source.Script.File, source.Script.Text, ref.Span)...)
		}
	}
	if diagnostics != nil {
		return source.Place(diagnostics)
	}
	if e.splices != nil {
		source.applySplices(e.splices)
	}
	return nil
}

func (e *expansion) replace(span diagnostic.Span, text string) {
	e.splices = append(e.splices, splice{span, text, span.Start})
}

// declare puts a statement at the top of the script, and returns the new name
// that it has in place of the first %s.
func (e *expansion) declare(ref compiler.Reference, format string, args ...any) string {
	e.names++
	name := fmt.Sprint("__devserver", e.names)
	statement := splice{diagnostic.Span{Start: e.source.top()}, fmt.Sprintf(format, append([]any{name}, args...)...), ref.Span.Start}
	e.splices = append(e.splices, statement)
	return name
}

// specifier is how the script imports a file.
func (e *expansion) specifier(file, query string) string {
	return compiler.Quote(dotted(disk.Shown(e.dir, file)) + query)
}

func dotted(path string) string {
	if strings.HasPrefix(path, "../") || filepath.IsAbs(path) {
		return path
	}
	return "./" + path
}

// fileURL leaves a URL that names no file as it is, for the browser to resolve.
func (e *expansion) fileURL(ref compiler.Reference) {
	path, suffix := splitSuffix(ref.Parts[0])
	if !isLocal(path) || strings.HasSuffix(path, "/") || strings.HasSuffix(path, ".") {
		return
	}
	workerType := workerTypes[ref.Kind]
	key, err := e.Resolve(path, e.dir, resolve.URL)
	if err != nil && workerType != "" {
		key, err = e.Resolve(path, e.dir, resolve.Import)
	} else if err != nil { // the extension may be left out, but a folder is not its index
		if script, failure := e.resolveNatively(path, e.dir, resolve.Import); failure == nil && filepath.Base(script.File) == filepath.Base(path)+filepath.Ext(script.File) {
			key, err = script, nil
		}
	}
	if err != nil || key.File == "" {
		e.source.Files = append(e.source.Files, filepath.Join(e.dir, path)) // it may come later
		return
	}
	if ref.Kind == compiler.FileURL && suffix == "" && e.mayBeWorker(key.File) {
		workerType = AnyWorker
	}
	if workerType == "" || e.isPublic(key.File) {
		e.source.Files = append(e.source.Files, key.File)
		e.replace(ref.Span, e.quoteURLs(e.addressOf(key.File, suffix, e.source)))
		return
	}
	address := e.declare(ref, "import %s from %s;", e.specifier(key.File, WorkerQuery+workerType))
	if suffix != "" {
		address += " + " + compiler.Quote(e.workerSuffix(suffix))
	}
	e.replace(ref.Span, address)
}

var workerTypes = map[compiler.ReferenceKind]string{compiler.ModuleWorkerURL: ModuleWorker, compiler.ClassicWorkerURL: ClassicWorker}

// variableURL tags a template with a function that looks its text up among the files that it can name.
func (e *expansion) variableURL(ref compiler.Reference) {
	pattern, _ := splitSuffix(strings.Join(ref.Parts, variable))
	if ref.Kind == compiler.ImportedScript || !isLocal(pattern) || ref.Parts[0] == "" {
		return
	}
	var table strings.Builder
	for _, m := range e.candidates(pattern, true) {
		e.source.Files = append(e.source.Files, m.file)
		fmt.Fprintf(&table, "case %s: return end(%s);", compiler.Quote(m.written), e.quoteURLs(e.addressOf(m.file, "?no-inline", e.source)))
	}
	const lookUp = `function %s(raw, ...values) { const text = String.raw({ raw }, ...values), suffix = text.replace(/^[^?#]*/, "");` +
		` const end = (url) => url + (url.includes("?") ? suffix.replace(/^\?/, "&") : suffix);` +
		` switch (text.split(/[?#]/)[0]) { %s } return text }`
	e.replace(ref.Span, e.declare(ref, lookUp, &table))
}

// variableImport turns an import() into a choice among the files that it can
// name. As in Vite, a path without a fixed folder and extension is left to run time.
func (e *expansion) variableImport(ref compiler.Reference) {
	pattern, query := resolve.SplitQuery(strings.Join(ref.Parts, variable))
	folder, _ := splitFolder(pattern, variable)
	if ext := filepath.Ext(pattern); !isLocal(pattern) || folder == "" || folder == "./" && strings.Count(pattern, "/") == 1 ||
		folder[0] == '/' || ext == "" || strings.Contains(ext+query, variable) {
		return
	}
	if _, ok := e.folderOf(folder); !ok {
		return
	}
	var table strings.Builder
	for _, m := range e.candidates(pattern, false) {
		fmt.Fprintf(&table, "case %s: return import(%s);", compiler.Quote(m.written+query), e.specifier(m.file, query))
	}
	const choose = `function %s(path) { switch (path) { %s } return Promise.reject(new Error("Unknown variable dynamic import: " + path + %s)) }`
	hint := ". No such file matches " + strings.ReplaceAll(pattern, variable, "*") + ", where a variable stands for one name, without slashes."
	e.replace(ref.Span, e.declare(ref, choose, &table, compiler.Quote(hint)))
}

// variable stands for a template's variable in a path, which cannot hold it otherwise.
const variable = "\x00"

// candidate is a file that a template can name, and the text that then names it.
type candidate struct{ file, written string }

func (e *expansion) candidates(pattern string, isURL bool) (found []candidate) {
	folder, rest := splitFolder(pattern, variable)
	dir, ok := e.folderOf(folder)
	if !ok && !isURL {
		return nil
	} else if !ok { // in a URL, "a/" is relative
		dir = filepath.Join(e.dir, folder)
	}
	rest = strings.ReplaceAll(globEscaper.Replace(rest), variable, "*")
	for strings.Contains(rest, "**") {
		rest = strings.ReplaceAll(rest, "**", "*")
	}
	for _, file := range e.Glob(Glob{Include: []string{GlobIn(dir, rest)}}, e.source) {
		found = append(found, candidate{file, folder + disk.Shown(dir, file)})
	}
	return found
}

// splitFolder cuts a pattern after the last slash before the first of the wildcards.
func splitFolder(pattern, wildcards string) (folder, rest string) {
	end := strings.IndexAny(pattern, wildcards)
	if end < 0 {
		end = len(pattern)
	}
	end = strings.LastIndexByte(pattern[:end], '/') + 1
	return pattern[:end], pattern[end:]
}

// folderOf finds the folder that the start of a specifier names. It need not exist yet.
func (e *expansion) folderOf(folder string) (string, bool) {
	switch {
	case folder == "" || strings.HasPrefix(folder, "./") || strings.HasPrefix(folder, "../"):
		return filepath.Join(e.dir, folder), true
	case folder[0] == '/':
		return filepath.Join(e.config.Root, folder), true
	}
	for end := len(folder); end > 0; end = strings.LastIndexByte(folder[:end-1], '/') + 1 {
		if dir, ok := e.resolver.Folder(folder[:end], e.dir); ok {
			return filepath.Join(dir, folder[end:]), true
		}
	}
	return "", false
}
