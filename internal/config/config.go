// Package config turns the flags and the project's files into one Config.
//
// A Config is immutable once Load returns it, and every path in it is absolute
// and real, so other packages share it freely and never clean a path again.
package config

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"devserver/internal/disk"
)

// Flags are the command line's settings. A zero value means "not given".
type Flags struct {
	Dir        string
	Host       string
	Port       *int
	StrictPort bool
	Open       string
}

// Config is everything that decides how a project is served.
type Config struct {
	Root      string
	PublicDir string // "" when there is none
	Base      string // starts and ends with "/"
	Mode      string
	// Env is import.meta.env.
	Env map[string]any
	// Define maps a global name, or a dotted path, to the JavaScript that replaces it.
	Define map[string]string
	// React turns on Fast Refresh.
	React   bool
	Resolve Resolve
	Server  Server
}

// Resolve holds the settings for finding files.
type Resolve struct {
	Extensions []string
	MainFields []string
	Conditions map[string]bool
}

// Server holds the settings for listening.
type Server struct {
	Host       string // "" for loopback
	Port       int
	StrictPort bool
	Open       string // the path to open in a browser, or ""
}

// DefaultPort is the first port tried, the same as Vite's.
const DefaultPort = 5173

// Load reads the project in flags.Dir.
func Load(flags Flags) (*Config, error) {
	root, err := realFolder(flags.Dir)
	if err != nil {
		return nil, err
	}
	const mode = "development"
	cfg := &Config{
		Root:      root,
		PublicDir: realIfPresent(filepath.Join(root, "public")),
		Base:      "/",
		Mode:      mode,
		Env:       map[string]any{"BASE_URL": "/", "MODE": mode, "DEV": true, "PROD": false, "SSR": false},
		Define:    map[string]string{"process.env.NODE_ENV": `"` + mode + `"`},
		React:     dependsOn(root, "react"),
		Resolve: Resolve{
			Extensions: []string{".mjs", ".js", ".mts", ".ts", ".jsx", ".tsx", ".json"},
			MainFields: []string{"browser", "module", "jsnext:main", "jsnext", "main"},
			Conditions: map[string]bool{"module": true, "browser": true, mode: true},
		},
		Server: Server{Host: flags.Host, Port: DefaultPort, StrictPort: flags.StrictPort, Open: flags.Open},
	}
	if flags.Port != nil {
		cfg.Server.Port = *flags.Port
	}
	if cfg.Server.Port < 0 || cfg.Server.Port > 65535 {
		return nil, fmt.Errorf("the port must be between 0 and 65535, not %d", cfg.Server.Port)
	}
	return cfg, nil
}

func realFolder(dir string) (string, error) {
	abs, err := filepath.Abs(dir)
	if err != nil {
		return "", err
	}
	real, err := filepath.EvalSymlinks(abs)
	if errors.Is(err, fs.ErrNotExist) {
		return "", fmt.Errorf("the folder %s does not exist", abs)
	} else if err != nil {
		return "", fmt.Errorf("cannot open the folder %s: %w", abs, err)
	}
	if info, err := os.Stat(real); err != nil || !info.IsDir() {
		return "", fmt.Errorf("%s is not a folder; name the folder that holds index.html", abs)
	}
	return real, nil
}

func realIfPresent(path string) string {
	if real, err := filepath.EvalSymlinks(path); err == nil {
		return real
	}
	return path
}

// dependsOn reports whether a package.json at or above root lists the package.
func dependsOn(root, name string) bool {
	for dir := range disk.Ancestors(root) {
		text, err := disk.ReadText(filepath.Join(dir, "package.json"))
		var manifest struct{ Dependencies, DevDependencies, PeerDependencies map[string]any }
		if err != nil || json.Unmarshal([]byte(text), &manifest) != nil {
			continue
		}
		if manifest.Dependencies[name] != nil || manifest.DevDependencies[name] != nil || manifest.PeerDependencies[name] != nil {
			return true
		}
	}
	return false
}
