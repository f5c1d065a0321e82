package e2e

import (
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// patience is how long a test waits for a condition before it fails. Real
// plugins need much of it on a busy machine.
const patience = time.Minute

// files maps a path in a project to its content.
type files map[string]string

// with returns the files with some added or replaced.
func (f files) with(more files) files {
	all := maps.Clone(f)
	maps.Copy(all, more)
	return all
}

// plainProject runs src/main.js. Its show() writes to #out, and log() to window.logs.
var plainProject = files{
	"package.json": `{"type": "module"}`,
	"index.html": `<!doctype html><html><head><link rel="icon" href="data:,"></head><body><p id="out"></p>
<script>logs = []; log = (...words) => logs.push(words.join(' ')); show = (text) => out.textContent = text</script>
<script type="module" src="/src/main.js"></script></body></html>`,
}

// reactProject renders the default export of src/App.
var reactProject = plainProject.with(files{
	"package.json": `{"type": "module", "dependencies": {"react": "*", "react-dom": "*"}}`,
	"index.html":   strings.NewReplacer("main.js", "main.tsx", `<p id="out">`, `<div id="root"></div><p id="out">`).Replace(plainProject["index.html"]),
	"src/main.tsx": `import { createRoot } from 'react-dom/client'
import App from './App'
createRoot(document.getElementById('root')!).render(<App />)`,
})

// app is a project in a temporary folder, and the server that runs it.
type app struct {
	t      *testing.T
	dir    string
	url    string // without a final slash
	env    []string
	cmd    *exec.Cmd
	output *output
}

func serve(t *testing.T, f files, args ...string) *app {
	t.Helper()
	return newApp(t, plainProject.with(f)).start(args...)
}

func serveReact(t *testing.T, f files, args ...string) *app {
	t.Helper()
	return newApp(t, reactProject.with(f)).install("", "react", "react-dom").start(args...)
}

// newApp writes a project, and marks the test as parallel.
func newApp(t *testing.T, f files) *app {
	t.Helper()
	t.Parallel()
	return writeApp(t, f)
}

func writeApp(t *testing.T, f files) *app {
	t.Helper()
	dir, err := filepath.EvalSymlinks(t.TempDir())
	a := &app{t: t, dir: filepath.Join(dir, "app")}
	a.must(err)
	a.must(os.Mkdir(a.dir, 0o755))
	for name, content := range f {
		a.write(name, content)
	}
	return a
}

func (a *app) must(err error) {
	a.t.Helper()
	if err != nil {
		a.t.Fatal(err)
	}
}

// install links packages from a set under testdata/packages into the project, as pnpm would.
func (a *app) install(set string, names ...string) *app {
	a.t.Helper()
	for _, name := range names {
		target := filepath.Join(testdata, "packages", set, "node_modules", name)
		if _, err := os.Stat(target); err != nil {
			a.t.Fatalf("%v; run \"make packages\"", err)
		}
		a.link("node_modules/"+name, target)
	}
	return a
}

func (a *app) path(name string) string { return filepath.Join(a.dir, name) }

func (a *app) link(name, target string) {
	a.t.Helper()
	a.must(os.MkdirAll(filepath.Dir(a.path(name)), 0o755))
	a.must(os.Symlink(target, a.path(name)))
}

func (a *app) write(name, content string) {
	a.t.Helper()
	a.must(os.MkdirAll(filepath.Dir(a.path(name)), 0o755))
	a.must(os.WriteFile(a.path(name), []byte(content), 0o644))
}

func (a *app) read(name string) string {
	a.t.Helper()
	data, err := os.ReadFile(a.path(name))
	a.must(err)
	return string(data)
}

// edit saves a file with each old text, which it must have, replaced by the new one after it.
func (a *app) edit(name string, oldAndNew ...string) {
	a.t.Helper()
	text := a.read(name)
	for i := 0; i < len(oldAndNew); i += 2 {
		if !strings.Contains(text, oldAndNew[i]) {
			a.t.Fatalf("%s does not contain %q", name, oldAndNew[i])
		}
		text = strings.ReplaceAll(text, oldAndNew[i], oldAndNew[i+1])
	}
	a.write(name, text)
}

func (a *app) remove(name string) {
	a.t.Helper()
	a.must(os.RemoveAll(a.path(name)))
}

func (a *app) rename(from, to string) {
	a.t.Helper()
	a.must(os.Rename(a.path(from), a.path(to)))
}

// eventually waits until check holds, and else fails with the last value that it gave.
func eventually(t *testing.T, what string, check func() (any, bool)) {
	t.Helper()
	for deadline := time.Now().Add(patience); ; time.Sleep(15 * time.Millisecond) {
		got, ok := check()
		if ok {
			return
		}
		if time.Now().After(deadline) {
			t.Fatalf("waited in vain for %s; got %v", what, got)
		}
	}
}

func wantContains(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from:\n%s", part, text)
		}
	}
}

// tree reads every file below a folder of the app.
func (a *app) tree(dir string) files {
	a.t.Helper()
	found, folder := files{}, os.DirFS(a.path(dir))
	a.must(fs.WalkDir(folder, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() {
			found[name] = a.read(filepath.Join(dir, name))
		}
		return err
	}))
	return found
}

func (a *app) wantTree(dir string, want files) {
	a.t.Helper()
	if got := a.tree(dir); !maps.Equal(got, want) {
		a.t.Errorf("%s holds %q, want %q", dir, got, want)
	}
}

// copyApp is newApp for a project that lies under testdata.
func copyApp(t *testing.T, from string) *app {
	t.Helper()
	a := newApp(t, nil)
	source := filepath.Join(testdata, from)
	entries, err := os.ReadDir(source)
	a.must(err)
	for _, entry := range entries {
		switch name := entry.Name(); {
		case name == "node_modules":
		case entry.IsDir():
			a.must(os.CopyFS(a.path(name), os.DirFS(filepath.Join(source, name))))
		default:
			data, err := os.ReadFile(filepath.Join(source, name))
			a.must(err)
			a.write(name, string(data))
		}
	}
	return a
}

func copyTemplate(t *testing.T, name string) *app {
	t.Helper()
	return copyApp(t, "packages/node_modules/create-vite/template-"+name)
}

func (a *app) wantNoFile(name string) {
	a.t.Helper()
	if _, err := os.Stat(a.path(name)); err == nil {
		a.t.Errorf("%s exists", name)
	}
}
