// Package e2e tests the devserver binary as people use it: with files on disk,
// real npm packages and a real browser.
//
// The harness is app_test.go (a project on disk), process_test.go (the binary),
// request_test.go (HTTP) and tab_test.go (the browser). Tests of several files also
// share react_apps_test.go, images_test.go and relay_test.go (a network that can fail).
//
// A test named Test…Works runs twice: against the dev server, and against a build.
// E2E_ONLY=dev or E2E_ONLY=build runs one of the two passes.
package e2e

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"devserver/e2e/browser"
)

var (
	binary   string
	testdata string
	chromium context.Context
	// built is set in the second pass, in which starting an app builds and previews it.
	built bool
)

func TestMain(m *testing.M) {
	code, err := runAll(m)
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		code = 1
	}
	os.Exit(code)
}

func runAll(m *testing.M) (int, error) {
	if flag.Parse(); flag.Lookup("test.list").Value.String() != "" {
		return m.Run(), nil
	}
	works, err := listWorks()
	if err != nil {
		return 0, err
	}
	dir, err := os.MkdirTemp("", "devserver-e2e")
	if err != nil {
		return 0, err
	}
	defer os.RemoveAll(dir)
	if testdata, err = filepath.Abs("../testdata"); err != nil {
		return 0, err
	}

	binary = filepath.Join(dir, "devserver.exe")
	args := []string{"build", "-o", binary}
	if os.Getenv("E2E_RACE") != "" {
		args = append(args, "-race")
	}
	if out, err := exec.Command("go", append(args, "../cmd/devserver")...).CombinedOutput(); err != nil {
		return 0, fmt.Errorf("cannot build devserver: %w\n%s", err, out)
	}

	ctx, stop, err := browser.Start()
	if err != nil {
		return 0, err
	}
	defer stop()
	chromium = ctx
	return runPasses(m, works)
}

// runPasses runs the tests against the dev server, and then those in works against a build.
func runPasses(m *testing.M, works []string) (code int, err error) {
	only := os.Getenv("E2E_ONLY")
	if only != "" && only != "dev" && only != "build" {
		return 0, fmt.Errorf("E2E_ONLY must be dev or build, not %q", only)
	}
	if only != "build" {
		code = m.Run()
	}
	if only == "dev" || len(works) == 0 {
		return code, nil
	}
	built = true
	fmt.Println("Against build and preview:")
	pattern := "^(" + strings.Join(works, "|") + ")$"
	if _, subtests, ok := strings.Cut(flag.Lookup("test.run").Value.String(), "/"); ok {
		pattern += "/" + subtests
	}
	if err := flag.Set("test.run", pattern); err != nil {
		return 0, err
	}
	return max(code, m.Run()), nil
}

// listWorks names the tests that -run selects and that end in "Works".
func listWorks() ([]string, error) {
	selected, _, _ := strings.Cut(flag.Lookup("test.run").Value.String(), "/")
	names, err := exec.Command(os.Args[0], "-test.list", cmp.Or(selected, ".")).Output()
	if err != nil {
		return nil, fmt.Errorf("cannot list the tests: %w", err)
	}
	return slices.DeleteFunc(strings.Fields(string(names)), func(name string) bool { return !strings.HasSuffix(name, "Works") }), nil
}
