package e2e

import (
	"bufio"
	"net/http"
	"strings"
	"testing"
)

func TestPageHooksWorks(t *testing.T) {
	tab := serve(t, withPlugins("", `
{ name: 'post', transformIndexHtml: { order: 'post', handler: (html) => html.replace('NEXT', 'post') } },
{ name: 'normal', transformIndexHtml: (html, { path }) => ({ html: html.replace('NEXT', 'normal NEXT'),
  tags: [{ tag: 'meta', attrs: { name: 'path', content: path + '"', hidden: false } }] }) },
{ name: 'pre', resolveId: (id) => id === '/@extra.js' || id === 'virtual:word' ? '\0' + id : null,
  load: (id) => ({ '\0/@extra.js': 'log("by src")', '\0virtual:word': 'export default "inline"' })[id],
  transformIndexHtml: { order: 'pre', handler: () => [
    { tag: 'h1', children: [{ tag: 'b', children: 'pre NEXT' }], injectTo: 'body-prepend' },
    { tag: 'script', attrs: { type: 'module', src: '/@extra.js' }, injectTo: 'body' },
    { tag: 'script', attrs: { type: 'module' }, children: 'import word from "virtual:word"; log(word)', injectTo: 'body' },
  ] } }`).with(files{"src/main.js": `log('main')`})).open("/")

	tab.wantText("h1 b", "pre normal post")
	tab.want(`document.head.firstElementChild.content`, `/index.html"`)
	tab.wantLogs("main", "by src", "inline")
}

func TestPluginMiddlewares(t *testing.T) {
	app := serve(t, withPlugins("let finish", `{ name: 'api', configureServer(server) {
  const { middlewares, httpServer } = server
  httpServer.once('listening', () => console.log('on port', httpServer.address().port, server.resolvedUrls.local[0]))
  middlewares.use('/echo', (req, res) => { res.write(req.url + ' '); req.pipe(res) })
  middlewares.use('/stream', (req, res) => { res.write('first\n'); finish = () => res.end('last\n') })
  middlewares.use('/finish', (req, res) => res.end(void finish()))
  middlewares.use('/ssr', () => server.ssrLoadModule('/src/main.js'))
  middlewares.use('/die', () => process.exit(1))
  middlewares.use((req, res, next) => { res.setHeader('x-seen', 'yes'); req.url = req.url.replace('/old', '/file'); next() })
  return () => middlewares.use((req, res, next) => req.originalUrl.includes('late') ? res.end('late ' + req.url) : next())
} }`).with(files{"src/main.js": `show('ran')`, "public/file.txt": "file", "public/late.txt": "a file comes first"}))

	app.wantOutput(`on port \d+ ` + app.url)
	large := strings.Repeat("body", 1<<19) // the answer starts long before this is sent
	if got := app.request("POST", "/echo/a?b", large); got.body != "/a?b "+large {
		t.Errorf("the echo has %d bytes, and starts with %.20q", len(got.body), got.body)
	}
	app.wantAnswer("GET", "/old.txt", "", 200, "file")
	app.wantAnswer("GET", "/late.txt", "", 200, "a file comes first")
	app.wantAnswer("GET", "/late/link", "", 200, "late /index.html")
	app.wantAnswer("POST", "/late", "x", 200, "late /late")
	app.wantAnswer("GET", "/ssr", "", 500, "[plugin api] Its middleware failed on /ssr: It needs server.ssrLoadModule")
	app.open("/").wantOut("ran")
	if app.get("/").header.Get("X-Seen") != "yes" || app.get("/__devserver/ping").header.Get("X-Seen") != "" {
		t.Error("the middleware must see the page, and not the server's own routes")
	}
	if got := app.get("/echo", "Host", "other.example"); got.status != http.StatusForbidden {
		t.Errorf("an unknown host got %v", got)
	}

	stream, err := http.Get(app.url + "/stream")
	app.must(err)
	defer stream.Body.Close()
	lines := bufio.NewReader(stream.Body)
	first, _ := lines.ReadString('\n')
	app.get("/finish")
	if last, _ := lines.ReadString('\n'); first+last != "first\nlast\n" {
		t.Errorf("the stream gave %q and %q", first, last)
	}

	app.request("POST", "/die", "")
	app.wantAnswer("GET", "/old.txt", "", 200, "file")
}

func TestPluginEventsAndModuleGraph(t *testing.T) {
	app := serve(t, withPlugins("let count = 0", `{ name: 'live',
  resolveId: (id) => id === 'virtual:count' ? '\0count' : null,
  load: (id) => id === '\0count' ? 'export default ' + count : null,
  configureServer(server) {
    const { ws, moduleGraph } = server, counted = () => (count++, moduleGraph.getModuleById('\0count'))
    ws.on('connection', () => ws.send('said', 'welcome'))
    server.environments.client.hot.on('ask', (n, client) => client.send('said', n + [...counted().importers][0].url))
    ws.on('update', () => server.reloadModule(counted()))
    ws.on('fail', () => ws.send({ type: 'error', err: { message: 'out of tea', plugin: 'live' } }))
    ws.on('reload', () => { moduleGraph.invalidateModule(counted()); ws.send({ type: 'full-reload' }) })
    ws.on('restart', () => server.restart())
  } }`).with(files{"src/main.js": `import count from 'virtual:count'; import { createHotContext, ErrorOverlay } from '/@vite/client'
show(count); Object.assign(window, { hot: createHotContext('/x'), ErrorOverlay })
import.meta.hot.accept(); import.meta.hot.on('said', log); hot.on('said', (text) => window.said = text)`}))
	tab := app.open("/")
	tab.wantOut("0")

	tab.eval(`hot.send('ask', 7)`)
	tab.want(`window.said`, "7/src/main.js")
	tab.eval(`hot.send('update')`)
	tab.wantOut("2")
	app.open("/").wantOut("2")
	tab.want(`window.said`, "welcome")
	tab.eval(`void document.body.append(window.mine = new ErrorOverlay({ message: 'my own' }))`)
	tab.wantOverlay("my own")
	tab.eval(`mine.close()`)
	tab.wantNoOverlay()
	tab.eval(`hot.send('fail')`)
	tab.wantOverlay("[plugin live] out of tea")
	app.edit("src/main.js", "show(count)", "show(count + '!')")
	tab.wantNoOverlay()
	tab.wantNoReload()

	tab.eval(`hot.send('reload')`)
	tab.wantOut("3!")
	tab.wantReloads(1)
	tab.eval(`hot.send('restart')`)
	tab.wantOut("0!")
}

func TestPluginsSteerUpdates(t *testing.T) {
	app := serve(t, withPlugins("import { basename } from 'node:path'", `
{ name: 'old', async handleHotUpdate({ file, server, read }) {
  if (file.endsWith('quiet.js')) { server.ws.send('said', await read()); return [] }
  if (file.endsWith('bad.txt')) throw new Error('not that one')
} },
{ name: 'new', hotUpdate({ type, file }) {
  if (type === 'create' && file.endsWith('.md')) return [this.environment.moduleGraph.urlToModuleMap.get('/src/main.js')]
},
  watchChange: (file, { event }) => console.log('watchChange', event, basename(file)),
  configureServer: ({ watcher }) => void watcher.on('unlink', (file) => console.log('unlink', basename(file))) }`).with(files{
		"src/main.js":  `import './quiet.js'; log('main'); import.meta.hot.accept(); import.meta.hot.on('said', show)`,
		"src/quiet.js": `log('one')`,
		"far/bad.txt":  "a",
	}))
	tab := app.open("/")
	tab.wantLogs("one", "main")

	app.write("notes/deep/a.md", "new")
	tab.wantLogs("main")
	app.wantOutput("watchChange create a.md")
	app.edit("src/quiet.js", "one", "two")
	tab.wantOut("log('two')")
	app.remove("notes/deep/a.md")
	app.wantOutput("unlink a.md")
	app.write("far/bad.txt", "b")
	tab.wantOverlay("[plugin old] not that one", "far/bad.txt")
	tab.wantLogs()
	tab.wantNoReload()

	app.open("/").wantLogs("two", "main")
}

func TestPluginServesItsOwnPage(t *testing.T) {
	app := serve(t, withPlugins("import { readFileSync } from 'node:fs'", `{ name: 'own', config: () => ({ base: '/app/', appType: 'custom' }),
  resolveId: (id) => id === 'virtual:word' ? '\0word' : null,
  load: (id) => id === '\0word' ? 'export default "word"' : id.endsWith('?text') ? readFileSync(id.slice(0, -5), 'utf8') : null,
  configureServer(server) {
    server.middlewares.use('/app/code', async (req, res) => res.end((await server.transformRequest('/src/main.ts')).code))
    server.httpServer.on('upgrade', (req, socket) => socket.end('HTTP/1.1 418 Teapot\r\ncontent-length: 0\r\n\r\n'))
    return () => server.middlewares.use('/page', async (req, res) => {
      res.setHeader('content-type', 'text/html')
      res.end(await server.transformIndexHtml('/page', readFileSync('page.txt', 'utf8')))
    })
  } }`).with(files{
		"page.txt": `<head></head><p id="out"></p><script type="module">
import Refresh from '/app/@react-refresh'; import word from '/app/@id/__x00__word'; import '/app/@vite/client'; import '/app/src/main.ts'
Refresh.injectIntoGlobalHook(window); window.word = word</script>`,
		"src/main.ts":  `const text: string = 'one'; out.textContent = text; import.meta.hot.accept()`,
		".hidden/a.js": `'secret'`,
	}))
	app.url = strings.TrimSuffix(app.url, "/app")
	tab := app.open("/app/page")
	tab.want("window.word", "word")

	app.edit("src/main.ts", "one", "two")

	tab.wantOut("two")
	tab.wantNoReload()
	app.wantAnswer("GET", "/app/code", "", 200, `const text = "two"`)
	if got := app.get("/app/socket", "Connection", "Upgrade", "Upgrade", "websocket"); got.status != http.StatusTeapot {
		t.Errorf("the upgrade got %v", got)
	}
	for _, path := range []string{"/@id/./.hidden/a.js", app.path(".hidden/a.js") + "?text"} {
		app.wantAnswer("GET", "/app"+path, "", 404, "")
	}
}

func TestPreviewMiddlewares(t *testing.T) {
	app := newApp(t, withPlugins("", `{ name: 'api', configurePreviewServer({ middlewares }) {
  middlewares.use('/api', (req, res) => res.end('early'))
  return () => middlewares.use('/gone.js', (req, res) => res.end('late'))
} }`).with(files{"dist/index.html": "built"})).launch("preview", "--port", "0")

	app.wantAnswer("GET", "/api", "", 200, "early")
	app.wantAnswer("GET", "/gone.js", "", 200, "late")
	app.wantAnswer("GET", "/deep/link", "", 200, "built")
}

func TestCheckerPlugin(t *testing.T) {
	app := newApp(t, plainProject.with(withPlugins("import checker from 'vite-plugin-checker'", "checker({ typescript: true })")).with(files{
		"tsconfig.json": `{"compilerOptions": {"noEmit": true, "lib": ["es5"], "types": [], "skipLibCheck": true}, "include": ["src"]}`,
		"src/main.js":   `import { count } from './count'; show(count); import.meta.hot.accept()`,
		"src/count.ts":  `export const count: number = 'one'`,
	})).install("serverhooks", "vite-plugin-checker", "typescript").start()
	tab := app.open("/")
	const isShown = `!!document.querySelector('vite-plugin-checker-error-overlay')?.shadowRoot.textContent.includes('not assignable')`

	tab.want(isShown, "true")
	app.wantOutput("not assignable to type")
	app.edit("src/count.ts", "'one'", "1")

	tab.wantOut("1")
	tab.want(isShown, "false")
	tab.wantNoReload()
}

func TestPWAPluginInDev(t *testing.T) {
	app := newApp(t, plainProject.with(withPlugins("import { VitePWA } from 'vite-plugin-pwa'",
		"VitePWA({ manifest: { name: 'Tea' }, devOptions: { enabled: true, suppressWarnings: true } })")).with(files{
		"src/main.js": `navigator.serviceWorker.ready.then(({ active }) => show(new URL(active.scriptURL).pathname))`,
	})).install("serverhooks", "vite-plugin-pwa").start()
	tab := app.open("/")

	tab.wantOut("/dev-sw.js")
	app.wantAnswer("GET", tab.eval(`document.querySelector('link[rel=manifest]').getAttribute('href')`), "", 200, `"name":"Tea"`)
}
