package config

import (
	"maps"
	"reflect"
	"strings"
	"testing"

	"devserver/internal/disk/disktest"
)

func loadProject(t *testing.T, files disktest.Files, flags Flags) (*Config, error) {
	t.Helper()
	flags.Dir = disktest.Tree(t, files)
	cfg, err := Load(t.Context(), flags)
	if err == nil {
		t.Cleanup(cfg.Close)
	}
	return cfg, err
}

func TestConfigForms(t *testing.T) {
	shared := disktest.Files{
		"package.json":                   `{"name": "ok"}`,
		"lib/ok.ts":                      "#!/usr/bin/env node\nimport { basename } from 'path'\nenum E { ok = 'ok' }\nexport const ok = basename(__dirname) === 'lib' && import.meta.url.endsWith('/lib/ok.ts') && E.ok",
		"node_modules/old/index.js":      `Object.defineProperty(exports, '__esModule', { value: true }); exports.default = () => 'ok'`,
		"node_modules/esm/package.json":  `{"type": "module", "exports": {"import": "./index.js"}}`,
		"node_modules/esm/index.js":      `import { normalizePath, createFilter } from 'vite'; createFilter(); export default normalizePath('a/../ok')`,
		"node_modules/requirer/index.js": `module.exports = require('vite').normalizePath('a/../ok')`,
	}
	for _, c := range []struct{ file, text string }{
		{"vite.config.js", `const { defineConfig } = require('vite'); module.exports = defineConfig({ mode: require('./package.json').name })`},
		{"vite.config.js", `import old from 'old'; export default { mode: old() }`},
		{"vite.config.cjs", `exports.mode = require('requirer'); try { require('absent') } catch {}`},
		{"vite.config.cts", `import { ok } from './lib/ok'; export = { mode: ok as string }`},
		{"vite.config.ts", `import { name } from './package.json'; export default { mode: await Promise.resolve(name) }`},
		{"vite.config.mts", `import { ok } from './lib/ok.js'; export default async ({ command }) => ({ mode: command === 'serve' && ok })`},
		{"vite.config.mjs", `import ok from 'esm'; import.meta.resolve('old'); export default Promise.resolve({ mode: ok })`},
		{"vite.config.mjs", `import { createRequire } from 'node:module'; const require = createRequire(import.meta.url), __dirname = 'x'
			export default { mode: require('old').default(require.resolve('old'), __dirname) }`},
		{"devserver.config.ts", `import { mergeConfig, configDefaults } from 'vitest/config'
			const { list, resolve, deep } = mergeConfig({ list: [1], resolve: { alias: { a: 'b' } }, deep: { a: 1 } },
				{ list: 2, resolve: { alias: [{ find: 'c' }] }, deep: { a: null, b: [...configDefaults.exclude] } })
			export default { mode: [list, resolve.alias.map((a) => a.find), deep.a, Object.keys(deep)].join() === '1,2,c,a,1,a,b' && 'ok' }`},
	} {
		t.Run(c.file, func(t *testing.T) {
			t.Parallel()
			files := maps.Clone(shared)
			files[c.file] = c.text
			if cfg, err := loadProject(t, files, Flags{}); err != nil {
				t.Fatal(err)
			} else if cfg.Mode != "ok" || cfg.Warnings != nil {
				t.Errorf("the mode is %q, with warnings %q", cfg.Mode, cfg.Warnings)
			}
		})
	}
}

func TestConfigErrors(t *testing.T) {
	for _, c := range []struct{ file, text, want string }{
		{"vite.config.ts", "export default { a: }", `vite.config.ts:1:21: Unexpected "}"`},
		{"vite.config.ts", "type A = 1\nexport default () => {\n  throw new Error('No')\n}", "vite.config.ts:3:9: No"},
		{"vite.config.mjs", "\nJSON.parse('')", "vite.config.mjs:2:6: Unexpected end of JSON input"},
		{"vite.config.mjs", "import 'absent'", `vite.config.mjs:1:8: Cannot find "absent"; is its package installed? Add it with: npm install -D absent`},
		{"vite.config.mjs", "import { absent } from 'node:fs'\nabsent()", "does not provide an export named 'absent'"},
		{"vite.config.cjs", "\nrequire('absent')", `vite.config.cjs:2:1: Cannot find "absent"`},
		{"vite.config.js", "export const a = 1", "vite.config.js: The config must export or return an object"},
		{"vite.config.js", "export default { envPrefix: '' }", "vite.config.js: envPrefix must not be empty"},
		{"vite.config.js", "export default { base: 1 }", "vite.config.js: base must be a string"},
		{"vite.config.js", "export default { mode: 'local' }", `the mode cannot be "local"`},
	} {
		t.Run(c.file, func(t *testing.T) {
			t.Parallel()
			if _, err := loadProject(t, disktest.Files{c.file: c.text}, Flags{}); err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("got %v, want %s", err, c.want)
			}
		})
	}
}

func TestOnlyWhatWouldMatterGetsAWarning(t *testing.T) {
	cfg, err := loadProject(t, disktest.Files{"vite.config.js": `import react from '@vitejs/plugin-react'
export default {
  plugins: [react(), false, [{ name: 'one' }], Promise.resolve({ name: 'two' }), { name: 'late', apply: 'build' }],
  test: { a: 1 }, optimizeDeps: { a: 1 }, build: { a: 1 }, preview: { a: 1 }, ssr: { a: 1 }, unknown: 1, devserver: { typo: 1 },
}`}, Flags{})
	if err != nil {
		t.Fatal(err)
	}
	want := []string{
		"vite.config.js: unknown is not supported, and has no effect",
		"vite.config.js: devserver.typo is not supported, and has no effect",
	}
	if !reflect.DeepEqual(cfg.Warnings, want) {
		t.Errorf("got %q", cfg.Warnings)
	}
}

func TestBase(t *testing.T) {
	for given, want := range map[string][2]string{
		"": {"/", "./"}, "./": {"/", "./"}, "app": {"/app/", "/app/"}, "/a b": {"/a%20b/", "/a%20b/"},
		"https://cdn.example/app": {"/app/", "https://cdn.example/app/"},
	} {
		if cfg, err := loadProject(t, nil, Flags{Base: &given}); err != nil {
			t.Error(err)
		} else if got := [2]string{cfg.Base, cfg.BuildBase}; got != want {
			t.Errorf("%q gives %q, want %q", given, got, want)
		}
	}
}

func TestEnvFiles(t *testing.T) {
	dir := disktest.Tree(t, disktest.Files{
		".env": strings.Join([]string{
			"A=env", "B=env", "C=env", "D=env", "SHELL_WINS=file", "# NOT=this", "no assignment",
			"export SPACED = a b # comment\r", `QUOTED="a#b\nc" # comment`, `SINGLE='a\nb'`, "LINES=`a\nb=c`", "EMPTY=", `OPEN="a#b`,
			"LATER=${D}/$SHELL_WINS", `ESCAPED=\$A`, "DEFAULT=${NONE:-${A:+set}}${NONE+no}", "SELF=$SELF", "GROWS=a${GROWS}",
		}, "\n"),
		".env.local": "B=local\nC=local\nD=local", ".env.test": "C=mode\nD=mode", ".env.test.local": "D=last", ".env.other": "A=other",
	})
	got, err := ReadEnvFiles(dir, "test", map[string]string{"SHELL_WINS": "shell"})
	want := map[string]string{
		"A": "env", "B": "local", "C": "mode", "D": "last", "SHELL_WINS": "shell",
		"SPACED": "a b", "QUOTED": "a#b\nc", "SINGLE": `a\nb`, "LINES": "a\nb=c", "EMPTY": "", "OPEN": `"a#b`,
		"LATER": "last/shell", "ESCAPED": "$A", "DEFAULT": "set", "SELF": "", "GROWS": "a",
	}
	if err != nil || !maps.Equal(got.Values, want) {
		t.Errorf("got %q, %v", got.Values, err)
	}
}

func TestNodeEnvDoesNotFollowTheMode(t *testing.T) {
	for _, c := range []struct {
		flags             Flags
		shell, file, want string
	}{
		{flags: Flags{Mode: "production"}, want: "development"},
		{flags: Flags{Command: Build, Mode: "staging"}, want: "production"},
		{flags: Flags{Command: Build}, file: "development", want: "development"},
		{file: "production", want: "development"},
		{shell: "production", file: "development", want: "production"},
	} {
		t.Setenv("NODE_ENV", c.shell)
		if cfg, err := loadProject(t, disktest.Files{".env": "NODE_ENV=" + c.file}, c.flags); err != nil {
			t.Error(err)
		} else if cfg.NodeEnv != c.want || cfg.Env["PROD"] != (c.want == "production") {
			t.Errorf("%+v gives %s", c, cfg.NodeEnv)
		}
	}
}
