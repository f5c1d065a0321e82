package e2e

import (
	"bytes"
	"fmt"
	"io"
	"maps"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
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

var localURL = regexp.MustCompile(`Local: +(https?://[^/\s]+)`)

// start runs the server on a free port, and waits for its URL.
func (a *app) start(args ...string) *app {
	a.t.Helper()
	return a.launch(append([]string{"--port", "0"}, args...)...)
}

// launch is start with exactly these arguments.
func (a *app) launch(args ...string) *app {
	a.t.Helper()
	out := &output{}
	if built {
		a.t.Log("against build and preview")
		fmt.Fprint(out, a.build(withoutPort(args)...))
		args = append([]string{"preview"}, args...)
	}
	cmd := a.command(args...)
	cmd.Stdout, cmd.Stderr = out, out
	a.must(cmd.Start())
	a.cmd, a.output = cmd, out
	a.t.Cleanup(func() {
		stop(cmd)
		if strings.Contains(out.String(), "DATA RACE") || strings.Contains(out.String(), "panic") && strings.Contains(out.String(), "goroutine") {
			a.t.Error("the server raced or panicked")
		}
		if a.t.Failed() {
			a.t.Logf("server output:\n%s", out)
		}
	})
	eventually(a.t, "the server to print its URL", func() (any, bool) { return out.String(), localURL.MatchString(out.String()) })
	a.url = localURL.FindStringSubmatch(out.String())[1]
	return a
}

func withoutPort(args []string) []string {
	if i := slices.Index(args, "--port"); i >= 0 {
		return slices.Concat(args[:i], args[i+2:])
	}
	return args
}

// build runs a build that must succeed, and returns what it printed.
func (a *app) build(args ...string) string {
	a.t.Helper()
	out, code := a.run(append([]string{"build"}, args...)...)
	if code != 0 {
		a.t.Fatalf("the build ended with code %d:\n%s", code, out)
	}
	return out
}

// byMode returns the value for the pass that is running.
func byMode(development, production string) string {
	if built {
		return production
	}
	return development
}

func (a *app) command(args ...string) *exec.Cmd {
	cmd := exec.Command(binary, args...)
	cmd.Dir, cmd.Env = a.dir, append(os.Environ(), a.env...)
	return cmd
}

// run runs the binary to its end, and returns what it printed and its exit code.
func (a *app) run(args ...string) (string, int) {
	cmd := a.command(args...)
	out, _ := cmd.CombinedOutput()
	return string(out), cmd.ProcessState.ExitCode()
}

// stop interrupts the server, and returns its exit code.
func (a *app) stop() int { return stop(a.cmd) }

func stop(cmd *exec.Cmd) int {
	if cmd.ProcessState == nil {
		if cmd.Process.Signal(os.Interrupt) != nil {
			_ = cmd.Process.Kill()
		}
		stuck := time.AfterFunc(patience, func() { _ = cmd.Process.Kill() })
		defer stuck.Stop()
		_ = cmd.Wait()
	}
	return cmd.ProcessState.ExitCode()
}

// wantOutput waits until the server has printed text that matches the pattern.
func (a *app) wantOutput(pattern string) {
	a.t.Helper()
	eventually(a.t, "the server to print "+pattern, func() (any, bool) {
		return "", regexp.MustCompile(pattern).MatchString(a.output.String())
	})
}

type response struct {
	status int
	header http.Header
	body   string
}

// get requests a path, with headers given as names and values in turn.
func (a *app) get(path string, headers ...string) response {
	a.t.Helper()
	return a.request(http.MethodGet, path, "", headers...)
}

func (a *app) request(method, path, body string, headers ...string) response {
	a.t.Helper()
	request, err := http.NewRequest(method, a.url+path, strings.NewReader(body))
	a.must(err)
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	if host := request.Header.Get("Host"); host != "" {
		request.Host = host
	}
	reply, err := http.DefaultTransport.RoundTrip(request)
	a.must(err)
	defer reply.Body.Close()
	data, err := io.ReadAll(reply.Body)
	a.must(err)
	return response{reply.StatusCode, reply.Header, string(data)}
}

// output collects what a process or a page prints.
type output struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (o *output) Write(data []byte) (int, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.text.Write(data)
}

func (o *output) String() string {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.text.String()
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
