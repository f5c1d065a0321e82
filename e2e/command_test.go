package e2e

import (
	"fmt"
	"net"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func TestCommandFormsServeTheFolder(t *testing.T) {
	app := newApp(t, files{"index.html": "top page", "web/index.html": "web page"})
	for args, want := range map[string]string{
		"": "top page", "serve": "top page", "dev": "top page",
		"web": "web page", "serve web": "web page", "dev web": "web page",
	} {
		app.launch(append(strings.Fields(args), "--port", "0")...)
		app.wantOutput(`ready in \d+ ms`)
		wantContains(t, app.get("/").body, want)
	}
}

func TestTakenPort(t *testing.T) {
	app := newApp(t, plainProject)
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	app.must(err)
	defer taken.Close()
	port := taken.Addr().(*net.TCPAddr).Port

	out, code := app.run("--port", strconv.Itoa(port), "--strictPort")
	if want := fmt.Sprintf("port %d is already in use", port); code != 1 || !strings.Contains(out, want) {
		t.Errorf("with --strictPort: exit code %d, output %q", code, out)
	}

	app.launch("--port", strconv.Itoa(port))
	next, _ := strconv.Atoi(strings.TrimPrefix(app.url, "http://localhost:"))
	if next <= port || next > port+50 {
		t.Fatalf("port %d is taken, and the server is at %s", port, app.url)
	}
	app.wantOutput(fmt.Sprintf("port %d is in use, so this server is on %d", port, next))
	wantContains(t, app.get("/").body, `id="out"`)
}

func TestHostForms(t *testing.T) {
	app := newApp(t, files{"index.html": "top page", "web/index.html": "web page"})
	addresses, err := net.InterfaceAddrs()
	app.must(err)
	onNetwork := slices.ContainsFunc(addresses, func(address net.Addr) bool {
		ip, ok := address.(*net.IPNet)
		return ok && ip.IP.To4() != nil && !ip.IP.IsLoopback()
	})
	for _, c := range []struct {
		args, host, page string
		network          bool
	}{
		{"", "localhost", "top page", false},
		{"--host", "localhost", "top page", onNetwork},
		{"--host serve web", "localhost", "web page", onNetwork},
		{"--host web", "localhost", "web page", onNetwork},
		{"--host 127.0.0.1", "127.0.0.1", "top page", false},
		{"serve --host=127.0.0.1 web", "127.0.0.1", "web page", false},
	} {
		app.start(strings.Fields(c.args)...)
		wantContains(t, app.url, "http://"+c.host+":")
		wantContains(t, app.get("/").body, c.page)
		app.stop()
		if got := strings.Contains(app.output.String(), "Network: http://"); got != c.network {
			t.Errorf("%q printed:\n%s", c.args, app.output)
		}
	}
}

func TestOpenStartsTheBrowser(t *testing.T) {
	app := newApp(t, plainProject)
	// /usr is also a folder on the disk.
	for i, c := range [][2]string{{"--open", "/"}, {"--open /about", "/about"}, {"--open=docs/", "/docs/"}, {"--open /usr", "/usr"}} {
		browser, wantArguments := app.mockProgram(fmt.Sprint("browser", i))
		app.env = []string{"BROWSER=" + browser, "BROWSER_ARGS=--new-window"}
		app.start(strings.Fields(c[0])...)
		wantArguments("--new-window " + app.url + c[1])
	}

	app.env = []string{"BROWSER=" + app.path("no-such-browser")}
	app.start("--open").wantOutput("cannot open a browser")
	wantContains(t, app.get("/").body, `id="out"`)
}

func TestCommandsThatEndAtOnce(t *testing.T) {
	app := newApp(t, plainProject)
	for _, c := range []struct {
		args string
		code int
		want []string
	}{
		{"--version", 0, []string{"devserver 0."}},
		{"serve --version", 0, []string{"devserver 0."}},
		{"--help", 0, []string{"serve", "--port", "5173", "--strictPort", "--host", "--open", "Examples"}},
		{"serve nowhere", 1, []string{app.path("nowhere") + " does not exist"}},
		{"serve index.html", 1, []string{app.path("index.html") + " is not a folder"}},
		{"--port 70000", 1, []string{"between 0 and 65535"}},
		{"--port many", 1, []string{`"many"`, "--port"}},
		{"--prot 1", 1, []string{"unknown flag: --prot", "devserver --help"}},
	} {
		out, code := app.run(strings.Fields(c.args)...)
		if code != c.code {
			t.Errorf("%q: exit code %d, want %d", c.args, code, c.code)
		}
		wantContains(t, out, c.want...)
	}
}

func TestFolderWithoutPageWarnsAndServesOneThatComesLater(t *testing.T) {
	app := newApp(t, nil).start()
	app.wantOutput("has no index.html")
	app.write("index.html", "late page")
	wantContains(t, app.get("/").body, "late page")
}

func TestInterruptExitsCleanlyWithATabOpen(t *testing.T) {
	app := serve(t, files{"src/main.js": `show('running')`})
	app.open("/").wantOut("running")
	if code := app.stop(); code != 0 {
		t.Errorf("exit code %d", code)
	}
	if strings.Contains(app.output.String(), "\x1b") {
		t.Errorf("piped output has colour: %q", app.output)
	}
}

func TestColourOnATerminal(t *testing.T) {
	app := newApp(t, plainProject)
	for noColour, want := range map[string]bool{"": true, "1": false} {
		press := app.onTerminal(app.command("--port", "0"), "NO_COLOR="+noColour)
		app.wantOutput("http://")
		if got := strings.Contains(app.output.String(), "\x1b["); got != want {
			t.Errorf("NO_COLOR=%s printed %q", noColour, app.output)
		}

		press("\x03") // Ctrl-C
		app.must(app.cmd.Wait())
	}
}
