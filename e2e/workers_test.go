package e2e

import "testing"

// askWorker posts at once, as apps do, so a worker that is late to listen never answers.
const askWorker = `const ask = (worker) => new Promise((resolve) => {
  const port = worker.port ?? worker
  port.onmessage = ({ data }) => resolve(data)
  port.postMessage('hi')
})
`

func TestWorkersWorks(t *testing.T) {
	tab := serveReact(t, files{
		"vite.config.js": `export default { define: { SUM: '1 + 1' } }`,
		"src/App.tsx":    `export default () => null`,
		"src/Button.tsx": `import { useState } from 'react'; export const label = 'ok'; export function Button() { useState(); return <b /> }`,
		"src/echo.ts":    `import { label } from './Button'; onmessage = async ({ data }: MessageEvent) => postMessage(data + label + (await import('./late')).default)`,
		"src/late.ts":    `export default '!'`,
		"src/shared.ts":  `import { label } from './Button'; onconnect = ({ ports: [port] }) => { port.onmessage = () => port.postMessage(label + self.name) }`,
		"src/classic.ts": `importScripts('./lib.js'); onmessage = () => postMessage(lib as string + import.meta.env.BASE_URL + SUM)`,
		"src/lib.js":     `var lib = 'lib'`,
		"src/main.tsx": askWorker + `import Plain from './echo?worker'; import Inline from './echo?worker&inline'
import url from './echo?worker&url'; import Shared from './shared?sharedworker'
log(...await Promise.all([
  new Plain(), new Inline(), new Worker(url, { type: 'module' }), new Worker(new URL('./echo.ts', import.meta.url), { type: 'module' }),
  new Shared({ name: '1' }), new SharedWorker(new URL('./shared', import.meta.url), { type: 'module', name: '2' }),
  new Worker(new URL('./classic.ts', import.meta.url)),
].map(ask)))`,
	}).open("/")

	tab.wantLogs("hiok! hiok! hiok! hiok! ok1 ok2 lib/2")
	tab.wantNoErrors()
}

func TestAudioWorkletWorks(t *testing.T) {
	tab := serve(t, files{
		"src/mute.ts": `registerProcessor('mute' as string, class extends AudioWorkletProcessor { process() {} })`,
		"src/main.js": `import url from './mute?worker&url'
const audio = new OfflineAudioContext(1, 128, 44100)
await audio.audioWorklet.addModule(url)
show(new AudioWorkletNode(audio, 'mute').numberOfInputs)`,
	}).open("/")

	tab.wantOut("1")
}

func TestEditReplacesAWorker(t *testing.T) {
	t.Parallel()
	const answer = "onmessage = async () => postMessage((await import('./word.js')).default)"
	for name, project := range map[string]files{
		"lazy import": {"src/start.js": `import W from './w.js?worker'; export default new W()`, "src/w.js": answer},
		"URL in a variable": {
			"src/start.js": `const url = new URL('./w.js', import.meta.url); export default new Worker(url, { type: 'module' })`, "src/w.js": answer,
		},
		"shared": {
			"src/start.js": `import W from './w.js?sharedworker'; export default new W()`,
			"src/w.js":     `import word from './word.js'; onconnect = ({ ports }) => ports[0].postMessage(word)`,
		},
		"nested": {
			"src/start.js": `import W from './outer.js?worker'; export default new W()`, "src/w.js": answer,
			"src/outer.js": askWorker + `import W from './w.js?worker'; ask(new W()).then((word) => postMessage(word))`,
		},
		"script by URL": {
			"src/start.js": `import src from './word.js?url'; const { port1, port2 } = new MessageChannel(); export default port1
document.head.append(Object.assign(document.createElement('script'), { src, onload: () => port2.postMessage(word) }))`,
			"src/word.js": `var word = 'old'`,
		},
		"classic": {
			"src/start.js": `export default new Worker(new URL('./w.js', import.meta.url))`,
			"src/w.js":     `importScripts('./word.js'); postMessage(word)`, "src/word.js": `var word = 'old'`,
		},
	} {
		t.Run(name, func(t *testing.T) {
			app := serve(t, files{
				"src/word.js": `export default 'old'`,
				"src/main.js": askWorker + `import worker from './start.js'; ask(worker).then(show); import.meta.hot.accept()`,
			}.with(project))
			tab := app.open("/")
			tab.wantOut("old")

			app.edit("src/word.js", "old", "new")

			tab.wantOut("new")
			tab.wantReloads(1)
		})
	}
}

func TestOnlyAWorkingEditOfItsOwnEndsAWorker(t *testing.T) {
	app := serve(t, files{
		"src/w.js":    `postMessage('old')`,
		"src/main.js": askWorker + `import W from './w.js?worker'; ask(new W()).then((word) => show('a ' + word)); import.meta.hot.accept()`,
	})
	tab := app.open("/")
	tab.wantOut("a old")

	app.edit("src/main.js", "'a '", "'b '")
	tab.wantOut("b old")
	app.edit("src/w.js", "'old')", "'new'")
	tab.wantOverlay("src/w.js:1")
	tab.wantNoReload()

	app.edit("src/w.js", "'new'", "'new')")
	tab.wantOut("b new")
	tab.wantReloads(1)
}

func TestClassicWorkerFollowsTsconfigAndDefines(t *testing.T) {
	serve(t, files{
		"vite.config.js": `export default { define: { SUM: '1 + 1', 'import.meta.env.LATE': '2 + 2 // four' } }`,
		"tsconfig.json":  `{"compilerOptions": {"experimentalDecorators": true, "useDefineForClassFields": false}}`,
		"src/lib.js":     `var sum = SUM`,
		"src/classic.ts": `importScripts('./lib.js')
let seen; class A { @((_: unknown, key: string) => { seen = key }) field?: string }
postMessage([seen, 'field' in new A(), sum, import.meta.env.LATE].join())`,
		"src/main.js": `new Worker(new URL('./classic.ts', import.meta.url)).onmessage = ({ data }) => show(data)`,
	}).open("/").wantOut("field,false,2,4")
}
