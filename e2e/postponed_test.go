package e2e

import (
	"strings"
	"testing"
)

// largeList has enough rows to be put off. It sees the word only through a write to its unchanged prop.
const largeList = `import React from 'react'
function Counter() ` + counting + `
export const Theme = React.createContext('none')
const Row = ({ settings }) => <li>{settings.word}</li>
const Themed = React.memo(() => <b>{React.useContext(Theme)}</b>)
class Old extends React.Component { render() { return <i>{this.props.settings.word}</i> } }
export default ({ settings }) => <React.Suspense fallback="waiting">
  <Counter /><Themed /><Old settings={settings} />{Array.from({ length: 150 }, (_, i) => <Row key={i} settings={settings} />)}
</React.Suspense>`

func TestPostponedSubtreeIsNeverLeftStale(t *testing.T) {
	onEachReact(t, `import List, { Theme } from './List'
const settings = (window.settings ??= {})
const make = (window.make = (word) => import.meta.hot.makeHot(class extends React.Component {
  render() { settings.word = this.props.word + word; return <List settings={settings} /> }
}, 'Made'))
const Made = make('')
export default function Child() { return <Theme.Provider value="light"><Made word="a" /></Theme.Provider> }`,
		files{"src/List.tsx": largeList}, func(app *app, tab *tab) {
			const shown = `['b', 'i', 'li'].map((tag) => document.querySelector(tag)?.textContent).join()`
			app.edit("src/Child.tsx", `"a"`, `"b"`)
			app.edit("src/Child.tsx", `"b"`, `"c"`, "light", "dark")
			tab.want(shown, "dark,c,c")

			tab.eval("void make('!')") // a refresh outside any update
			tab.want(shown, "dark,c!,c!")
			tab.wantNoErrors()
		})
}

func TestEditFindsItsComponentsWithoutSearchingTheTree(t *testing.T) {
	app, tab := serveChild(t, `import { Row } from './Row'
const Kept = React.memo(() => `+counting+`)
export default function Child() {
  const [rows, setRows] = React.useState(3)
  window.setRows = setRows
  return <><Kept /><p>{Array.from({ length: rows }, (_, i) => <Row key={i} />)}</p></>
}`, files{"src/Row.tsx": `export const Row = () => <>a</>`})
	tab.eval(`__REACT_DEVTOOLS_GLOBAL_HOOK__.renderers.forEach((react) => {
  const refresh = react.scheduleRefresh
  react.scheduleRefresh = (root, changes) => { window.searched ||= root.current.child !== null; refresh(root, changes) }
}), setRows(2)`)
	tab.wantText("p", "aa")

	app.edit("src/Row.tsx", ">a", ">b")
	tab.wantText("p", "bb")
	app.edit("src/Child.tsx", "Clicks", "Taps")
	tab.wantText("button", "Taps: 1")
	tab.want("searched", "false")

	tab.eval("setRows(100)") // too many to keep
	tab.wantText("p", strings.Repeat("b", 100))
	app.edit("src/Row.tsx", ">b", ">c")
	tab.wantText("p", strings.Repeat("c", 100))
	tab.wantNoErrors()
}

func TestLargeSubtreeFollowsAnEditAfterThePaint(t *testing.T) {
	onEachReact(t, `import List from './List'
export default function Child() {
  const settings = React.useRef({}).current
  settings.word = 'old'
  return <div><h1>Title one</h1><List settings={settings} /></div>
}`, files{"src/List.tsx": `import React from 'react'
function Counter() ` + counting + `
const Row = ({ settings }) => <li>{settings.word.toUpperCase()}</li>
export default ({ settings }) => <ul><Counter />{Array.from({ length: 150 }, (_, i) => <Row key={i} settings={settings} />)}</ul>
const seen = (when) => (window.seen ??= []).push([when, ...['h1', 'li'].map((tag) => document.querySelector(tag)?.textContent)].join())
import.meta.hot.on('vite:afterUpdate', () => seen('done'))
new MutationObserver(() => window.watching && seen('change')).observe(root, { subtree: true, childList: true, characterData: true })`,
	}, func(app *app, tab *tab) {
		tab.eval("window.watching = true")
		app.edit("src/Child.tsx", "Title one", "Title two", "'old'", "'new'")
		tab.want("[window.seen?.[0], window.seen?.find((line) => line.startsWith('done'))].join(' ')", "change,Title two,OLD done,Title two,NEW")
		tab.wantNoErrors()

		app.edit("src/Child.tsx", "'new'", "null")
		tab.want("document.querySelectorAll('li').length", "0")
		tab.wantText("#parent", "1")
		app.edit("src/Child.tsx", "null", "'mended'")
		tab.wantText("li", "MENDED")
		tab.wantText("button", "Clicks: 1")
	})
}
