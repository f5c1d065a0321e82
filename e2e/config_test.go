package e2e

import (
	"net"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// configured shows a define and a variable.
var configured = files{
	"vite.config.ts": "import { word } from './config/word'\nexport default { define: { WORD: JSON.stringify(word) } }",
	"config/word.ts": `export const word: string = 'one'`,
	"src/main.js":    `show(WORD + ' ' + import.meta.env.VITE_NAME)`,
}

func TestConfigAndEnvWorks(t *testing.T) {
	app := serve(t, files{
		"other.config.ts": `import { defineConfig, loadEnv } from 'vite'
export default defineConfig(({ mode }) => ({
  root: 'web', envDir: '..', envPrefix: ['VITE_', 'APP_'],
  define: { SIZE: loadEnv(mode, process.cwd(), '').SIZE },
}))`,
		".env":         "SIZE=1\nSECRET=hidden\nAPP_TITLE=Size $SIZE\nVITE_NAME=plain",
		".env.staging": "SIZE=2\nVITE_NAME=staged",
		"web/index.html": `<link rel="icon" href="data:,"><h1>%APP_TITLE% %MODE% %SECRET%</h1>%VITE_TYPO%<p id="out"></p>
<script type="module">const { VITE_NAME, SECRET } = import.meta.env; out.textContent = [SIZE, VITE_NAME, typeof SECRET, '%MODE%']</script>`,
	}, "-c", "other.config.ts", "-m", "staging", "--base", "/app", "--force", "--clearScreen", "false")
	tab := app.open("/app/")
	tab.wantText("h1", "Size 2 staging %SECRET%")
	tab.wantOut("2,staged,undefined,staging")
	app.wantOutput("index.html: no env variable gives a value to %VITE_TYPO%")
}

func TestEditsToTheConfigRestartInPlace(t *testing.T) {
	app := serve(t, configured)
	tab := app.open("/")
	tab.wantOut("one undefined")

	app.edit("config/word.ts", "one", "two")
	tab.wantOut("two undefined")
	app.write(".env.local", "VITE_NAME=made")
	tab.wantOut("two made")
	app.remove(".env.local")
	tab.wantOut("two undefined")
	app.write("devserver.config.js", `export default { define: { WORD: 3 } }`)
	tab.wantOut("3 undefined")
	tab.wantReloads(4)

	app.edit("devserver.config.js", "define: { WORD: 3 }", "base: '/new/', define: { WORD: 4 }")
	tab.wantOut("4 undefined")
	app.wantOutput(`restart devserver.config.js changed \d+ ms\s+Local: +` + app.url + `/new/`)
}

func TestBrokenConfigLeavesTheOldOneServing(t *testing.T) {
	app := serve(t, configured.with(files{"src/main.js": `show(WORD + ' a'); import.meta.hot.accept()`}))
	tab := app.open("/")
	tab.wantOut("one a")

	app.edit("config/word.ts", "'one'", "missing.word")
	tab.wantOverlay("config/word.ts:1:29", "missing is not defined")
	app.wantOutput(`config/word.ts:1:29: missing is not defined\n +1 │ export const`)
	app.edit("src/main.js", "' a'", "' b'")
	tab.wantOut("one b")
	tab.wantNoReload()

	app.write("config/word.ts", `export { word } from './more/word'`)
	tab.wantOverlay("./more/word")
	app.write("config/more/word.ts", `export const word = 'two'`)
	tab.wantOut("two b")
	tab.wantNoOverlay()
	tab.wantReloads(1)
}

func TestEditEndsAConfigThatHangs(t *testing.T) {
	app := serve(t, configured)
	app.write("vite.config.ts", `console.log('spinning'); for (;;);`)
	app.wantOutput("spinning")
	app.write("vite.config.ts", `export default { define: { WORD: 2 } }`)
	app.wantOutput("restart vite.config.ts changed")
	app.open("/").wantOut("2 undefined")
}

func TestConfigMovesThePortUnlessItIsTaken(t *testing.T) {
	app := newApp(t, plainProject.with(files{"vite.config.js": `export default { server: { port: 0, strictPort: true } }`})).launch()
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	app.must(err)
	port := strconv.Itoa(taken.Addr().(*net.TCPAddr).Port)

	app.edit("vite.config.js", "port: 0", "port: "+port)
	app.wantOutput("port " + port + " is already in use")
	if got := app.get("/").status; got != 200 {
		t.Errorf("the old port answers %d", got)
	}

	app.must(taken.Close())
	app.edit("vite.config.js", "true", "false")
	app.wantOutput(`restart .*\s+Local: +\S+\n`)
	moved := localURL.FindAllStringSubmatch(app.output.String(), -1)[1][1]
	if app.url = moved; !strings.HasSuffix(moved, ":"+port) || app.get("/").status != 200 {
		t.Errorf("the server is at %s, want port %s", moved, port)
	}
}

// reportsPort makes the helper listen, so that a test can tell whether it is still there.
const reportsPort = `import { createServer } from 'node:net'
const probe = createServer((socket) => socket.destroy())
await new Promise((resolve) => probe.listen(0, '127.0.0.1', resolve))
console.log('helper at 127.0.0.1:' + probe.address().port + '.')
export default {}
`

func wantHelperGone(app *app) {
	app.t.Helper()
	address := regexp.MustCompile(`helper at (\S+)\.`).FindStringSubmatch(app.output.String())[1]
	eventually(app.t, "the helper to exit", func() (any, bool) {
		conn, err := net.Dial("tcp", address)
		if err == nil {
			conn.Close()
		}
		return address, err != nil
	})
}

func TestHelperExitsAfterAPlainConfig(t *testing.T) {
	wantHelperGone(serve(t, files{"vite.config.js": reportsPort}))
}

func TestHelperEndsWithAKilledServer(t *testing.T) {
	app := newApp(t, plainProject.with(files{"vite.config.js": reportsPort + `await new Promise(() => {})`}))
	app.background("--port", "0")
	app.wantOutput(`helper at \S+\.\n`)
	app.must(app.cmd.Process.Kill())
	wantHelperGone(app)
}

func TestConfigWithoutNode(t *testing.T) {
	app := newApp(t, plainProject.with(files{"vite.config.ts": `export default { define: { BUILT: Date.now() } }`}))
	app.env = []string{"PATH=" + app.dir}
	want := "error vite.config.ts: this config file needs Node.js to run, and Node.js was not found on the PATH\n"
	if out, code := app.run(); code != 1 || out != want {
		t.Errorf("exit code %d, printed %q", code, out)
	}
}
