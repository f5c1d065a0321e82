package e2e

import (
	"strings"
	"testing"
)

func TestChoiceOfTheBrowsersFilesWorks(t *testing.T) {
	tab := serve(t, files{
		"package.json": `{"type": "module", "imports": {"#lib/*": "./src/lib/*.ts"}}`,
		"src/lib/a.ts": `export default 'imports'`,
		"src/main.js": `import a from '#lib/a'; import b from 'modern'; import c from 'modern/parts/c'; import d from 'old'
show([a, b, c, d].join())`,

		"node_modules/modern/package.json": `{"exports": {
			".": {"node": "./no.js", "require": "./b.cjs", "browser": {"production": "./built.js", "development": "./b.js"}},
			"./parts/*": "./dist/*.js"}}`,
		"node_modules/modern/b.js":      `export default 'development'`,
		"node_modules/modern/built.js":  `export default 'production'`,
		"node_modules/modern/b.cjs":     `module.exports = 'required'`,
		"node_modules/modern/dist/c.js": `export default 'pattern'`,
		"node_modules/old/package.json": `{"main": "node.js", "browser": {"./node.js": "./web.js", "fs": false}}`,
		"node_modules/old/node.js":      `throw new Error('for Node')`,
		"node_modules/old/web.js":       `module.exports = ['browser', require('modern'), typeof require('fs').readFile]`,
	}).open("/")
	tab.wantOut("imports," + byMode("development", "production") + ",pattern,browser,required,undefined")
	tab.wantNoErrors()
}

func TestPnpmLayoutWorks(t *testing.T) {
	const store = "node_modules/.pnpm/"
	app := newApp(t, plainProject.with(files{
		"src/main.js": `import { state } from 'state'; import { seen, icon } from 'widget'
show(state === seen); document.body.append(Object.assign(new Image(), { src: icon }))`,
		store + "state@1/node_modules/state/index.js":   `export const state = {}`,
		store + "widget@1/node_modules/widget/index.js": `export { state as seen } from 'state'; export { default as icon } from './i.svg'`,
		store + "widget@1/node_modules/widget/i.svg":    svgOfWidth(1),
	}))
	app.link("node_modules/state", ".pnpm/state@1/node_modules/state")
	app.link("node_modules/widget", ".pnpm/widget@1/node_modules/widget")
	app.link(store+"widget@1/node_modules/state", "../../state@1/node_modules/state")
	tab := app.start().open("/")
	tab.wantOut("true")
	tab.want(allImagesShow, "true")
}

func serveWorkspace(t *testing.T) *app {
	t.Helper()
	app := newApp(t, plainProject.with(files{
		"src/main.js": `import { label, icon } from '@acme/ui'; import * as direct from '../../ui/src/index.ts'
show(label.text + ' ' + (label === direct.label))
document.body.append(Object.assign(new Image(), { src: icon }))
import.meta.hot?.accept()`,
		"../ui/package.json": `{"name": "@acme/ui", "exports": "./src/index.ts"}`,
		"../ui/src/index.ts": `import './ui.css'; export { default as icon } from './icon.svg'; export const label = { text: 'one' }`,
		"../ui/src/ui.css":   `#out { background: url(../back.svg) }`,
		"../ui/src/icon.svg": svgOfWidth(1), "../ui/back.svg": svgOfWidth(2),
	}))
	app.link("node_modules/@acme/ui", "../../../ui")
	return app.start()
}

func TestWorkspacePackageOutsideTheRootWorks(t *testing.T) {
	tab := serveWorkspace(t).open("/")
	tab.wantOut("one true")
	tab.want(allImagesShow, "true")
	tab.wantBackground("#out", 2)
}

func TestWorkspacePackageOutsideTheRootIsHot(t *testing.T) {
	app := serveWorkspace(t)
	tab := app.open("/")
	tab.wantOut("one true")

	app.edit("../ui/src/index.ts", "one", "two")
	tab.wantOut("two true")
	app.write("../ui/back.svg", svgOfWidth(3))
	tab.wantBackground("#out", 3)
	tab.wantNoReload()
	tab.wantNoErrors()
}

func TestInstallingAMissingPackageMendsThePage(t *testing.T) {
	app := serve(t, files{"src/main.js": `import text from 'late'; show(text)`})
	tab := app.open("/")
	tab.wantOverlay("src/main.js:1:18", "npm install late")

	app.write("node_modules/late/index.js", `export default 'installed'`)
	tab.wantOut("installed")
}

func TestDamagedPackageJSONIsNamed(t *testing.T) {
	app := serve(t, files{"package.json": `{"type": "module",}`, "src/main.js": `show('runs')`})

	app.open("/").wantOut("runs")
	app.wantOutput(`warning package\.json is damaged, so its settings are ignored: invalid character '}'`)
}

func TestResolveConfigWorks(t *testing.T) {
	tab := serve(t, files{
		"vite.config.js": `export default { resolve: {
			alias: [{ find: '@', replacement: __dirname + '/src' }, { find: /^icon:(.*)$/, replacement: '/src/$1.svg' }, { find: 'old', replacement: 'fields' }],
			conditions: ['custom'], mainFields: ['mine'], extensions: ['.web.js', '.js'], dedupe: ['single'] } }`,
		"index.html": plainProject["index.html"] + `<img src="@/a.svg">`,
		"src/main.js": `import '@/a.css'; import a from '@/a'; import icon from 'icon:a'; import b from 'old'; import c from 'conditions'
show([a, b, c].join()); document.body.append(Object.assign(new Image(), { src: icon }))`,
		"src/a.web.js": `export default 'web'`, "src/a.js": ``,
		"src/a.css": `@import '@/b.css';`, "src/b.css": `#out { background: url(@/a.svg) }`, "src/a.svg": svgOfWidth(3),

		"node_modules/fields/package.json":                 `{"module": "no.js", "mine": "mine.js"}`,
		"node_modules/fields/mine.js":                      `export { default } from 'single'`,
		"node_modules/fields/no.js":                        ``,
		"node_modules/fields/node_modules/single/index.js": `export default 'nested'`,
		"node_modules/single/index.js":                     `export default 'deduped'`,
		"node_modules/conditions/package.json":             `{"exports": {"browser": "./no.js", "custom": "./yes.js"}}`,
		"node_modules/conditions/yes.js":                   `export default 'custom'`,
	}).open("/")
	tab.wantOut("web,deduped,custom")
	tab.wantBackground("#out", 3)
	tab.want(allImagesShow, "true")
	tab.wantNoErrors()
}

func TestPreservedSymlinkFindsTheAppsPackagesAndStaysHot(t *testing.T) {
	app := newApp(t, plainProject.with(files{
		"vite.config.js":             `export default { resolve: { preserveSymlinks: true } }`,
		"src/main.js":                `import text from 'linked'; show(text); import.meta.hot.accept()`,
		"../linked/index.js":         `import peer from 'peer'; export default peer + ' one'`,
		"node_modules/peer/index.js": `export default 'peer'`,
	}))
	app.link("node_modules/linked", "../../linked")
	tab := app.start().open("/")
	tab.wantOut("peer one")

	app.edit("../linked/index.js", "one", "two")
	tab.wantOut("peer two")
	tab.wantNoReload()
}

func TestNodeBuiltinFailsOnlyWhenUsed(t *testing.T) {
	app := serve(t, files{
		"src/main.js": `import fs from 'node:fs'; import { join } from 'path'; import probe from 'probe'; import events from 'events'
for (const use of [() => fs.readFileSync, () => join('a')]) try { use() } catch (error) { log(error.message.split(':').slice(0, -1).join(':')) }
show(probe + ' ' + events)`,
		"node_modules/probe/index.js":  `module.exports = typeof require('crypto').randomBytes`,
		"node_modules/events/index.js": `module.exports = 'installed'`,
	})
	tab := app.open("/")
	tab.wantOut("undefined installed")
	tab.wantLogs(`Cannot use "readFileSync" of "node:fs"`, `Cannot use "join" of "path"`)
	tab.wantConsole(`Cannot use "randomBytes" of "crypto"`)
	app.wantOutput(`"node:fs" is a module of Node`)
}

func TestMissingOptionalPeerFailsOnlyWhenRun(t *testing.T) {
	tab := serve(t, files{
		"src/main.js":                   `import { load } from 'kit'; load().catch((error) => show(error.message))`,
		"node_modules/kit/package.json": `{"name": "kit", "peerDependencies": {"extra": "*"}, "peerDependenciesMeta": {"extra": {"optional": true}}}`,
		"node_modules/kit/index.js":     `export const load = () => import('./feature.js')`,
		"node_modules/kit/feature.js":   `import { thing } from 'extra/sub'; thing()`,
	}).open("/")
	tab.wantOut(`"kit" imports its optional peer dependency "extra", which is not installed. Add it with: npm install extra`)
}

var twoReacts = files{
	"src/main.js":                                  `import a from 'react'; import b from 'kit'; show(a + b)`,
	"node_modules/react/index.js":                  `export default 'root'`,
	"node_modules/kit/index.js":                    `export { default } from 'react'`,
	"node_modules/kit/node_modules/react/index.js": `export default 'nested'`,
}

func TestTwoCopiesOfAFrameworkGetAWarning(t *testing.T) {
	t.Parallel()
	for _, framework := range []string{"react", "solid-js"} {
		t.Run(framework, func(t *testing.T) {
			rename, project := strings.NewReplacer("react", framework).Replace, files{}
			for name, text := range twoReacts {
				project[rename(name)] = rename(text)
			}
			app := serve(t, project)
			app.open("/").wantOut("rootnested")
			app.wantOutput(rename(`Two copies of react .*node_modules/kit/node_modules/react and node_modules/react`))
		})
	}
}

func TestDedupeByTheReactPluginWorks(t *testing.T) {
	serve(t, twoReacts.with(files{
		"vite.config.js": `import react from '@vitejs/plugin-react'; export default { plugins: [react()] }`,
	})).open("/").wantOut("rootroot")
}

func TestListedExtensionWorks(t *testing.T) {
	serve(t, files{
		"vite.config.js": `export default { resolve: { extensions: ['.js', '.es6'] } }`,
		"src/main.js":    `import word from './old'; log(word)`, "src/old.es6": `export default 'code'`,
	}).open("/").wantLogs("code")
}
