package e2e

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/creack/pty"
)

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
	a.spawn(out, args)
	eventually(a.t, "the server to print its URL", func() (any, bool) { return out.String(), localURL.MatchString(out.String()) })
	a.url = localURL.FindStringSubmatch(out.String())[1]
	return a
}

// background starts a command, and waits for no URL.
func (a *app) background(args ...string) {
	a.t.Helper()
	a.spawn(&output{}, args)
}

// spawn runs the binary until the test ends. A race or a panic in it fails the test.
func (a *app) spawn(out *output, args []string) {
	a.t.Helper()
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

// previewBuild builds the project and serves the output, in either pass.
func (a *app) previewBuild(args ...string) *app {
	a.t.Helper()
	if built {
		return a.start(args...)
	}
	a.build(args...)
	return a.launch("preview", "--port", "0")
}

func (a *app) kill() {
	a.t.Helper()
	a.must(a.cmd.Process.Kill())
	_ = a.cmd.Wait() // it was killed
}

// onTerminal runs a command in a pseudo-terminal, as a person would, and returns the keyboard.
func (a *app) onTerminal(cmd *exec.Cmd, env ...string) (press func(keys string)) {
	a.t.Helper()
	cmd.Dir, cmd.Env = a.dir, append(append(os.Environ(), "TERM=xterm", "NO_COLOR=1", "CI="), env...)
	terminal, err := pty.StartWithSize(cmd, &pty.Winsize{Rows: 24, Cols: 200})
	a.must(err)
	out := &output{}
	a.cmd, a.output = cmd, out
	a.t.Cleanup(func() {
		terminal.Close()
		stop(cmd)
		if a.t.Failed() {
			a.t.Logf("the terminal got:\n%q", out)
		}
	})
	go func() { _, _ = io.Copy(out, terminal) }()
	return func(keys string) {
		a.t.Helper()
		_, err := terminal.WriteString(keys)
		a.must(err)
	}
}

// mockProgram writes a program that records its arguments, and returns its path
// and a function that waits for them.
func (a *app) mockProgram(name string) (path string, wantArguments func(string)) {
	a.t.Helper()
	path = a.path("../mocks/" + name)
	a.write("../mocks/"+name, "#!/bin/sh\necho \"$@\" >> \"$0.log\"\n")
	a.must(os.Chmod(path, 0o755))
	return path, func(want string) {
		a.t.Helper()
		eventually(a.t, name+" to be run with "+want, func() (any, bool) {
			got, _ := os.ReadFile(path + ".log")
			return string(got), string(got) == want+"\n"
		})
	}
}
