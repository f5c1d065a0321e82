package e2e

import (
	"strconv"
	"testing"
)

func TestRenderErrorStaysInItsClass(t *testing.T) {
	onEachReact(t, `import Part from './Part'
function Sibling() `+counting+`
export default () => <><h1><Part /></h1><Sibling /></>`, files{
		"src/Part.tsx": `import React from 'react'; import Name from './Name'
export default class Part extends React.PureComponent {
  box = React.createRef(); state = { n: 0 }
  componentDidMount() { window.running = this.box.current.tagName }
  componentDidUpdate() { this.box.current.title = 'updated' }
  componentWillUnmount() { window.running = 'left ' + this.box.current?.tagName }
  render() { /* here */ return <b ref={this.box} onClick={() => this.setState({ n: 1 })}>{this.state.n} <Name user={{ name: 'Ann' }} /></b> }
}`,
		"src/Name.tsx": `import React from 'react'; export default class extends React.Component { render() { return this.props.user.name } }`,
	}, func(app *app, tab *tab) {
		app.edit("src/Part.tsx", "/* here */", "missing();")
		tab.wantOverlay("missing is not defined")
		tab.wantText("h1", "")
		tab.want("window.running", "left B")
		tab.eval(query("button") + ".click()")
		tab.wantText("button", "Clicks: 2")

		app.edit("src/Part.tsx", "missing();", "", "user=", "person=") // now the unedited child throws
		tab.wantText("h1", "0 ")
		app.edit("src/Part.tsx", "person=", "user=")
		tab.wantText("h1", "0 Ann")
		tab.wantNoOverlay()

		tab.click("b")
		tab.wantText("h1", "1 Ann")
		app.edit("src/Part.tsx", "{this.state.n}", "{['reset'][this.state.n].trim()}")
		tab.wantText("h1", "reset Ann")

		tab.wantText("button", "Clicks: 2")
		tab.wantParentKept()
		tab.wantNoOverlay()
	})
}

func TestInvalidElementStaysInItsComponent(t *testing.T) {
	onEachReact(t, `import Part from './Part'
function Sibling() `+counting+`
export default () => <><h1><Part /></h1><Sibling /></>`, files{
		"src/Part.tsx": `import React from 'react'
const Missing = undefined, Drops = () => null, Card = ({ children }) => <i>{children}</i>
export default function Part() { const [text] = React.useState('one'); return <b>{text}<br /></b> }`,
	}, func(app *app, tab *tab) {
		app.edit("src/Part.tsx", "<br />", "<Missing />")
		tab.wantOverlay("Element type is invalid: it is undefined")
		tab.wantText("h1", "")

		app.edit("src/Part.tsx", "<Missing />", "<Card>{{ a: 1 }}</Card>")
		tab.wantOverlay("Objects are not valid as a React child")
		tab.wantText("h1", "one")

		app.edit("src/Part.tsx", "<Card>{{ a: 1 }}</Card>", "!<Drops><Missing /></Drops>")
		tab.wantText("h1", "one!")
		tab.wantNoOverlay()
		tab.wantText("button", "Clicks: 1")
		tab.wantParentKept()
	})
}

// sound is a class that the tests below break in one place at a time.
const sound = `import React from 'react'; import { createPortal } from 'react-dom'
const Missing = undefined
function Effect() { React.useEffect(() => { /* effect */ }); React.useLayoutEffect(() => { /* layout */ }); return null }
class Field extends React.Component { render = () => { /* field */ return <i>field</i> } }
class Derived extends React.PureComponent {
  state = {}
  constructor(props) { super(props); /* constructor */ }
  static getDerivedStateFromProps({ user }) { /* derived */ return { name: user.name } }
  componentDidMount() { /* mount */ }
  componentDidUpdate() { /* update */ }
  render() { return <i>{this.state.name}</i> }
}
const Waits = () => <React.Suspense fallback="">{/* suspense */}waits</React.Suspense>
const Away = () => createPortal(<>{/* portal */}</>, document.body)
export default () => <h1><Effect /><Field /> <Derived user={{ name: 'Ann' }} /> <Waits /><Away /></h1>`

func TestErrorBesideRenderStaysInItsComponent(t *testing.T) {
	onEachReact(t, `import Part from './Part'
export default function Child() { const [n, set] = React.useState(0); return <><button onClick={() => set(n + 1)}>Clicks: {n}</button><Part n={n} /></> }`,
		files{"src/Part.tsx": sound}, func(app *app, tab *tab) {
			for i, c := range []struct{ place, fault, message, rest string }{
				{"/* constructor */", "inConstructor()", "inConstructor is not defined", "field  waits"},
				{"/* derived */", "inDerived();", "inDerived is not defined", "field  waits"},
				{"state = {}", "state = { a: inState }", "inState is not defined", "field  waits"},
				{"/* field */", "inField();", "inField is not defined", " Ann waits"},
				{"/* suspense */", "<Missing />", "Element type is invalid", "field Ann "},
				{"/* portal */", "{ a: 1 }", "Objects are not valid", "field Ann waits"},
			} {
				app.edit("src/Part.tsx", c.place, c.fault)
				tab.wantOverlay(c.message)
				tab.eval(query("button") + ".click()") // renders the broken one again, outside an update
				tab.wantText("button", "Clicks: "+strconv.Itoa(i+2))
				tab.wantText("h1", c.rest)

				app.edit("src/Part.tsx", c.fault, c.place)
				tab.wantNoOverlay()
				tab.wantText("h1", "field Ann waits")
			}
			tab.wantParentKept()
		})
}

func TestErrorInAnEffectOrLifecycleRecovers(t *testing.T) {
	onEachReact(t, `import Part from './Part'
function Sibling() `+counting+`
export default () => <><Part /><Sibling /></>`, files{"src/Part.tsx": sound}, func(app *app, tab *tab) {
		for _, place := range []string{"effect", "layout", "mount", "update"} {
			app.edit("src/Part.tsx", "/* "+place+" */", place+"Fault()")
			tab.wantOverlay(place + "Fault is not defined")
			tab.want(query("button"), "null") // with no boundary, React unmounts the root

			app.edit("src/Part.tsx", place+"Fault()", "")
			tab.wantText("h1", "field Ann waits")
			tab.wantNoOverlay()
		}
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
