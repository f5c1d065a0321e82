package config

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"devserver/internal/diagnostic"
	"devserver/internal/disk"
	"devserver/internal/nesting"
)

// EnvFiles is what the env files of one folder and mode say. helper/vite.ts has the same shape.
type EnvFiles struct {
	// Paths are those that were looked for, whether they exist or not.
	Paths  []string          `json:"paths"`
	Values map[string]string `json:"values"`
	// NodeEnv is NODE_ENV as the files give it, whatever the environment says.
	NodeEnv string `json:"nodeEnv"`
}

// ReadEnvFiles reads the env files in dir, or none if that is "".
func ReadEnvFiles(dir, mode string, environ map[string]string) (EnvFiles, error) {
	files := EnvFiles{Paths: envPaths(dir, mode), Values: map[string]string{}}
	if mode == "local" {
		return files, errors.New(`the mode cannot be "local", since .env.local is read in every mode`)
	}
	parsed := variables{values: files.Values}
	for _, path := range files.Paths {
		if info, err := os.Stat(path); err != nil || info.IsDir() { // a Python project may have a folder named .env
			continue
		}
		text, err := disk.ReadText(path)
		if err != nil {
			return files, diagnostic.From(err, filepath.Base(path))
		}
		parsed.parse(text)
	}
	files.NodeEnv = files.Values["NODE_ENV"]
	parsed.expand(environ)
	return files, nil
}

// envPaths lists the env files, each overriding those before it.
func envPaths(dir, mode string) []string {
	if dir == "" {
		return []string{}
	}
	base := filepath.Join(dir, ".env")
	return []string{base, base + ".local", base + "." + mode, base + "." + mode + ".local"}
}

// Environ returns the environment of this process.
func Environ() map[string]string {
	environ := map[string]string{}
	for _, entry := range os.Environ() {
		name, value, _ := strings.Cut(entry, "=")
		environ[name] = value
	}
	return environ
}

// readEnv makes import.meta.env and the defines. It needs the root, the mode and the base.
func readEnv(cfg *Config, user userConfig) error {
	dir := ""
	if setting := user.settings.get("envDir"); !setting.isFalse() {
		dir = absolute(cfg.Root, setting.text(""))
	}
	cfg.Sources.add(envPaths(dir, cfg.Mode)...)
	files, err := ReadEnvFiles(dir, cfg.Mode, user.environ)
	if err != nil {
		return err
	}
	cfg.PrivateEnv = maps.Clone(files.Values)
	all := files.Values
	maps.Copy(all, user.environ)
	cfg.Browser, cfg.BrowserArgs = all["BROWSER"], all["BROWSER_ARGS"]

	cfg.NodeEnv = cmp.Or(user.environ["NODE_ENV"], cfg.Command.defaultMode())
	if wanted := cmp.Or(files.NodeEnv, user.environ["VITE_USER_NODE_ENV"]); wanted != "" && os.Getenv("NODE_ENV") == "" {
		if wanted == "development" {
			cfg.NodeEnv = wanted
		} else if wanted != cfg.NodeEnv {
			user.settings.warnings = append(user.settings.warnings,
				fmt.Sprintf("NODE_ENV=%s has no effect in an env file; set it in the shell or in the config", wanted))
		}
	}
	cfg.IsProduction = cfg.NodeEnv == "production"

	setting := user.settings.get("envPrefix")
	if cfg.envPrefixes = setting.texts([]string{"VITE_"}); slices.Contains(cfg.envPrefixes, "") {
		setting.fail("must not be empty, which would give every variable to the browser, secrets too")
	}
	maps.DeleteFunc(cfg.PrivateEnv, func(name, _ string) bool { return cfg.hasEnvPrefix(name) })
	cfg.Env = map[string]any{}
	for name, value := range all {
		if cfg.hasEnvPrefix(name) {
			cfg.Env[name] = value
		}
	}
	maps.Copy(cfg.Env, map[string]any{"BASE_URL": cfg.Base, "MODE": cfg.Mode, "DEV": !cfg.IsProduction, "PROD": cfg.IsProduction, "SSR": false})
	readDefine(cfg, user)
	return nil
}

func readDefine(cfg *Config, user userConfig) {
	cfg.Define = map[string]string{"process.env.NODE_ENV": quote(cfg.NodeEnv)}
	for name, setting := range user.settings.get("define").entries() {
		code := setting.text("undefined") // the helper has turned other values into code
		if problems := diagnostic.From(nesting.Check(name, code, nesting.Language{}), name); problems != nil {
			setting.fail("cannot be compiled. %s", problems[0].Message)
			continue
		}
		cfg.Define[name] = code
		var constant any
		if key, ok := strings.CutPrefix(name, "import.meta.env."); ok && json.Unmarshal([]byte(code), &constant) == nil {
			cfg.Env[key] = constant
		}
	}
}

func (c *Config) hasEnvPrefix(name string) bool {
	return slices.ContainsFunc(c.envPrefixes, func(prefix string) bool { return strings.HasPrefix(name, prefix) })
}

var placeholder = regexp.MustCompile(`%[\w.$-]+%`)

// FillPage replaces each %NAME% in HTML that names a key of import.meta.env. It
// also returns those that look like one, by their prefix, but are not.
func (c *Config) FillPage(text string) (filled string, unknown []string) {
	filled = placeholder.ReplaceAllStringFunc(text, func(match string) string {
		name := strings.Trim(match, "%")
		if value, ok := c.Env[name].(string); ok {
			return value
		} else if code, ok := c.Define["import.meta.env."+name]; ok {
			return code
		} else if value, ok := c.Env[name]; ok {
			return fmt.Sprint(value)
		} else if c.hasEnvPrefix(name) {
			unknown = append(unknown, match)
		}
		return match
	})
	return filled, unknown
}
