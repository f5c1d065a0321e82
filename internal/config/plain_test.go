package config

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"devserver/internal/disk/disktest"
	"devserver/internal/node"
)

const plainImports = `import { defineConfig } from 'vite'
import react from '@vitejs/plugin-react'
import solid from 'vite-plugin-solid'
import tailwindcss from '@tailwindcss/vite'
import path, { resolve, dirname } from 'node:path'
import * as paths from 'path'
import { fileURLToPath, URL } from 'url'
`

func configIn(t *testing.T, text string, command Command) (string, *Config) {
	t.Helper()
	dir := disktest.Tree(t, disktest.Files{"a b#%é/vite.config.ts": plainImports + text})
	dir = filepath.Join(dir, "a b#%é")
	helper := node.New(node.Project{Dir: dir, Root: dir, NodeEnv: command.defaultMode()})
	t.Cleanup(helper.Close)
	return filepath.Join(dir, "vite.config.ts"), &Config{Root: dir, Command: command, Mode: "staging", Sources: Sources{}, Helper: helper}
}

// shown leaves out the source of functions, which only has to change when they do.
func shown(result evaluated) string {
	var strip func(*tree)
	strip = func(t *tree) {
		if t.Kind == "function" {
			t.Value = nil
		}
		for _, item := range t.Items {
			strip(item)
		}
	}
	strip(result.Settings)
	data, _ := json.Marshal([]any{result.Settings, result.Native, result.HasPlugins, result.Environ["NODE_ENV"]})
	return string(data)
}

func TestPlainConfigReadsAsInNode(t *testing.T) {
	for name, text := range map[string]string{
		"template": `export default defineConfig({ plugins: [react()] })`,
		"literals": `const port = 3000 as number, server = { port, open: true, host: null, x: undefined }
			export default { server: { strictPort: !port, ...server, port: 1.5 }, list: [...['é😀'], /a\/b/ig, [], {}], base: ` + "`/${'a' + 'b'}/`" + ` } satisfies object`,
		"paths": `const here = dirname(fileURLToPath(import.meta.url))
			export default { all: [here, __dirname, import.meta.filename, resolve('src'), path.resolve(here, './a/../b/'), resolve('a', '/b', ''), resolve(),
				paths.join(process.cwd(), 'a/'), path.join('a', '/b', '..'), path.join('..', 'a'), dirname('a'), dirname('/'),
				...[fileURLToPath(new URL('./src', import.meta.url)), fileURLToPath(new URL('.', import.meta.url)), fileURLToPath(new URL('../é/', import.meta.url))]] }`,
		"function": `export default defineConfig(({ command, mode, isPreview }) => {
				const isBuild = command === 'build'
				return { base: isBuild ? '/a/' : '/', mode, isPreview, plugins: [null, mode !== 'test' && [solid({ hot: false })], !isBuild && tailwindcss()],
					env: [process.env.NODE_ENV, process.env.NOT_SET ?? 'x', process.env.NOT_SET || 0, process.env.PATH] }
			})`,
		"define":    `export default { define: { a: '1', b: JSON.stringify('x"\\'), c: true, d: 12, 'process.env': {} } }`,
		"callbacks": `const make = (a) => (b) => a + b, one = make('1'), two = make('2'); export default { a: one('x') + two('y'), rewrite: (path) => path.replace(/^a/, '') }`,
	} {
		for _, command := range []Command{Serve, Build, Preview} {
			if command != Serve && name != "function" {
				continue
			}
			t.Run(name+" "+string(command), func(t *testing.T) {
				t.Parallel()
				file, cfg := configIn(t, text, command)
				plain, ok := readPlain(file, plainImports+text, cfg, helperEnv(cfg))
				if !ok {
					t.Fatal("it is not taken as plain")
				}
				want, err := runInHelper(file, cfg)
				if err != nil {
					t.Fatal(err)
				}
				if shown(plain) != shown(want) {
					t.Errorf("got  %s\nwant %s", shown(plain), shown(want))
				}
			})
		}
	}
}

func TestOtherConfigsAreLeftToNode(t *testing.T) {
	for text := range strings.Lines(`import './local'; export default {}
		console.log(1); export default {}
		let a = 1; export default { a: a++ }
		var a = 1; var a = 2; export default { a }
		export default { a }; const a = 1
		export default { plugins: [{ name: 'mine' }] }
		export default { plugins: [react({ babel: { plugins: ['a'] } })] }
		export default { build: { rollupOptions: { output: [{ plugins: [] }] } } }
		export default { environments: {} }
		export default async () => ({})
		export default { a: Date.now() }
		export default { a: {}.toString }
		export default { a: 1 + 1 / 0, b: 'a' + 1 }
		export default { b: 1, 1: 2 }
		export default { get a() { return 1 } }
		export default { a: '\ud800' }
		export default { a: path.sep }
		export default { a: import.meta.url }
		export default { define: { a: process.env } }
		export default { a: { ...process.env } }
		export default { a: fileURLToPath(new URL('./a%20b', import.meta.url)) }
		const again = () => again(); export default { a: again() }
		export default {
		export const a = {}`) {
		file, cfg := configIn(t, text, Serve)
		if _, ok := readPlain(file, plainImports+text, cfg, helperEnv(cfg)); ok {
			t.Errorf("taken as plain: %s", text)
		}
	}
}

func TestPlainConfigNeedsNodeOnlyToCallItsFunctions(t *testing.T) {
	files := disktest.Files{"vite.config.ts": `export default { base: '/a/', css: { modules: { generateScopedName: (name: string) => name.toUpperCase() } } }`}
	cfg, err := loadProject(t, files, Flags{})
	if err != nil {
		t.Fatal(err)
	}
	var name string
	function := Function{cfg.Helper, []any{"settings", "css", "modules", "generateScopedName"}}
	if err := function.Call(&name, "ok"); err != nil || name != "OK" {
		t.Errorf("the function gave %q, %v", name, err)
	}
	t.Setenv("PATH", t.TempDir())
	if cfg, err := loadProject(t, files, Flags{}); err != nil || cfg.Base != "/a/" {
		t.Errorf("without Node: %v", err)
	}
}

// A server lives on with its last good config, and its caches are keyed by that text.
func TestPlainConfigKeepsItsFunctionsThroughAnEdit(t *testing.T) {
	const text = `export default { css: { modules: { generateScopedName: (name) => name.toUpperCase() } } }`
	for _, edited := range []string{strings.Replace(text, "Upper", "Lower", 1), "export default {"} {
		cfg, err := loadProject(t, disktest.Files{"vite.config.js": text}, Flags{})
		if err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(filepath.Join(cfg.Root, "vite.config.js"), []byte(edited), 0o644); err != nil {
			t.Fatal(err)
		}
		var name string
		function := Function{cfg.Helper, []any{"settings", "css", "modules", "generateScopedName"}}
		if err := function.Call(&name, "Ok"); err != nil || name != "OK" {
			t.Errorf("after an edit to %q, the function gave %q, %v", edited, name, err)
		}
	}
}

func TestLinkedConfigIsWhereItReallyIs(t *testing.T) {
	const text = `import path from 'node:path'; export default { publicDir: path.join(__dirname, 'static') }`
	for kind, text := range map[string]string{"plain": text, "run": "Date.now(); " + text} {
		dir := disktest.Tree(t, disktest.Files{"shared/config.js": text, "shared/static/a.txt": "", "app/index.html": ""})
		target := filepath.Join(dir, "shared", "config.js")
		if err := os.Symlink(target, filepath.Join(dir, "app", "vite.config.js")); err != nil {
			t.Fatal(err)
		}
		cfg, err := Load(t.Context(), Flags{Dir: filepath.Join(dir, "app")})
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(cfg.Close)
		if _, isWatched := cfg.Sources[target]; !isWatched || cfg.PublicDir != filepath.Join(dir, "shared", "static") {
			t.Errorf("%s: publicDir is %s, and the target is watched: %t", kind, cfg.PublicDir, isWatched)
		}
	}
}

func TestPlainConfigsFunctionsCountByWhatChoseThem(t *testing.T) {
	dir := disktest.Tree(t, disktest.Files{"vite.config.js": `export default { css: { preprocessorOptions: { scss: {
		additionalData: process.env.THEME === 'dark' ? (text) => '$c: black;' + text : (text) => '$c: white;' + text } } } }`})
	digestWith := func(name, value string) string {
		t.Setenv(name, value)
		cfg, err := Load(t.Context(), Flags{Dir: dir})
		if err != nil {
			t.Fatal(err)
		}
		defer cfg.Close()
		return cfg.CSS.Digest
	}
	light, dark := digestWith("THEME", "light"), digestWith("THEME", "dark")
	if light == dark {
		t.Error("the sheets of one theme would be served for the other")
	}
	if digestWith("UNRELATED", "1") != dark {
		t.Error("a variable that the config does not name empties the cache")
	}
}
