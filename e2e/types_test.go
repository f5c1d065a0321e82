//go:build unix

package e2e

import (
	"path/filepath"
	"testing"
)

// wantTypesCheck runs tsc. The project marks its wrong uses, so one that compiles is a failure too.
func (a *app) wantTypesCheck(flags ...string) {
	a.t.Helper()
	a.wantExit(0, "", append([]string{filepath.Join(testdata, "../node_modules/.bin/tsc")}, flags...)...)
}

func TestTypesWithAndWithoutVite(t *testing.T) {
	app := copyApp(t, "typed-project").installTarballs()
	app.wantTypesCheck()
	app.wantTypesCheck("--module", "nodenext", "--moduleResolution", "nodenext")
	app.wantTypesCheck("--ignoreConfig", "--noEmit", "--strict", "--lib", "es2022", "devserver.config.ts") // as in a tsconfig.node.json

	app.install("serverhooks", "vite")
	app.wantTypesCheck("--types", "devserver/client,vite/client")
	app.wantTypesCheck("--types", "vite/client,devserver/client")

	app.write("src/plugins.ts", `import { defineConfig } from 'devserver'
import type { Plugin, PluginOption } from 'vite'
declare const one: Plugin, many: PluginOption[]
defineConfig({ plugins: [one, many], build: { rollupOptions: { plugins: [one] } } })`)
	app.link("node_modules/@types/node", filepath.Join(testdata, "../node_modules/@types/node"))
	app.wantTypesCheck("--types", "devserver/client,node", "--skipLibCheck") // Vite's own types name packages that are not installed
}
