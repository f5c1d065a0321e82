package e2e

import (
	"strconv"
	"strings"
	"testing"
)

// onEachReact runs a test in StrictMode, with the parent around a child and both clicked once.
func onEachReact(t *testing.T, child string, more files, test func(*app, *tab)) {
	t.Helper()
	t.Parallel()
	const modern = `import { createRoot } from 'react-dom/client'; createRoot(root).render(app)`
	for name, react := range map[string]struct{ set, mount string }{
		"16":            {"react16", `import ReactDOM from 'react-dom'; ReactDOM.render(app, root)`},
		"18":            {"react18", modern},
		"19":            {"", modern},
		"19 not strict": {"", strings.Replace(modern, "(app)", "(<App />)", 1)},
	} {
		t.Run(name, func(t *testing.T) {
			app := newApp(t, reactProject.with(files{
				"src/main.tsx": `import React from 'react'; import App from './App'
const root = document.getElementById('root'), app = <React.StrictMode><App /></React.StrictMode>
` + react.mount,
				"src/App.tsx":   "import React from 'react'\n" + parent,
				"src/Child.tsx": "import React from 'react'\n" + child,
			}).with(more)).install(react.set, "react", "react-dom").start()
			tab := app.open("/")
			tab.click("#parent")
			tab.click("button")
			tab.wantText("button", "Clicks: 1")
			test(app, tab)
			tab.wantNoReload()
		})
	}
}

func TestLastHooksComeAndGo(t *testing.T) {
	const last = `const [word] = React.useState('on'); React.useEffect(() => { window.running = word; return () => { window.running = 'off' } }, []);`
	onEachReact(t, `export default function Child() `+strings.Replace(counting, "return", "\n"+last+"\nreturn", 1), nil, func(app *app, tab *tab) {
		app.edit("src/Child.tsx", last, "// "+last, "Clicks", "Taps")
		tab.wantText("button", "Taps: 1")
		tab.want("window.running", "off")

		app.edit("src/Child.tsx", "// "+last, last, "Taps", "Hits")
		tab.wantText("button", "Hits: 1")
		tab.want("window.running", "on")

		tab.click("button")
		tab.wantText("button", "Hits: 2")
		tab.wantNoErrors()
	})
}

func TestContextKeepsItsIdentity(t *testing.T) {
	onEachReact(t, `import { Theme } from './theme'
const Plain = React.memo(() => React.useContext(Theme))
class Classy extends React.PureComponent { static contextType = Theme; render() { return this.context } }
function Counter() `+counting+`
export default () => <><h1><Plain /> <Classy /> <Theme.Consumer>{(v) => v}</Theme.Consumer></h1>
  <Theme.Provider value="given"><h2><Plain /></h2><Counter /></Theme.Provider></>`, files{
		"src/theme.ts": `import React from 'react'; export const Theme = React.createContext('old')`,
	}, func(app *app, tab *tab) {
		app.edit("src/theme.ts", "old", "new")

		tab.wantText("h1", "new new new")
		tab.wantText("h2", "given")
		tab.wantText("button", "Clicks: 1")
		tab.wantNoErrors()
	})
}

func TestRenderErrorStaysInItsComponent(t *testing.T) {
	onEachReact(t, `import Part from './Part'
function Sibling() `+counting+`
export default () => <><h1><Part /></h1><Sibling /></>`, files{
		"src/Part.tsx": `import React from 'react'; import Name from './Name'
export default function Part() {
  const [text] = React.useState('one'); /* here */
  React.useEffect(() => { window.running = 'on'; return () => { window.running = 'off' } }, [])
  return <>{text} <Name user={{ name: 'Ann' }} /></>
}`,
		"src/Name.tsx": `import React from 'react'; export default React.memo(({ user }) => user.name)`,
	}, func(app *app, tab *tab) {
		app.edit("src/Part.tsx", "/* here */", "missing();")
		tab.wantOverlay("missing is not defined")
		tab.wantText("h1", "")
		tab.want("window.running", "off")
		tab.eval(query("button") + ".click()")
		tab.wantText("button", "Clicks: 2")

		app.edit("src/Part.tsx", "missing();", "", "user=", "person=") // now the unedited child throws
		tab.wantText("h1", "one ")
		app.edit("src/Part.tsx", "person=", "user=")
		tab.wantText("h1", "one Ann")
		app.edit("src/Part.tsx", "user=", "person=")
		tab.wantText("h1", "one ")
		app.edit("src/Part.tsx", "person=", "user=")
		tab.wantText("h1", "one Ann")

		tab.wantText("button", "Clicks: 2")
		tab.wantParentKept()
		tab.wantNoOverlay()
	})
}

func TestKeptStateThatThrowsIsReset(t *testing.T) {
	onEachReact(t, `export default React.forwardRef((props, ref) => `+counting+`)`, nil, func(app *app, tab *tab) {
		app.edit("src/Child.tsx", "Clicks: {count}", "Taps: {['none'][count].length}")

		tab.wantText("button", "Taps: 4")
		tab.wantParentKept()
		tab.wantNoOverlay()
		tab.wantNoErrors()
	})
}

func TestErrorOutsideAnUpdateGoesToTheBoundary(t *testing.T) {
	app, tab := serveChild(t, `import { Boundary } from './Boundary'
function Counter() `+counting+`
export default () => <Boundary><Counter /></Boundary>`, files{
		"src/Boundary.tsx": `import { Component } from 'react'
export class Boundary extends Component {
  state = {}; static getDerivedStateFromError = () => ({ failed: true })
  render() { return this.state.failed ? <h1>caught</h1> : this.props.children }
}`})
	app.edit("src/Child.tsx", "Clicks: {count}", "Taps: {count > 1 ? missing : count}")
	tab.wantText("button", "Taps: 1")

	tab.click("button")

	tab.wantText("h1", "caught")
	tab.wantParentKept()
}

func TestElementTypeEqualsItsComponent(t *testing.T) {
	app, tab := serveChild(t, `import { Tab } from './Tab'; import { Tabs } from './Tabs'
function Counter() `+counting+`
export default () => <><Counter /><Tabs title="a"><Tab /></Tabs></>`, files{
		"src/Tab.tsx":  `export function Tab() { return <i>b</i> }`,
		"src/Tabs.tsx": `import { Tab } from './Tab'; export const Tabs = ({ title, children }) => <h1>{title}{children}c {String(children.type === Tab)} {Tab.name}</h1>`,
	})

	app.edit("src/Tab.tsx", ">b<", ">B<")
	tab.wantText("h1", "aBc true Tab")
	app.edit("src/Tabs.tsx", "}c ", "}C ")
	tab.wantText("h1", "aBC true Tab")
	app.edit("src/Child.tsx", `"a"`, `"A"`)
	tab.wantText("h1", "ABC true Tab")

	tab.wantText("button", "Clicks: 1")
	tab.wantParentKept()
	tab.wantNoErrors()
}

func TestRenderPropsAndHigherOrderArgumentsUpdate(t *testing.T) {
	app, tab := serveChild(t, `import { titled } from './titled'
const Inner = React.memo(React.forwardRef((props, ref) => `+counting+`))
const Titled = titled(Inner, 'a')
export default () => <Titled render={() => 'b'} />`, files{
		"src/titled.tsx": `export const titled = (Inner, title) => ({ render }) => <><h1>{title}{render()}c</h1><Inner /></>`,
	})

	app.edit("src/Child.tsx", "'a'", "'A'", "'b'", "'B'")
	tab.wantText("h1", "ABc")
	app.edit("src/titled.tsx", "}c<", "}C<")
	tab.wantText("h1", "ABC")

	tab.wantText("button", "Clicks: 1")
	tab.wantParentKept()
}

func TestChangedShapeUnderTheEntryRemounts(t *testing.T) {
	onEachReact(t, `export default () => `+counting, files{
		"src/App.tsx": "import React from 'react'\n" + strings.NewReplacer("export default ", "", "<div>", "<div><h1>v0</h1>").Replace(parent) + "\nexport default App",
	}, func(app *app, tab *tab) {
		shapes := []string{"App", "React.memo(App)", "React.memo(React.forwardRef((p, ref) => App()))", "React.forwardRef((p, ref) => App())", "App"}
		for i := 1; i < len(shapes); i++ {
			old, next := "v"+strconv.Itoa(i-1), "v"+strconv.Itoa(i)
			app.edit("src/App.tsx", "default "+shapes[i-1], "default "+shapes[i], old, "shaped")
			tab.wantText("h1", "shaped")
			tab.wantText("#parent", "0")
			tab.click("#parent")
			app.edit("src/App.tsx", "shaped", next)
			tab.wantText("h1", next)
			tab.wantText("#parent", "1")
		}
		tab.wantNoErrors()
	})
}

func TestChangedShapeOfWhatTheEntryHolds(t *testing.T) {
	for _, shape := range []string{"React.memo(App)", "React.memo(App, () => true)", "React.forwardRef((p, ref) => App())"} {
		t.Run(shape, func(t *testing.T) {
			onEachReact(t, `export default () => `+counting, files{
				"src/App.tsx": "import React from 'react'\n" + strings.Replace(parent, "export default ", "", 1) + "\nexport default " + shape,
			}, func(app *app, tab *tab) {
				app.edit("src/App.tsx", shape, "() => <h1>plain</h1>")

				tab.wantText("h1", "plain")
				tab.wantNoErrors()
			})
		})
	}
}

func TestBangCommentRemountsItsComponent(t *testing.T) {
	app, tab := serveChild(t, `function Kept() `+counting+`
function Reset() {
  // !
  const [n, set] = React.useState(0)
  return <h1 onClick={() => set(n + 1)}>{n}</h1>
}
class Classy extends React.Component {
  state = { n: 0 } // !
  render() { return <h2 onClick={() => this.setState({ n: 1 })}>{this.state.n}</h2> }
}
export default () => <><Kept /><Reset /><Classy /></>`, nil)
	tab.click("h1")
	tab.click("h2")
	tab.wantText("h1", "1")
	tab.wantText("h2", "1")

	app.edit("src/Child.tsx", "Clicks", "Taps")

	tab.wantText("button", "Taps: 1")
	tab.wantText("h1", "0")
	tab.wantText("h2", "0")
}

func TestEditedComponentIsStillInspected(t *testing.T) {
	app, tab := serveChild(t, "// inspect\nexport default function Child() "+counting, nil)

	app.edit("src/Child.tsx", "Clicks", "Taps")
	tab.wantText("button", "Taps: 1")
	tab.click("button")

	tab.wait("the card", inspectorText, func(got string) bool { return strings.Contains(got, "2") })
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
