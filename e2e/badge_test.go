package e2e

import (
	"strings"
	"testing"
)

const (
	statusText = `document.querySelector('devserver-status')?.shadowRoot.textContent ?? ''`
	// recordBadges keeps each badge in window.badges, since a slow test could miss one.
	recordBadges = `window.badges = []; setInterval(() => { const text = ` + statusText + `; if (text && text !== badges.at(-1)) badges.push(text) }, 10)`
)

func (b *tab) wantBadge(part string) {
	b.t.Helper()
	b.wait("a badge with "+part, `badges.join('|')`, func(got string) bool { return strings.Contains(got, part) })
}

func TestBadgeTellsOfUpdatesReloadsAndALostServer(t *testing.T) {
	app := serve(t, files{"src/main.js": `import './hot.js';` + recordBadges, "src/hot.js": `import.meta.hot.accept(); show('one')`})
	tab := app.open("/")
	tab.wantOut("one")

	app.edit("src/hot.js", "one", "two")
	tab.wantBadge("src/hot.js updated in ")
	tab.screenshotInBothSchemes("badge")
	tab.want(statusText, "")

	app.edit("src/main.js", "badges = []", "badges = [ ]")
	tab.wantBadge("Reloaded src/main.js: no module accepts the change")
	tab.want(`sessionStorage.length`, "0")

	app.edit("src/hot.js", "two", "three")
	tab.wantBadge("src/hot.js updated in ")
	app.stop()
	tab.wantBadge("Connection lost")
	tab.want(`[document.body.innerText, document.elementFromPoint(30, innerHeight - 24).localName]`, `["three","html"]`)
}

func TestBadgeCanBeTurnedOff(t *testing.T) {
	app := serve(t, files{
		"vite.config.js": `export default { devserver: { status: false } }`,
		"src/main.js":    `import.meta.hot.accept(); import.meta.hot.on('vite:ws:disconnect', () => setTimeout(() => setTimeout(show, 0, 'lost'))); show('one')`,
	})
	tab := app.open("/")
	tab.wantOut("one")
	app.edit("src/main.js", "one", "two")
	tab.wantOut("two")
	app.stop()
	tab.wantOut("lost")
	tab.want(statusText, "")
}
