package e2e

import (
	"os"
	"path/filepath"
	"testing"
)

func transformedProject(t *testing.T) files {
	counter, err := os.ReadFile(filepath.Join(testdata, "..", "examples", "render-counter.js"))
	if err != nil {
		t.Fatal(err)
	}
	return files{
		"vite.config.js": `export default { devserver: { factoryMethods: ['make'], componentTransforms: [
  { transform: './tools/counter.js' }, { transform: './tools/frame.js', imports: ['react'], locals: ['module'] }] } }`,
		"tools/counter.js": string(counter),
		"tools/frame.js": `export default ({ filename, imports: [React], locals: [module], components }) => {
  window.given = [filename.endsWith('App.jsx'), typeof module.hot, ...Object.values(components).map((c) => c.displayName + (c.isInFunction ? '*' : '')).sort()].join()
  return (Component, id) => (props) => React.createElement('div', { id }, React.createElement(Component, props))
}`,
		"src/App.jsx": `import React from 'react'; import make from 'create-react-class'
class Native extends React.Component { render() { return 'native ' } }
const Made = make({ displayName: 'Made', render: () => 'made ' })
const Inner = (() => class Nested extends React.Component { render() { return 'nested ' } })()
import.meta.hot?.makeHot(Inner, 'wrapped')
const Arrow = React.memo(() => <>arrow </>)
const Sum = (a, b) => a + b
export default function App() {
  const [n, set] = React.useState(0)
  return <><Native /><Made /><Inner /><Arrow /><b onClick={() => set(Sum(n, 1))}>Clicks {n}</b></>
}`,
	}
}

func TestComponentTransformsApplyOnlyInDevWorks(t *testing.T) {
	onOldAndNewReact(t, transformedProject(t), func(_ *app, tab *tab) {
		tab.wantText("#root", "native made nested arrow Clicks 0")
		tab.want("String(window.given)", byMode("true,object,App,Arrow,Made,Native,Nested*", "undefined"))
		tab.want("window.renderCounts ?? {}", byMode(`{"App":1,"Native":1,"Made":1,"Nested":1,"Arrow":1}`, "{}"))
	})
}

func TestTransformedComponentsUpdate(t *testing.T) {
	onOldAndNewReact(t, transformedProject(t), func(app *app, tab *tab) {
		tab.click("#App b")

		app.edit("src/App.jsx", "Clicks", "Taps", "native ", "NATIVE ", "made ", "MADE ", "nested ", "NESTED ", "arrow ", "ARROW ")
		tab.wantText("#App", "NATIVE MADE NESTED ARROW Taps 1")
		app.edit("src/App.jsx", "useState(0)", "useState(5)")
		tab.wantText("b", "Taps 5")
		tab.wantNoReload()
	})
}

func TestFaultyComponentTransformsAreNamed(t *testing.T) {
	app := serveReact(t, files{
		"vite.config.js": `export default { devserver: { componentTransforms: [{ transform: './wrap.js' }] } }`,
		"src/App.tsx":    `export default () => <b>fine</b>`,
	})
	tab := app.open("/")
	tab.wantOverlay("wrap.js", "src/App.tsx")

	app.write("wrap.js", `export default () => () => {}`)
	tab.wantConsole("The component transform ./wrap.js, in /src/App.tsx, returned no component")
	app.write("wrap.js", `export default () => (Component) => Component`)
	tab.wantText("b", "fine")
}

func TestCountedClassesKeepStateAndCounting(t *testing.T) {
	app := serveReact(t, files{
		"vite.config.js": `export default { devserver: { componentTransforms: [{ transform: './counter.js' }] } }`,
		"counter.js":     transformedProject(t)["tools/counter.js"],
		"src/App.tsx": `import { Component } from 'react'
export default class App extends Component {
  state = { n: 0 }
  render() { return <b onClick={() => this.setState({ n: this.state.n + 1 })}>Clicks {this.state.n}</b> }
}`,
	})
	tab := app.open("/")
	tab.click("b")
	tab.want("renderCounts.App", "2")

	app.edit("src/App.tsx", "Clicks", "Taps")

	tab.wantText("b", "Taps 1")
	tab.want("renderCounts.App", "3")
}

func TestPublishedTransformForClassesAndOneWithItsOwnComponent(t *testing.T) {
	app := newApp(t, reactProject.with(files{
		"vite.config.js": `export default { devserver: { componentTransforms: [
  { transform: 'react-transform-catch-errors', imports: ['react', './tools/Red.jsx'] }, { transform: './tools/frame.jsx' }] } }`,
		"tools/Red.jsx":   `export default ({ error }) => <u>{error.message}</u>`,
		"tools/Box.jsx":   `export const Box = ({ children }) => <div>[{children}]</div>`,
		"tools/frame.jsx": `import { Box } from './Box'; export default () => (Inner) => (props) => <Box><Inner {...props} /></Box>`,
		"src/App.tsx": `import { Component, forwardRef, useState } from 'react'
class Old extends Component {
  state = { n: 0 }
  render() { return <i onClick={() => this.setState({ n: 1 })}>old {this.state.n}</i> }
}
const Arrow = () => <>arrow</>
const Field = forwardRef((props, ref) => <s ref={ref}>field</s>)
export default function App() {
  const [n, set] = useState(0)
  return <><Old /><Arrow /><Field /><b onClick={() => set(n + 1)}>Clicks {n}</b></>
}`,
	})).install("", "react", "react-dom").install("legacy", "react-transform-catch-errors").start()
	tab := app.open("/")
	tab.click("b")
	tab.click("i")
	tab.wantText("#root", "[[old 1][arrow][field]Clicks 1]")
	tab.wantConsole("react-transform-catch-errors is left out")

	app.edit("src/App.tsx", "Clicks", "Taps", ">old", ">new")
	tab.wantText("#root", "[[new 1][arrow][field]Taps 1]")
	app.edit("tools/Box.jsx", "[{children}]", "({children})")
	tab.wantText("#root", "((new 1)(arrow)(field)Taps 1)")
	tab.wantNoErrors()
	app.edit("src/App.tsx", ">new", ">{gone}")
	tab.wantText("u", "gone is not defined")
	tab.wantNoReload()
}
