package load

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"devserver/internal/cache"
	"devserver/internal/config"
	"devserver/internal/diagnostic"
	"devserver/internal/disk"
	"devserver/internal/node"
)

// styleRequest is a sheet for the project's compilers. helper/styles.ts has the same shape.
type styleRequest struct {
	File string `json:"file"`
	// ID tells the style tags of a page apart, and is otherwise File.
	ID        string          `json:"id"`
	Text      string          `json:"text"`
	Language  string          `json:"language"`
	PostCSS   *config.PostCSS `json:"postcss"`
	Tailwind  bool            `json:"tailwind"`
	SourceMap bool            `json:"sourceMap"`
	// Afresh makes Tailwind forget what it has read.
	Afresh bool `json:"afresh"`
}

// compiledStyle is the helper's answer. Its URLs are still relative to the file.
type compiledStyle struct {
	CSS      string
	Map      string
	Files    []string // that the compilers read themselves
	Patterns []struct{ Dir, Glob string }
	Failure  *node.Error

	// The rest says whether a kept answer still holds.
	Request cache.Key
	Imports []foundStyle
	Content cache.Key // of Files and of all that Patterns match
}

type foundStyle struct {
	Import  styleImport
	File    string
	Content cache.Key
}

// styleCompiler is what a Loader remembers of compiled sheets.
type styleCompiler struct {
	sheets    sync.Map // request ID -> *compiledSheet
	toolsOnce sync.Once
	tools     cache.Key
}

// compiledSheet lets the several modules of one file share one compilation.
type compiledSheet struct {
	sync.Mutex
	last *compiledStyle
	// watched holds the files that the compilers read themselves last time, sorted.
	watched []string
}

var tailwindSigns = strings.Fields(`@import @tailwind @apply @reference @theme @variant @custom-variant @utility @plugin @config @source
	theme( --spacing( --alpha(`)

// styleRequest returns nil for a sheet that needs no Node.
func (l *Loader) styleRequest(file, id, text string) *styleRequest {
	settings, language := &l.config.CSS, styleLanguages[extension(file)]
	if language == "" {
		language = "css"
	}
	tailwind := settings.Tailwind && language == "css" &&
		slices.ContainsFunc(tailwindSigns, func(sign string) bool { return strings.Contains(text, sign) })
	if language == "css" && (!tailwind && settings.PostCSS == nil || l.isPublic(file)) {
		return nil
	}
	return &styleRequest{file, id, text, language, settings.PostCSS, tailwind, settings.SourceMap, false}
}

// compileStyle answers from memory, else from the disk cache, else from the helper.
func (l *Loader) compileStyle(request *styleRequest, source *Source) (*compiledStyle, error) {
	known, _ := l.styles.sheets.LoadOrStore(request.ID, &compiledSheet{})
	sheet := known.(*compiledSheet)
	sheet.Lock()
	defer sheet.Unlock()

	// Tailwind runs on each edit to markup, and knows what changed without reading it all.
	scans := sheet.last != nil && len(sheet.last.Patterns) > 0
	entry := cache.KeyOf("style", string(l.styleTools()), request.ID)
	kept, key := sheet.last, cache.KeyOf(request.Text)
	if kept == nil {
		l.config.Cache.Get(entry, &kept)
	}
	if !scans && kept != nil && kept.Request == key && l.stillHolds(kept, source) {
		if sheet.last = kept; len(kept.Patterns) > 0 && l.Output == nil {
			time.AfterFunc(warmUpDelay, func() { _, _ = l.compileStyle(request, &Source{}) })
		}
		return kept, nil
	}

	compiled, files, began, err := l.compileSettled(*request, sheet, source)
	if err != nil || compiled.Failure != nil {
		return compiled, l.styleFailure(request, compiled.Failure, err, source)
	}
	if sheet.last = compiled; !scans && !slices.ContainsFunc(files, func(file string) bool { return changedSince(file, began) }) {
		compiled.Request, compiled.Content = key, contentOf(files)
		l.config.Cache.Put(entry, compiled)
	}
	return compiled, nil
}

// compileSettled compiles again when a file turns up that was written during the
// compilation. Its folder is only watched afterwards, so no event may come for it.
func (l *Loader) compileSettled(request styleRequest, sheet *compiledSheet, source *Source) (compiled *compiledStyle, files []string, began time.Time, err error) {
	const attempts = 3 // a tool may write a new file each time
	for attempt := 1; ; attempt++ {
		began = time.Now()
		compiled, err = l.callStyleCompilers(&request)
		files = l.styleInputs(compiled, source)
		missed := slices.ContainsFunc(files, func(file string) bool {
			_, known := slices.BinarySearch(sheet.watched, file)
			return !known && changedSince(file, began)
		})
		sheet.watched = slices.Sorted(slices.Values(files))
		if !missed || attempt == attempts {
			return compiled, files, began, err
		}
		time.Sleep(fileClockTick) // so that a later write gets a later time
		request.Afresh = true
	}
}

// warmUpDelay is how long after a start from the cache Tailwind is loaded, so that
// neither the first page nor the first edit waits for it.
const warmUpDelay = time.Second

func (l *Loader) callStyleCompilers(request *styleRequest) (*compiledStyle, error) {
	var mu sync.Mutex
	var imports []foundStyle
	find := func(params json.RawMessage) (any, error) {
		var imp styleImport
		if err := json.Unmarshal(params, &imp); err != nil {
			return nil, err
		}
		found, text, err := l.readStyle(imp)
		mu.Lock()
		defer mu.Unlock()
		if imports = append(imports, found); found.File == "" {
			return nil, nil
		}
		return map[string]string{"file": found.File, "text": text}, err
	}
	compiled := &compiledStyle{}
	err := l.config.Helper.Call("compileStyle", request, compiled, node.Callbacks{"find": find})
	mu.Lock()
	defer mu.Unlock()
	compiled.Imports = imports
	return compiled, err
}

func (l *Loader) readStyle(imp styleImport) (found foundStyle, text string, err error) {
	if found = (foundStyle{Import: imp, File: l.findStyle(imp)}); found.File != "" {
		text, err = disk.ReadText(found.File)
		found.Content = cache.KeyOf(text)
	}
	return found, text, err
}

func (l *Loader) stillHolds(kept *compiledStyle, source *Source) bool {
	for _, was := range kept.Imports {
		if now, _, err := l.readStyle(was.Import); err != nil || now.File != was.File || now.Content != was.Content {
			return false
		}
	}
	var inputs Source
	if contentOf(l.styleInputs(kept, &inputs)) != kept.Content {
		return false
	}
	source.Files, source.Searches = append(source.Files, inputs.Files...), append(source.Searches, inputs.Searches...)
	source.Inlined = append(source.Inlined, inputs.Inlined...)
	return true
}

// styleInputs makes the source depend on all that went into a sheet, and
// returns the files among it that the compilers read themselves.
func (l *Loader) styleInputs(compiled *compiledStyle, source *Source) []string {
	given := map[string]bool{"": true}
	for _, found := range compiled.Imports {
		if !given[found.File] {
			given[found.File], source.Files = true, append(source.Files, found.File)
			source.Inlined = append(source.Inlined, found.File)
		}
	}
	glob := Glob{Content: true}
	for _, pattern := range compiled.Patterns {
		glob.Include = append(glob.Include, GlobIn(pattern.Dir, pattern.Glob))
	}
	files := l.Glob(glob, source)
	matched := files
	for _, file := range compiled.Files {
		if _, covered := slices.BinarySearch(matched, file); !covered && !given[file] {
			if kind, real := l.disk.Find(file); kind == disk.File {
				file = real
			}
			files, source.Files = append(files, file), append(source.Files, file)
		}
	}
	return files
}

func contentOf(files []string) cache.Key {
	var key cache.Key
	for _, file := range files {
		data, err := os.ReadFile(file)
		key = cache.KeyOf(string(key), file, string(data), fmt.Sprint(err == nil))
	}
	return key
}

// fileClockTick is how coarse the times of files are.
const fileClockTick = 10 * time.Millisecond

func changedSince(file string, moment time.Time) bool {
	info, err := os.Stat(file)
	return err == nil && info.ModTime().After(moment.Add(-fileClockTick))
}

var tailwindConfigs = strings.Fields("tailwind.config.js tailwind.config.cjs tailwind.config.mjs tailwind.config.ts tailwind.config.cts tailwind.config.mts")

// styleTools differs whenever the compilers, their plugins or their settings do.
func (l *Loader) styleTools() cache.Key {
	l.styles.toolsOnce.Do(func() {
		inputs, files := []string{l.config.CSS.Digest, l.config.Mode, fmt.Sprint(l.config.CSS.Tailwind), l.config.NodeEnv}, slices.Collect(maps.Keys(l.config.Sources))
		for _, name := range []string{"sass", "sass-embedded", "less", "stylus", "sugarss", "postcss", "tailwindcss", "@tailwindcss/postcss", "@tailwindcss/vite"} {
			if pkg := l.resolver.Installed(name, l.config.Root); pkg != nil {
				inputs = append(inputs, name, pkg.Version)
			}
		}
		names := strings.Fields("package.json package-lock.json pnpm-lock.yaml yarn.lock bun.lock bun.lockb .browserslistrc .gitignore")
		for dir := range disk.Ancestors(l.config.Root) {
			for _, name := range append(names, tailwindConfigs...) {
				files = append(files, filepath.Join(dir, name))
			}
		}
		if program, err := os.Executable(); err == nil { // the helper is one of the compilers
			if info, err := os.Stat(program); err == nil {
				inputs = append(inputs, fmt.Sprint(info.Size(), info.ModTime().UnixNano()))
			}
		}
		slices.Sort(files)
		l.styles.tools = cache.KeyOf(append(inputs, string(contentOf(files)))...)
	})
	return l.styles.tools
}

// styleFailure places an error in the file that the compiler blames, and makes
// the source depend on the files where the fix may come.
func (l *Loader) styleFailure(request *styleRequest, failure *node.Error, err error, source *Source) error {
	if errors.Is(err, node.ErrNoNode) {
		return fmt.Errorf("this stylesheet needs the project's Sass, Less, Stylus, PostCSS or Tailwind, but %w", err)
	} else if err != nil {
		return err
	}
	for _, name := range tailwindConfigs { // Tailwind 3 only names its config once that has loaded
		source.Files = append(source.Files, filepath.Join(l.config.Root, name))
	}
	file, text := request.File, request.Text
	if failure.File != "" && failure.File != file {
		file = failure.File
		text, _ = disk.ReadText(file) // without it, there is no frame
		source.Files = append(source.Files, file)
	}
	if failure.Line == 0 {
		return diagnostic.List{{File: l.Shown(file), Message: failure.Message}}
	}
	return diagnostic.List{diagnostic.AtLine(l.Shown(file), text, failure.Line, max(failure.Column, 1), 1, failure.Message)}
}
