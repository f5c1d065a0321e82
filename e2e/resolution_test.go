package e2e

import "testing"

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
