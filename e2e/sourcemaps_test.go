package e2e

import (
	"fmt"
	"net/url"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/chromedp/cdproto/debugger"
	"github.com/chromedp/chromedp"
	"github.com/go-sourcemap/sourcemap"
)

// devTools finds source maps as a debugger does: from the scripts that the browser has parsed.
type devTools struct {
	app  *app
	tab  *tab
	maps sync.Map // from the URL of a script to that of its map
}

func openDevTools(a *app) *devTools {
	a.t.Helper()
	d := &devTools{app: a, tab: a.open("/")}
	d.tab.must(chromedp.Listen(d.tab.ctx, func(event any) {
		if script, ok := event.(*debugger.EventScriptParsed); ok && script.SourceMapURL != "" {
			d.maps.Store(script.URL, script.SourceMapURL)
		}
	}))
	_, err := chromedp.Call(d.tab.ctx, debugger.Enable, debugger.EnableParams{})
	d.tab.must(err)
	return d
}

var topFrame = regexp.MustCompile(`(https?://\S+):(\d+):(\d+)`)

// wantOrigin checks that the error that an expression gives was made at the "new Error" of a file.
func (d *devTools) wantOrigin(expression, file string) {
	t := d.app.t
	t.Helper()
	stack := d.tab.eval(expression + ".stack")
	frame := topFrame.FindStringSubmatch(stack)
	if frame == nil {
		t.Fatalf("no URL in the stack %q", stack)
	}
	var reference any
	eventually(t, "a source map for "+frame[1], func() (_ any, ok bool) {
		reference, ok = d.maps.Load(frame[1])
		return nil, ok
	})
	script, err := url.Parse(frame[1])
	d.app.must(err)
	address, err := script.Parse(reference.(string))
	d.app.must(err)
	decoded, err := sourcemap.Parse(address.String(), []byte(d.app.get(address.RequestURI()).body))
	d.app.must(err)

	line, _ := strconv.Atoi(frame[2])
	column, _ := strconv.Atoi(frame[3])
	source, _, line, column, _ := decoded.Source(line, column-1)
	text := d.app.read(file)
	before, _, _ := strings.Cut(text, "new Error")
	want := fmt.Sprintf("/%s:%d:%d", file, strings.Count(before, "\n")+1, len([]rune(before[strings.LastIndex(before, "\n")+1:])))
	path, _, _ := strings.Cut(strings.TrimPrefix(source, d.app.url), "?")
	if got := fmt.Sprintf("%s:%d:%d", path, line, column); got != want {
		t.Errorf("%s maps to %s, want %s", frame[0], got, want)
	}
	if content := decoded.SourceContent(source); !strings.HasSuffix(file, ".html") && content != text {
		t.Errorf("the map shows %s as %q", file, content)
	}
}

func TestSourceMapsFollowAnEdit(t *testing.T) {
	app := serve(t, files{
		"src/a.json":  "{\n\"a\": \"\u2028\"\n}",
		"src/a.css":   "p {\n color: red /* \u2029 */\n}",
		"src/a.js":    "export const text = String.raw`one\ntwo\u2028three\r\nfour`, other = '\u2028'",
		"src/main.js": "import './a.json'; import './a.css'; import './a.js'; import './fail'\nwindow.other = () => new Error()",
		"src/fail.ts": "interface Gone {\n  a: 1\n}\nwindow.fail = (é: string = 'ü'): Error => new Error(é)\nshow('one')\nimport.meta.hot.accept()",
	})
	tools := openDevTools(app)
	tools.tab.wantOut("one")
	tools.wantOrigin("fail()", "src/fail.ts")

	app.edit("src/fail.ts", "window.fail", "// moved\n\n    window.fail", "one", "two")

	tools.tab.wantOut("two")
	tools.wantOrigin("fail()", "src/fail.ts")
	tools.wantOrigin("other()", "src/main.js")
	tools.tab.wantNoReload()
}

func TestSourceMapOfInlineScript(t *testing.T) {
	app := serve(t, files{"index.html": "<!doctype html>\n<p>é</p>\n<p>é</p><script type=\"module\">window.fail = () => new Error('one')</script>"})
	tools := openDevTools(app)
	tools.tab.want("fail().message", "one")
	tools.wantOrigin("fail()", "index.html")

	app.edit("index.html", "window.fail", "\n\n  window.fail", "one", "two")

	tools.tab.want("fail().message", "two")
	tools.wantOrigin("fail()", "index.html")
}
