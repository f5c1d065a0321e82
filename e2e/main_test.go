// Package e2e tests the devserver binary as people use it: with files on disk,
// real npm packages and a real browser.
package e2e

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"devserver/e2e/browser"
)

var (
	binary   string
	testdata string
	chromium context.Context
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
	return m.Run(), nil
}
