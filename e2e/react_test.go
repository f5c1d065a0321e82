package e2e

import (
	"strings"
	"testing"
)

func TestEditKeepsState(t *testing.T) {
	t.Parallel()
	for name, child := range map[string]string{
		"declaration":          `export default function Child() ` + counting,
		"arrow":                `const Child = () => ` + counting + `; export default Child`,
		"anonymous function":   `export default function () ` + counting,
		"anonymous arrow":      `export default () => ` + counting,
		"memo":                 `export default React.memo(() => ` + counting + `)`,
		"memo of a later name": `export default React.memo(Child); function Child() ` + counting,
		"memo with compare":    `export default React.memo(() => ` + counting + `, () => true)`,
		"memo and forwardRef":  `const Child = React.memo(React.forwardRef(function Child(props, ref) ` + counting + `)); export default Child`,
		"higher-order":         `const boxed = (Inner) => () => <p><Inner /></p>; export default boxed(() => ` + counting + `)`,
		"calls its argument":   `const observer = (render) => React.memo(() => render()); export default observer(() => ` + counting + `)`,
		"unexported":           `function Inner() ` + counting + `; export default function Child() { return <Inner /> }`,
	} {
		t.Run(name, func(t *testing.T) {
			app, tab := serveChild(t, child, nil)

			app.edit("src/Child.tsx", "Clicks", "Taps")
			tab.wantText("button", "Taps: 1")
			app.edit("src/Child.tsx", "Taps", "Hits")
			tab.wantText("button", "Hits: 1")

			tab.wantParentKept()
			tab.wantNoErrors()
		})
	}
}

func TestOnlyAChangeToStateRemounts(t *testing.T) {
	t.Parallel()
	const two = `const [a] = React.useState(0); const [count, setCount] = React.useState(0);`
	child := `export default function Child() ` + strings.Replace(counting, "const [count, setCount] = React.useState(0);", two, 1)
	for name, test := range map[string]struct{ old, edited, want string }{
		"initial value":  {"setCount] = React.useState(0)", "setCount] = React.useState(5)", "Taps: 5"},
		"added hook":     {"const [a]", "React.useRef(); const [a]", "Taps: 0"},
		"swapped states": {two, `const [count, setCount] = React.useState(0); const [a] = React.useState(0);`, "Taps: 0"},
		"reset comment":  {"export default", "// @refresh reset\nexport default", "Taps: 0"},
		"renamed state":  {"count", "total", "Taps: 1"},
		"renamed itself": {"function Child", "function Other", "Taps: 1"},
		"reformatted":    {"useState(0)", "useState(\n  0,\n)", "Taps: 1"},
	} {
		t.Run(name, func(t *testing.T) {
			app, tab := serveChild(t, child, nil)

			app.edit("src/Child.tsx", test.old, test.edited, "Clicks", "Taps")

			tab.wantText("button", test.want)
			tab.wantParentKept()
			tab.wantNoErrors()
		})
	}
}

func TestChangedHooksRemountInsideAWrapper(t *testing.T) {
	app, tab := serveChild(t, `const observer = (render) => React.memo(() => render()); export default observer(() => `+counting+`)`, nil)

	app.edit("src/Child.tsx", "const [count", "React.useRef(); const [count")

	tab.wantText("button", "Clicks: 0")
	tab.wantParentKept()
	tab.wantNoErrors()
}

func TestChangedShapeNeverShowsOldCode(t *testing.T) {
	app, tab := serveChild(t, `function A() `+counting+`; function B() { return <button>B</button> }
export default React.memo(A)`, nil)

	app.edit("src/Child.tsx", "memo(A)", "memo(B)")
	tab.wantText("button", "B")
	app.edit("src/Child.tsx", "React.memo(B)", "A")
	tab.wantText("button", "Clicks: 0")
	app.edit("src/Child.tsx", "export default A", "export default class extends React.Component { render() { return <button>class</button> } }")
	tab.wantText("button", "class")
	app.edit("src/Child.tsx", ">class<", ">edited<")
	tab.wantText("button", "edited")
	tab.wantParentKept()
}

func TestCustomHookInAnotherFile(t *testing.T) {
	t.Parallel()
	for name, extra := range map[string]string{"hooks only": "", "beside a component": "\nexport const Label = () => <i />"} {
		t.Run(name, func(t *testing.T) {
			app, tab := serveChild(t, `import { useCount } from './hooks'
export default function Child() { const [text, click] = useCount(); return <button onClick={click}>{text}</button> }`, files{
				"src/hooks.tsx": `import { useRef, useState } from 'react'
export function useCount() { const [n, set] = useState(0); return ['Clicks: ' + n, () => set(n + 1)] }` + extra,
			})

			app.edit("src/hooks.tsx", "Clicks", "Taps")
			tab.wantText("button", "Taps: 1")
			app.edit("src/hooks.tsx", "const [n", "useRef(); const [n")
			tab.wantText("button", "Taps: 0")

			tab.wantParentKept()
			tab.wantNoErrors()
		})
	}
}

func TestLazyComponent(t *testing.T) {
	app, tab := serveChild(t, `const Page = React.lazy(() => import('./Page'))
export default function Child() { return <p title="old"><Page /></p> }`, files{
		"src/Page.tsx":  strings.Replace(counter, "App", "Page", 1),
		"src/Other.tsx": `export default () => <button>other</button>`,
	})

	app.edit("src/Page.tsx", "Clicks", "Taps")
	tab.wantText("button", "Taps: 1")
	app.edit("src/Child.tsx", `"old"`, `"new"`)
	tab.wantText("[title=new] button", "Taps: 1")
	app.edit("src/Child.tsx", "./Page", "./Other")
	tab.wantText("button", "other")
	tab.wantParentKept()
}

func TestEffectsRunAgain(t *testing.T) {
	app := serveReact(t, files{"src/App.tsx": `import { useEffect } from 'react'
export default function App() { useEffect(() => { log('start v1'); return () => log('stop v1') }, []); return null }`})
	tab := app.open("/")
	tab.wantLogs("start v1")

	app.edit("src/App.tsx", "v1", "v2")

	tab.wantLogs("stop v1", "start v2")
}

func TestNonComponentExportUpdatesItsImporters(t *testing.T) {
	app, tab := serveChild(t, `export const labels = { title: 'old' }; export default function Child() `+counting, files{
		"src/App.tsx": strings.NewReplacer("import Child", "import Child, { labels }", "<div>", "<div><h1>{title}</h1>",
			"export default", "export const title = labels.title\nexport default").Replace(parent),
	})

	app.edit("src/Child.tsx", "'old'", "'new'", "Clicks", "Taps")

	tab.wantText("h1", "new")
	tab.wantText("button", "Taps: 1")
	tab.wantParentKept() // main.tsx imports only the component, so App's changed title stops there
}

func TestComponentCalledAsAFunctionIsNotStale(t *testing.T) {
	app := serveReact(t, files{
		"src/App.tsx":   `import { Title } from './Title'; const title = Title(); export default () => <div>{title}</div>`,
		"src/Title.tsx": `export const Title = () => <h1>old</h1>`,
	})
	tab := app.open("/")
	tab.wantText("h1", "old")

	app.edit("src/Title.tsx", "old", "new")

	tab.wantText("h1", "new")
	tab.wantNoReload()
}

func TestChoosingAnotherImportedComponentLeavesItsOtherUses(t *testing.T) {
	app := serveReact(t, files{
		"src/App.tsx": `import { A, B } from './parts'
const pick = (chosen) => chosen, Chosen = pick(A)
export default () => <h1><Chosen /><A /></h1>`,
		"src/parts.tsx": `export const A = () => <i>a</i>, B = () => <i>b</i>`,
	})
	tab := app.open("/")
	tab.wantText("h1", "aa")

	app.edit("src/App.tsx", "pick(A)", "pick(B)")

	tab.wantText("h1", "ba")
}

func TestEditingTheEntryNeverMountsTwice(t *testing.T) {
	t.Parallel()
	const mount = `import { createRoot } from 'react-dom/client'
export function App() { return <h1>old</h1> }
sessionStorage.mounts = (sessionStorage.mounts ?? '') + (window.mounted ? 'twice ' : 'once '); window.mounted = true
createRoot(document.getElementById('root')).render(<App />)`
	for name, project := range map[string]files{
		"src/main.tsx":  {"src/main.tsx": mount},
		"src/start.tsx": {"src/main.tsx": `import('./start')`, "src/start.tsx": mount},
	} {
		t.Run(name, func(t *testing.T) {
			app := serveReact(t, project)
			tab := app.open("/")
			tab.wantText("h1", "old")

			app.edit(name, "old", "new")

			tab.wantText("h1", "new")
			tab.want("sessionStorage.mounts", "once once ")
		})
	}
}

func TestRenamedExtensionKeepsState(t *testing.T) {
	app := serveReact(t, files{"src/App.jsx": counter})
	tab := app.open("/")
	tab.click("button")

	app.rename("src/App.jsx", "src/App.tsx")
	app.wantOutput(`update src/App\.tsx`)
	app.edit("src/App.tsx", "useState(0)", "useState<number>(0)", "Clicks", "Taps")

	tab.wantText("button", "Taps: 1")
	tab.wantNoReload()
}

func TestRenderErrorRecoversWithoutAReload(t *testing.T) {
	app := serveReact(t, files{"src/App.tsx": counter})
	tab := app.open("/")
	tab.wantText("button", "Clicks: 0")

	app.edit("src/App.tsx", "Clicks", "{missing}")
	tab.wantConsole("missing is not defined")
	app.edit("src/App.tsx", "{missing}", "Taps")

	tab.wantText("button", "Taps: 0")
	tab.wantNoReload()
}

func TestOlderReactVersions(t *testing.T) {
	t.Parallel()
	for _, version := range []string{"react16", "react17", "react18"} {
		t.Run(version, func(t *testing.T) {
			app := newApp(t, reactProject.with(files{
				"src/main.tsx": `import React from 'react'; import ReactDOM from 'react-dom'; import App from './App'
ReactDOM.render(<App />, document.getElementById('root'))`,
				"src/App.tsx": `import React from 'react'; const Child = React.lazy(() => import('./Child'))
export default () => <React.Suspense fallback="…"><p title="old"><Child /></p></React.Suspense>`,
				"src/Child.tsx": `import React from 'react'; export default React.memo(() => ` + counting + `)`,
			})).install(version, "react", "react-dom").start()
			tab := app.open("/")
			tab.click("button")

			app.edit("src/Child.tsx", "Clicks", "Taps")
			tab.wantText("button", "Taps: 1")
			app.edit("src/App.tsx", `"old"`, `"new"`)
			tab.wantText("[title=new] button", "Taps: 1")
			app.edit("src/Child.tsx", "useState(0)", "useState(7)")
			tab.wantText("button", "Taps: 7")
			tab.wantNoReload()
		})
	}
}

func TestEffectsRunAgainInStrictMode(t *testing.T) {
	app := serveReact(t, files{
		"src/App.tsx": `import { StrictMode } from 'react'; import { Plain, Memo, Ref } from './parts'
export default () => <StrictMode><h1><Plain /><Memo /><Ref /></h1></StrictMode>`,
		"src/parts.tsx": `import { forwardRef, memo, useEffect, useState } from 'react'
function useText() { const [text, set] = useState(''); useEffect(() => set('old'), []); return text }
function Added() {
  const [n, set] = useState(0)
  if (n) log('renders')
  return <button onClick={() => set(1)}>+</button>
}
export const Plain = () => <>{useText()}{null}</>, Memo = memo(() => useText()), Ref = forwardRef((_, ref) => useText())`,
	})
	tab := app.open("/")
	tab.wantText("h1", "oldoldold")

	app.edit("src/parts.tsx", "'old'", "'new'", "{null}", "<Added />")

	tab.wantText("h1", "new+newnew")
	tab.click("button")
	tab.wantLogs("renders", "renders") // StrictMode holds again, for what the update mounted too
	tab.wantNoReload()
}

func TestExcludedFileGetsNoRefresh(t *testing.T) {
	app := serveReact(t, files{
		"vite.config.js": `import react from '@vitejs/plugin-react'; export default { plugins: [react({ exclude: /App/ })] }`,
		"src/App.tsx":    `export default function App() { return <h1>one</h1> }`,
	})
	tab := app.open("/")
	tab.wantText("h1", "one")

	app.edit("src/App.tsx", "one", "two")
	tab.wantText("h1", "two")
	tab.wantReloads(1)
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
