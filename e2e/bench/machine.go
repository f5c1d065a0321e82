package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/chromedp"

	"devserver/e2e/browser"
)

// describe names the machine, and the versions of all that bears on the figures.
func describe(ctx context.Context, repo repository, tools []tool, packages []string) (string, map[string]string, error) {
	chromium, stop, err := browser.Start()
	if err != nil {
		return "", nil, err
	}
	defer stop()
	about, err := chromedp.CallBrowser(chromium, cdpbrowser.GetVersion, cdp.Empty{})
	if err != nil {
		return "", nil, err
	}
	versions := map[string]string{
		"chromium": versionIn(about.Product),
		"node":     versionIn(outputOf(ctx, "node", "--version")),
	}
	for _, name := range packages {
		versions[name] = packageVersion(filepath.Join(repo.packages, name))
	}
	for _, t := range tools {
		versions[t.name] = versionIn(outputOf(ctx, append(t.program(repo), "--version")...))
	}
	return machine(ctx), versions, nil
}

func outputOf(ctx context.Context, command ...string) string {
	output, _ := exec.CommandContext(ctx, command[0], command[1:]...).Output()
	return strings.TrimSpace(string(output))
}

// versionIn takes the first word that has a digit, from that digit on.
func versionIn(text string) string {
	i := strings.IndexAny(text, "0123456789")
	if i < 0 {
		return "unknown"
	}
	return strings.Fields(text[i:])[0]
}

func machine(ctx context.Context) string {
	processor := procValue("cpuinfo", "model name")
	kilobytes, _ := strconv.ParseFloat(strings.TrimSuffix(procValue("meminfo", "MemTotal"), " kB"), 64)
	if runtime.GOOS == "darwin" {
		processor = outputOf(ctx, "sysctl", "-n", "machdep.cpu.brand_string")
		bytes, _ := strconv.ParseFloat(outputOf(ctx, "sysctl", "-n", "hw.memsize"), 64)
		kilobytes = bytes / 1024
	}
	return fmt.Sprintf("%s/%s, %d cores (%s), %.0f GB", runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), processor, kilobytes/(1<<20))
}

func procValue(file, key string) string {
	text, _ := os.ReadFile("/proc/" + file)
	for line := range strings.Lines(string(text)) {
		if name, value, _ := strings.Cut(line, ":"); strings.TrimSpace(name) == key {
			return strings.TrimSpace(value)
		}
	}
	return "unknown"
}
