package e2e

import (
	"os"
	"strings"
	"testing"
)

var translatedProject = reactProject.with(files{
	"src/home.i18n": `{
  "en": { "title": "Home", "cart": { "item_one": "{{count}} item", "item_other": "{{count}} items" } },
  "pl": { "title": "Dom", "cart": { "item_one": "{{count}} rzecz", "item_few": "{{count}} rzeczy" } }
}`,
	"src/setup.ts": `import i18next from 'i18next'
import Backend from 'i18next-http-backend'
import { initReactI18next } from 'react-i18next'
window.i18n = i18next
i18n.use(Backend).use(initReactI18next).init({ lng: 'en', fallbackLng: false, ns: [], backend: { loadPath: '/locales/{{lng}}/{{ns}}.json' } })`,
	"src/App.tsx": `import './setup'
import { useState } from 'react'
import { useTranslation } from 'react-i18next'
import keys, { namespace } from './home.i18n'
show(namespace)
export default function App() {
  const { t } = useTranslation(namespace, { useSuspense: false })
  const [count, setCount] = useState(1)
  return <button onClick={() => setCount(count + 1)}>{t(keys.title)}: {t(keys.cart.item, { count })}{keys.extra && t(keys.extra)}</button>
}`,
})

func serveTranslated(t *testing.T, f files) *app {
	t.Helper()
	return newApp(t, translatedProject.with(f)).install("i18n", "react", "react-dom", "i18next", "react-i18next", "i18next-http-backend").start()
}

func TestTranslationsModuleWorks(t *testing.T) {
	app := serveTranslated(t, nil)
	tab := app.open("/")
	tab.wantText("button", "Home: 1 item")
	tab.want(`out.textContent.replace(/_[0-9a-f]{16}$/, '_HASH')`, byMode("src_home", "src_home_HASH"))
	tab.click("button")
	tab.eval(`void i18n.changeLanguage('pl')`)
	tab.wantText("button", "Dom: 2 rzeczy")
	tab.wantNoErrors()
	if types := app.read("src/home.i18n.d.ts"); !strings.Contains(types, `readonly "item": "src_home:cart.item"`) {
		t.Errorf("the types are:\n%s", types)
	}
}

func TestTranslationsWithOptionsWorks(t *testing.T) {
	app := serve(t, files{
		"vite.config.js":      `export default { devserver: { i18n: { basePath: 'src/', addContentHash: false, localeFilesPattern: '/t/{{ns}}.{{lng}}.json' } } }`,
		"src/pages/home.i18n": `{"en": {"a": "A"}}`,
		"src/main.js":         `import keys from './pages/home.i18n'; show(keys.a + await (await fetch('/t/pages_home.en.json')).text())`,
	})
	app.open("/").wantOut(`pages_home:a{"a":"A"}`)
}

func TestTranslationEditUpdatesI18next(t *testing.T) {
	t.Parallel()
	for name, instance := range map[string]string{"default": "i18next", "created": "i18next.createInstance()"} {
		t.Run(name, func(t *testing.T) {
			app := serveTranslated(t, files{"src/setup.ts": strings.Replace(translatedProject["src/setup.ts"], "= i18next", "= "+instance, 1)})
			tab := app.open("/")
			tab.click("button")
			tab.wantText("button", "Home: 2 items")
			written, err := os.Stat(app.path("src/home.i18n.d.ts"))
			app.must(err)

			app.edit("src/home.i18n", `"Home"`, `"Start`)
			tab.wantOverlay("src/home.i18n:2:", "not valid JSON")
			app.edit("src/home.i18n", `"Start`, `"Start"`, "Dom", "Początek")
			tab.wantText("button", "Start: 2 items")
			tab.wantNoOverlay()
			if now, err := os.Stat(app.path("src/home.i18n.d.ts")); err != nil || !now.ModTime().Equal(written.ModTime()) {
				t.Errorf("the types were written again for the same keys (%v)", err)
			}

			app.edit("src/home.i18n", `"title": "Start"`, `"extra": "!"`)
			tab.wantText("button", "title: 2 items!")
			app.wantOutput(`warning src/home\.i18n: the language "pl" is missing "extra"`)
			tab.eval(`void i18n.changeLanguage('pl')`)
			tab.wantText("button", "Początek: 2 rzeczyextra")
			tab.wantNoReload()
		})
	}
}

func TestTranslationsCannotShareANamespace(t *testing.T) {
	app := serve(t, files{"src/a_b.i18n": `{}`, "src/a/b.i18n": `{}`, "src/main.js": `import './a_b.i18n'; import './a/b.i18n'`})
	app.open("/").wantOverlay(`its namespace "src_a_b" is also that of`)
}

func TestTranslationEditLeavesThePageAsAFreshOne(t *testing.T) {
	app := serveTranslated(t, files{
		"src/home.i18n": `{"en": {"title": "Home", "hint": "Go <b>up</b>", "menu": {"a": "A"}, "old": {"x": "X"}}}`,
		"src/main.tsx":  "import './setup'; import { namespace } from './home.i18n'; await i18n.loadNamespaces(namespace)\n" + reactProject["src/main.tsx"],
		"src/menu.ts":   `import keys from './home.i18n'; export const menu = Object.values(keys.menu), badge = keys.badge; log('menu')`,
		"src/Hint.tsx": `import { memo } from 'react'; import { Trans } from 'react-i18next'; import keys from './home.i18n'
export default memo(() => <Trans i18nKey={keys.hint} components={{ b: <b /> }} />)`,
		"src/App.tsx": `import { useState } from 'react'; import { useTranslation } from 'react-i18next'
import keys, { namespace } from './home.i18n'; import { menu, badge } from './menu'; import Hint from './Hint'
export default function App() {
  const { t } = useTranslation(namespace), [n, set] = useState(0)
  return <button onClick={() => set(n + 1)}>{n} <Hint /> {menu.map((key) => t(key))} {badge ? t(badge) : '-'} {t(keys.old.x)}</button>
}`,
	})
	tab := app.open("/")
	tab.click("button")
	tab.wantText("button", "1 Go up A - X")

	app.edit("src/home.i18n", "up", "down", `"title"`, `"unused"`)
	tab.wantText("button", "1 Go down A - X")
	tab.wantLogs("menu")
	app.edit("src/home.i18n", `"a": "A"`, `"a": "A", "b": "B"`)
	tab.wantText("button", "1 Go down AB - X")
	app.edit("src/home.i18n", `"unused"`, `"badge"`)
	tab.wantText("button", "1 Go down AB Home X")
	app.edit("src/home.i18n", `"badge"`, `"unused"`, `"a": "A", `, "")
	tab.wantText("button", "1 Go down B - X")
	tab.wantNoErrors()

	app.edit("src/home.i18n", `"old"`, `"new"`)
	tab.wantOverlay("reading 'x'")
	app.edit("src/App.tsx", "keys.old", "keys.new")
	tab.wantText("b", "down")
	tab.wantNoOverlay()
	tab.wantNoReload()
}
