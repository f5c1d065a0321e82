package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

// platform is a system and a processor, as Go names them.
type platform struct{ goos, goarch string }

var (
	host      = platform{runtime.GOOS, runtime.GOARCH}
	platforms = []platform{
		{"linux", "amd64"}, {"linux", "arm64"}, {"darwin", "amd64"}, {"darwin", "arm64"}, {"windows", "amd64"}, {"windows", "arm64"},
	}
)

// os and cpu are Node's names.
func (p platform) os() string  { return strings.Replace(p.goos, "windows", "win32", 1) }
func (p platform) cpu() string { return strings.Replace(p.goarch, "amd64", "x64", 1) }

func (p platform) name() string        { return p.os() + "-" + p.cpu() }
func (p platform) packageName() string { return "@devserver/" + p.name() }

func (p platform) binary() string {
	if p.goos == "windows" {
		return "devserver.exe"
	}
	return "devserver"
}

func platformNames() (names []string) {
	for _, p := range platforms {
		names = append(names, p.name())
	}
	return names
}

func choosePlatforms(list string) (chosen []platform, err error) {
	if list == "" {
		return platforms, nil
	}
	for name := range strings.SplitSeq(list, ",") {
		if name == "host" {
			name = host.name()
		}
		i := slices.Index(platformNames(), name)
		if i < 0 {
			return nil, fmt.Errorf("the platform %q is not one of %s", name, strings.Join(platformNames(), ", "))
		}
		chosen = append(chosen, platforms[i])
	}
	return chosen, nil
}

func (p platform) build(path, version string) error {
	cmd := exec.Command("go", "build", "-trimpath", "-ldflags", "-s -w -X main.version="+version, "-o", path, "./cmd/devserver")
	cmd.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+p.goos, "GOARCH="+p.goarch)
	cmd.Stderr = os.Stderr
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("cannot build for %s: %w", p.name(), err)
	}
	return nil
}

// files builds the binary, and returns the content of its package.
func (p platform) files(version string) ([]file, error) {
	dir, err := os.MkdirTemp("", "devserver-pack")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	path := filepath.Join(dir, p.binary())
	if err := p.build(path, version); err != nil {
		return nil, err
	}
	binary, err := os.ReadFile(path)
	description := encode(map[string]any{
		"name": p.packageName(), "version": version, "description": "The devserver binary for " + p.name(),
		"os": []string{p.os()}, "cpu": []string{p.cpu()},
		"preferUnplugged": true, // Yarn cannot run a program from inside a zip file
	})
	return []file{{"package.json", description, 0o644}, {"bin/" + p.binary(), binary, 0o755}}, err
}
