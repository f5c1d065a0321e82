//go:build unix

package e2e

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"syscall"
	"testing"
)

const packedVersion = "9.8.7-test"

// packed makes the tarballs for this platform, beside the binary under test.
var packed = sync.OnceValues(func() ([]string, error) {
	dir := filepath.Join(filepath.Dir(binary), "dist")
	cmd := exec.Command("go", "run", "./npm/pack", "-dir", dir, "-platforms", "host", "-version", packedVersion)
	cmd.Dir = ".."
	if out, err := cmd.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("cannot pack: %w\n%s", err, out)
	}
	return filepath.Glob(filepath.Join(dir, "*.tgz"))
})

// repository commits the checkout as it is, edits included, to a repository of its own.
var repository = sync.OnceValues(func() (string, error) {
	dir := filepath.Join(filepath.Dir(binary), "devserver.git")
	for _, args := range []string{"init -q", "add -A", "-c user.name=Test -c user.email=test@example.test -c commit.gpgsign=false commit -qnm Snapshot"} {
		cmd := exec.Command("git", append([]string{"--git-dir", dir, "--work-tree", filepath.Dir(testdata)}, strings.Fields(args)...)...)
		if out, err := cmd.CombinedOutput(); err != nil {
			return "", fmt.Errorf("git %s: %w\n%s", args, err, out)
		}
	}
	return "file://" + filepath.ToSlash(dir), nil
})

// tool prepares a program other than the binary under test, in the project.
func (a *app) tool(words ...string) *exec.Cmd {
	cmd := exec.Command(words[0], words[1:]...)
	cmd.Dir, cmd.Env = a.dir, append(os.Environ(), a.env...)
	return cmd
}

// wantExit runs a program, and checks its exit code and that it printed the text.
func (a *app) wantExit(code int, text string, words ...string) {
	a.t.Helper()
	cmd := a.tool(words...)
	if out, err := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != code || !strings.Contains(string(out), text) {
		a.t.Fatalf("%q: want exit code %d and %q; got %v:\n%s", words, code, text, err, out)
	}
}

// installTarballs fails the test if npm asks its registry for anything.
func (a *app) installTarballs() *app {
	a.t.Helper()
	tarballs, err := packed()
	a.must(err)
	registry := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		a.t.Errorf("npm asked the registry for %s", r.URL)
		http.NotFound(w, r)
	}))
	a.t.Cleanup(registry.Close)
	a.env = append(a.env, "npm_config_registry="+registry.URL, "npm_config_audit=false", "npm_config_update_notifier=false", "npm_config_cache="+a.t.TempDir())
	a.write("package.json", `{"type": "module"}`)
	a.wantExit(0, "added 2 packages", append([]string{"npm", "install", "--save-dev"}, tarballs...)...)
	return a
}

// startWith is start for an installed command. The command has a process group, as in a shell.
func (a *app) startWith(words ...string) *exec.Cmd {
	a.t.Helper()
	cmd, out := a.tool(append(words, "--port", "0")...), &output{}
	cmd.Stdout, cmd.Stderr, cmd.SysProcAttr = out, out, &syscall.SysProcAttr{Setpgid: true}
	a.must(cmd.Start())
	a.t.Cleanup(func() {
		if cmd.ProcessState == nil {
			_ = syscall.Kill(-cmd.Process.Pid, syscall.SIGINT)
			_ = cmd.Wait()
		}
	})
	eventually(a.t, "the server to print its URL", func() (any, bool) { return out.String(), localURL.MatchString(out.String()) })
	a.url = localURL.FindStringSubmatch(out.String())[1]
	return cmd
}

// wantServesAndBuilds runs the React template with an installed command.
func (a *app) wantServesAndBuilds(version string, command ...string) {
	a.t.Helper()
	a.install("", "react", "react-dom")
	a.wantExit(0, "devserver "+version+"\n", append(command, "--version")...)
	a.wantExit(0, "index.html", append(command, "build")...)
	for _, subcommand := range []string{"serve", "preview"} {
		a.startWith(append(command, subcommand)...)
		tab := a.open("/")
		tab.click("button")
		tab.wantText("button", "Count is 1")
		tab.wantNoErrors()
	}
}

// wantLibrary uses the package's modules as Vitest does: in Node, with no server.
func (a *app) wantLibrary() {
	a.t.Helper()
	a.write(".env.test", "VITE_NAME=Ada\nSECRET=1")
	const use = `console.log(JSON.stringify([mergeConfig(defineConfig({ a: [1] }), { a: [2] }), loadEnv('test', '.'), persist({})(() => 'made')]))`
	a.write("use.mjs", `import { defineConfig, loadEnv, mergeConfig } from 'devserver'; import { persist } from 'devserver/hot';`+use)
	a.write("use.cjs", `const { defineConfig, loadEnv, mergeConfig } = require('devserver'), { persist } = require('devserver/hot');`+use)
	for _, file := range []string{"use.mjs", "use.cjs"} {
		a.wantExit(0, `[{"a":[1,2]},{"VITE_NAME":"Ada"},"made"]`, "node", file)
	}
}

func (a *app) manifest(name string) (manifest struct {
	Version string
	Scripts map[string]string
}) {
	a.t.Helper()
	a.must(json.Unmarshal([]byte(a.read(name)), &manifest))
	return manifest
}

func TestInstallFromTarballs(t *testing.T) {
	app := copyTemplate(t, "react-ts").installTarballs()

	if scripts := app.manifest("node_modules/devserver/package.json").Scripts; scripts != nil {
		t.Errorf("the package has scripts: %v", scripts)
	}
	app.wantServesAndBuilds(packedVersion, "npx", "--no", "--", "devserver")
	app.wantLibrary()
}

func TestInstallFromGit(t *testing.T) {
	app := copyTemplate(t, "react-ts")
	url, err := repository()
	app.must(err)
	app.write("package.json", `{"type": "module"}`)

	// npm installs our own dev tools in its clone. "make" has put them in its cache.
	app.wantExit(0, "added 1 package", "npm", "install", "--save-dev", "--prefer-offline", "--no-audit", "git+"+url)

	app.wantServesAndBuilds(app.manifest("node_modules/devserver/package.json").Version, "npx", "--no", "--", "devserver")
	app.wantLibrary()
	if strings.HasPrefix(app.read("node_modules/.bin/devserver"), "#!") {
		t.Error("the command is a script, and not the binary")
	}
}

func TestInstallWithGo(t *testing.T) {
	app, source := copyTemplate(t, "react-ts"), writeApp(t, nil)
	url, err := repository()
	app.must(err)
	source.env = []string{"GOBIN=" + source.path("bin")}

	source.wantExit(0, "", "git", "clone", url, ".")
	source.wantExit(0, "", "go", "install", "./cmd/devserver")

	app.wantServesAndBuilds(source.manifest("package.json").Version, source.path("bin/devserver"))
}

func TestInstalledLauncher(t *testing.T) {
	app := newApp(t, plainProject).installTarballs()
	launcher := app.path("node_modules/.bin/devserver")
	platform := runtime.GOOS + "-" + strings.Replace(runtime.GOARCH, "amd64", "x64", 1)
	folder := "node_modules/@devserver/" + platform

	server := app.startWith(launcher)
	app.must(server.Process.Signal(syscall.SIGTERM))
	app.must(server.Wait()) // it returns once the binary too has closed its output

	// A script in the binary's place shows what reaches it, with process.execve if Node has that, and without.
	app.write(folder+"/bin/devserver", "#!/bin/sh\nread line; echo \"$line|$1|$2\"; eval \"$3\"")
	app.write("no-execve.cjs", "delete process.execve")
	for _, node := range []string{"node", "node -r ./no-execve.cjs"} {
		start := "echo typed | " + node + " node_modules/.bin/devserver 'a b' '' "
		app.wantExit(7, "typed|a b|\n", "sh", "-c", start+"'exit 7'")
		app.wantExit(0, "ended by 129", "sh", "-c", start+`'kill -HUP $$'; echo ended by $?`)
	}

	app.must(os.Chmod(app.path(folder+"/bin/devserver"), 0o644))
	app.wantExit(1, "may not be run. Delete node_modules", launcher)
	app.edit(folder+"/package.json", packedVersion, "1.0.0")
	app.wantExit(1, "is version 1.0.0, but devserver is "+packedVersion, launcher)
	app.rename(folder, "node_modules/@devserver/win32-arm64")
	app.wantExit(1, "installed for win32-arm64, but this is "+platform+". Delete node_modules", launcher)
	app.remove("node_modules/@devserver")
	app.wantExit(1, `Run "npm install --include=optional", or install devserver-`+platform+"-"+packedVersion+".tgz", launcher)
}
