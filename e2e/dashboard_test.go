package e2e

import (
	"fmt"
	"net/http"
	"regexp"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// wantInOrder waits until an element's text has all the parts, in that order.
func (b *tab) wantInOrder(selector string, parts ...string) {
	b.t.Helper()
	b.wait(fmt.Sprintf("%s to have %q", selector, parts), query(selector)+"?.textContent ?? ''", func(text string) (found bool) {
		for _, part := range parts {
			if _, text, found = strings.Cut(text, part); !found {
				break
			}
		}
		return found
	})
}

// pictureDashboard saves a wide, light picture and a narrow, dark one, and checks that neither scrolls sideways.
func (b *tab) pictureDashboard(name string) {
	b.t.Helper()
	for scheme, width := range map[string]int64{"light": 1100, "dark": 380} {
		b.preferScheme(scheme)
		_, err := chromedp.Call(b.ctx, emulation.SetDeviceMetricsOverride, emulation.SetDeviceMetricsOverrideParams{Width: width, Height: 860, DeviceScaleFactor: 1})
		b.must(err)
		b.want("innerWidth", fmt.Sprint(width))
		b.want("document.documentElement.scrollWidth <= innerWidth", "true")
		b.screenshot("dashboard-" + name + "-" + scheme)
	}
}

func TestDashboardSaysWhyATabReloaded(t *testing.T) {
	app := serveReact(t, files{
		"vite.config.js": `export default { base: '/shop/' }`,
		"src/main.tsx":   reactProject["src/main.tsx"] + "\nimport { title } from './Cart'\nimport './settings'\ndocument.title = title",
		"src/App.tsx":    "import { Cart } from './Cart'\nimport './slow'\nexport default function App() { return <Cart /> }",
		"src/Cart.tsx":   "import { price } from './price'\nimport './cart.css'\nexport const title = 'Shop'\nexport function Cart() { return <h1>{price}</h1> }",
		"src/price.ts":   `export const price = '1 €'`,
		"src/cart.css":   `h1 { color: red }`,
		"src/settings.ts": `import.meta.hot.accept(() => import.meta.hot.invalidate('<img src=x> is read once'))
export const mode = 'a'`,
		"src/slow.ts":  "import.meta.hot.accept()\nimport('./stuck')",
		"src/stuck.ts": "import.meta.hot.accept()\nwindow.isStuck = true\nawait new Promise(() => {})",
	})
	first, second := app.open("/shop/"), app.open("/shop/")
	// ready waits until the server knows both tabs, which have loaded that many times again.
	edits := 0
	ready := func(reloads int) {
		t.Helper()
		for _, tab := range []*tab{first, second} {
			tab.wantReloads(reloads)
			tab.want("window.isStuck", "true")
		}
		edits++
		app.write("src/cart.css", fmt.Sprintf("h1 { order: %d }", edits))
		first.wantStyle("h1", "order", fmt.Sprint(edits))
		second.wantStyle("h1", "order", fmt.Sprint(edits))
	}
	const newest = ".entry"
	ready(0)
	page := app.open("/shop/__devserver")

	app.edit("src/price.ts", "'1 €'", "'2 €")
	page.wantInOrder(newest, "Held", "src/price.ts", "2 tabs", "Held back by an error", "src/price.ts:1", "Unterminated string")
	app.edit("src/price.ts", "'2 €", "'2 €' )")
	page.wantInOrder(newest, "Held", "src/price.ts", "2 tabs", `found ")"`)
	app.edit("src/price.ts", " )", "")
	page.wantInOrder(newest, "Update", "src/price.ts", "2 tabs", " ms", "2 modules ran again", "src/price.ts", "exports no component", "src/Cart.tsx", "swapped in place")

	app.edit("src/Cart.tsx", "'Shop'", "'Store'")
	page.wantInOrder(newest, "Reload", "src/Cart.tsx", "2 tabs", "refused the update", "cannot swap its export title", "no module above it accepts", "src/main.tsx", "index.html")
	app.wantOutput(`reload src/Cart\.tsx .* see http://\S+` + regexp.QuoteMeta("/shop/__devserver/"))
	page.pictureDashboard("updates")
	page.want("document.querySelectorAll('.entry.reloaded').length", "1")

	ready(1)
	app.edit("src/settings.ts", "'a'", "'b'")
	page.wantInOrder(newest, "Reload", "src/settings.ts", "refused the update", "<img src=x> is read once")
	page.want(query("img"), "null")

	ready(2)
	app.edit("src/main.tsx", "= title", "= title + '!'")
	page.wantInOrder(newest, "Reload", "because no module accepts the change", "src/main.tsx", "index.html", "only a reload")

	ready(3)
	app.edit("src/stuck.ts", "= true", "= !false")
	page.wantInOrder(newest, "Reload", "src/stuck.ts", "2 tabs", "because it never finished running")

	ready(4)
	app.edit("index.html", `<p id="out">`, `<hr><p id="out">`)
	page.wantInOrder(newest, "Reload", "index.html", "because the page changed")

	ready(5)
	app.edit("vite.config.js", "' }", "', ")
	page.wantInOrder(newest, "Held", "The config", "the last config that worked", "vite.config.js:1")
	app.edit("vite.config.js", "', ", "', define: { A: '1' } }")
	page.wantInOrder("#entries", "Restart", "vite.config.js changed", "Held", "index.html", "The server started")

	page.click("#only-reloads")
	page.want("location.hash + ' ' + document.querySelectorAll('.entry').length", "#updates?only=reloads 6")
	page.click(`nav a[href="#slowest"]`)
	page.wantInOrder("#slowest", "Slowest modules", "No plugin has run in Node")
	page.wantNoErrors()
}

func TestDashboardShowsCostsAndEdges(t *testing.T) {
	project := files{
		"vite.config.js": `export default {
  server: { cors: true, headers: { 'X-Frame-Options': '' }, fs: { deny: ['secret.js'] } },
  plugins: [{ name: 'quick', transform() {} }, {
    name: 'sluggish',
    transform(code, id) { if (id.endsWith('heavy.js')) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1500) },
    handleHotUpdate: ({ file }) => (file.endsWith('user0.js') ? [] : undefined),
    configureServer(server) { server.ws.on('again', () => server.ws.send({ type: 'full-reload' })) },
  }],
}`,
		"src/main.js":      "import './heavy.js'\nwindow.again = () => import.meta.hot.send('again')\nwindow.later = () => import('./secret.js')\n",
		"src/heavy.js":     `import { shared } from './shared&co.js'`,
		"src/shared&co.js": `export const shared = 1`,
		"src/secret.js":    `import './password.js'`,
	}
	for i := range 120 {
		project[fmt.Sprintf("src/user%d.js", i)] = `import { shared } from './shared&co.js'`
		project["src/main.js"] += fmt.Sprintf("import './user%d.js'\n", i)
	}
	app := serve(t, project)
	tab := app.open("/")
	tab.want("typeof again", "function")
	tab.eval("again()")
	tab.wantReloads(1)
	page := app.open("/__devserver/")
	page.wantInOrder(".entry", "Reload", "because a plugin asked for it")
	app.write("src/user0.js", "import './shared&co.js'")
	page.wantInOrder(".entry", "No effect", "src/user0.js", "a plugin took over")

	page.click(`nav a[href="#slowest"]`)
	page.wantInOrder("#slowest tbody tr", "src/heavy.js", "in sluggish")
	page.wantInOrder("#slowest > :last-child tbody", "sluggish", "quick")
	page.pictureDashboard("slowest")
	page.click("#slowest tbody a")
	page.wantInOrder("#detail", "src/heavy.js", "Not a boundary", "index.html", "Importers 1", "src/main.js", "Imports 1", "src/shared&co.js", "shared")

	page.must(chromedp.Do(page.ctx, chromedp.KeyEvent("/SHARED&"+kb.Enter)))
	page.wantInOrder("#detail", "src/shared&co.js", "Importers 121", "Show 100 more of 109")
	page.want("document.activeElement.tagName", "H1")
	page.pictureDashboard("modules")
	page.click("#detail button")
	page.want("document.querySelectorAll('#importers li').length", "112")

	linked := app.open("/__devserver/" + page.eval("location.hash"))
	linked.wantInOrder("#modules", "1 of ", "src/shared&co.js", "Importers 121")
	linked.eval("location.hash = '#modules?id=/etc/hostname'")
	linked.wantInOrder("#detail", "/etc/hostname is not in the module graph")
	page.wantNoErrors()

	tab.want("typeof later", "function")
	tab.eval("void later()")
	tab.wantOverlay("server.fs.deny")
	if body := app.get("/__devserver/dashboard/module.json?id=/src/secret.js").body; !strings.Contains(body, "It has an error") || strings.Contains(body, "password") {
		t.Errorf("a denied file is described as %s", body)
	}
	for _, route := range []string{"", "dashboard/updates.json", "dashboard/slowest.json", "dashboard/search.json", "dashboard/module.json"} {
		got := app.get("/__devserver/"+route, "Origin", "http://other.test")
		if h := got.header; got.status != http.StatusOK || h.Get("Access-Control-Allow-Origin") != "" || h.Get("X-Frame-Options") != "DENY" ||
			h.Get("Cross-Origin-Resource-Policy") != "same-origin" || !strings.Contains(h.Get("Content-Security-Policy"), "frame-ancestors 'none'") {
			t.Errorf("%s is open to other sites: %d %v", route, got.status, h)
		}
		if got := app.get("/__devserver/"+route, "Host", "other.test"); got.status != http.StatusForbidden {
			t.Errorf("%s answers another host with %d", route, got.status)
		}
	}
}
