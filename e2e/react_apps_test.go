package e2e

import (
	"cmp"
	"strings"
	"testing"
)

const counter = `import { useState } from 'react'
export default function App() {
  const [count, setCount] = useState(0)
  return <button onClick={() => setCount(count + 1)}>Clicks: {count}</button>
}`

// parent has state of its own, in #parent, around the Child that it imports.
const parent = `import { Suspense, useState } from 'react'
import Child from './Child'
export default function App() {
  const [count, setCount] = useState(0)
  return <div><a id="parent" onClick={() => setCount(count + 1)}>{count}</a><Suspense fallback="…"><Child /></Suspense></div>
}`

// counting is the body of a component whose button counts clicks.
const counting = `{ const [count, setCount] = React.useState(0); return <button onClick={() => setCount(count + 1)}>Clicks: {count}</button> }`

// serveChild opens the parent with a child, and clicks both once.
func serveChild(t *testing.T, child string, more files) (*app, *tab) {
	t.Helper()
	app := serveReact(t, files{"src/App.tsx": parent, "src/Child.tsx": "import * as React from 'react'\n" + child}.with(more))
	tab := app.open("/")
	tab.click("#parent")
	tab.click("button")
	tab.wantText("button", "Clicks: 1")
	return app, tab
}

func (b *tab) wantParentKept() {
	b.t.Helper()
	b.wantText("#parent", "1")
	b.wantNoReload()
}

// onEachReact runs a test on React 16, 18 and 19 in StrictMode and on 19 outside it,
// with the parent around a child and both clicked once.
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

// onOldAndNewReact runs a test on React 16.9 and 19. src/mount.js exports the function that renders an element.
func onOldAndNewReact(t *testing.T, f files, test func(*app, *tab)) {
	t.Parallel()
	for set, mount := range map[string]string{
		"react16": `import DOM from 'react-dom'; export default (element) => DOM.render(element, root)`,
		"":        `import { createRoot } from 'react-dom/client'; export default (element) => createRoot(root).render(element)`,
	} {
		t.Run(cmp.Or(set, "react19"), func(t *testing.T) {
			app := newApp(t, reactProject.with(files{
				"src/mount.js": mount,
				"src/main.tsx": `import React from 'react'; import mount from './mount'; import App from './App'; mount(<App />)`,
			}).with(f)).install(set, "react", "react-dom").install("legacy", "create-react-class").start()
			test(app, app.open("/"))
		})
	}
}
