package e2e

import "testing"

func TestCommonJSDefaultImportWorks(t *testing.T) {
	const importer = `import plain, { named } from './plain.cjs'
import marked, * as all from './marked.cjs'
log(plain(), named, JSON.stringify(marked), all.named, JSON.stringify((await import('./marked.cjs')).default))`
	tab := serve(t, files{
		"package.json":    `{}`,
		"src/plain.cjs":   `module.exports = () => 'called'; module.exports.named = 1`,
		"src/marked.cjs":  `Object.defineProperty(exports, '__esModule', { value: true }); exports.default = 'inner'; exports.named = 2`,
		"src/bundler.js":  importer,
		"src/as-node.mjs": importer,
		"src/main.js":     `await import('./bundler.js'); await import('./as-node.mjs')`,
	}).open("/")
	const whole = `{"default":"inner","named":2}`
	tab.wantLogs(`called 1 "inner" 2 "inner"`, "called 1 "+whole+" 2 "+whole)
}

func TestCommonJSPackageWorks(t *testing.T) {
	const importer = `import 'lib'; import umd from 'lib/umd.js'; import { early, own } from './star.js'; log(umd, early, own)`
	tab := serve(t, files{
		"node_modules/lib/package.json": `{"main": "index.js"}`,
		"node_modules/lib/index.js": `#!/usr/bin/env node
var exports = module.exports = { early: 'early', own: 'hidden' }
log('cycle', require('./back'))
exports.late = 'late'
const esm = require('./esm.mjs'); esm.add()
log('esm', esm.__esModule, esm.default, esm.n)
log('json', require('./data.json').length)
try { require('absent') } catch (error) { log(error.code) }
if (process.env.NODE_ENV === 'production') require('./production'); else log(process.env.NODE_ENV + ' ran')
const never = () => require('./production')
log(require('./shadows').name, require('./returns').name)
try { require('./flaky') } catch (error) { log(error.message, require('./flaky').tries) }`,
		"node_modules/lib/back.js":       `module.exports = Object.keys(require('./index')).join()`,
		"node_modules/lib/esm.mjs":       `export let n = 1; export const add = () => n++; export default 'default'`,
		"node_modules/lib/data.json":     `[1, 2]`,
		"node_modules/lib/production.js": `log('production ran')`,
		"node_modules/lib/shadows.js":    `const module = 'shadows', $ = 1; this.name = module`,
		"node_modules/lib/returns.js":    `exports.name = 'returns'; return; exports.name = 'too far'`,
		"node_modules/lib/flaky.js":      `exports.tries = window.tries = (window.tries ?? 0) + 1; if (tries === 1) throw new Error('first')`,
		"node_modules/lib/umd.js": `(function (root, make) {
  if (typeof define === 'function' && define.amd) define(make)
  else if (typeof module === 'object' && typeof require === 'function') module.exports = make()
  else root.umd = make()
})(this, () => 'umd')`,
		"src/star.js": `export * from 'lib'; export const own = 'own'`,
		"src/main.js": importer,
	}).open("/")
	tab.wantLogs("cycle early,own", "esm true default 2", "json 2", "MODULE_NOT_FOUND", byMode("development ran", "production ran"), "shadows returns", "first 2", "umd early own")
}

func TestStarOfCommonJSThroughACycleWorks(t *testing.T) {
	tab := serve(t, files{
		"src/lib.cjs":  `exports.b = 'b'; exports.default = 'hidden'`,
		"src/inner.js": `export * from './lib.cjs'; export const c = 'c'`,
		"src/user.js":  `import { b } from './outer.js'; log(b)`,
		"src/outer.js": `export * from './inner.js'; import './user.js'; export const a = 'a'`,
		"src/main.js":  `import * as all from './outer.js'; log(Object.keys(all).sort())`,
	}).open("/")
	tab.wantLogs("b", "a,b,c")
}

func TestCycleOfCommonJSAndESMWorks(t *testing.T) {
	tab := serve(t, files{
		"src/old.cjs": `exports.early = 'early'; require('./new.js'); exports.late = 'late'`,
		"src/new.js":  `import old, { early, late } from './old.cjs'; log(early, old.early, late === undefined); export const read = () => late`,
		"src/main.js": `import './old.cjs'; import { read } from './new.js'; log(read())`,
	}).open("/")
	tab.wantLogs("early early true", byMode("late", "")) // a build copies the names of CommonJS when it is imported
}

func TestDefaultImportAsInTheInstalledViteWorks(t *testing.T) {
	t.Parallel()
	for version, want := range map[string]string{"6.1.0": "string", "8.0.0": "object"} {
		t.Run(version, func(t *testing.T) {
			serve(t, files{
				"src/main.js":                    `import chart from 'chart'; show(typeof chart)`,
				"node_modules/chart/index.js":    `exports.__esModule = true; exports.default = 'chart'`,
				"node_modules/vite/package.json": `{"name": "vite", "version": "` + version + `"}`,
			}).open("/").wantOut(want)
		})
	}
}
