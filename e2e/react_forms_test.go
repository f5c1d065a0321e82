package e2e

import "testing"

func TestElementTypeEqualsItsComponentInAnyForm(t *testing.T) {
	onEachReact(t, `import { Tab, Pane } from './Tab'; import { Tabs } from './Tabs'
function Counter() `+counting+`
export default () => <><Counter /><Tabs><Tab /><Pane /></Tabs></>`, files{
		"src/Tab.tsx": `import React from 'react'; export const Tab = React.memo(() => <i>a</i>); export class Pane extends React.Component { render() { return 'b' } }`,
		"src/Tabs.tsx": `import React from 'react'; import { Tab, Pane } from './Tab'
export function Tabs({ children }) { return <h1>{React.Children.map(children, (c) => { switch (c.type) { case Tab: case Pane: return c; default: return 'X' } })}c</h1> }`,
	}, func(app *app, tab *tab) {
		app.edit("src/Tab.tsx", ">a<", ">A<")
		tab.wantText("h1", "Abc")
		app.edit("src/Tabs.tsx", "}c<", "}C<")
		tab.wantText("h1", "AbC")
		app.edit("src/Tabs.tsx", "switch (c.type) { case Tab: case Pane: return c; default: return 'X' }", "const { type } = c; return type === Tab || [Pane].includes(type) ? c : 'X'", "}C<", "}D<")
		tab.wantText("h1", "AbD")
		app.edit("src/Tab.tsx", "'b'", "'B'")
		tab.wantText("h1", "ABD")
		app.edit("src/Tabs.tsx", "}D<", "}E<")
		tab.wantText("h1", "ABE")
		tab.wantText("button", "Clicks: 1")
	})
}

func TestPatchCallsNoExtraLifecycle(t *testing.T) {
	onEachReact(t, `import Kid from './Kid'
export default class Child extends React.Component {
  state = { n: 0 }
  static getDerivedStateFromProps() { return { w: 'Clicks' } }
  componentDidMount() { this.timer = setInterval(this.tick, 20); log('mount') }
  componentWillUnmount() { clearInterval(this.timer); log('unmount') }
  tick = () => { self.word = 'old' }
  handle = async () => { await 0; this.setState(({ n }) => ({ n: n + 1 })) }
  render() { return <><button onClick={this.handle}>{this.state.w}: {this.state.n}</button><Kid /></> }
}`, files{"src/Kid.tsx": `import React from 'react'; export default class Kid extends React.PureComponent { state = {}
  componentDidUpdate() { log('kid update') } render() { log('kid render'); self.kid = this; return null } }`}, func(app *app, tab *tab) {
		before := tab.eval("logs.join()")
		app.edit("src/Child.tsx", "Clicks", "Taps", "'old'", "'new'")
		tab.wantText("button", "Taps: 1")
		tab.want("word", "new")
		tab.click("button")
		tab.wantText("button", "Taps: 2")
		tab.want("logs.join()", before)
		tab.wantNoErrors()
	})
}

func TestEditedComparerOfAMemoRuns(t *testing.T) {
	onEachReact(t, `const FROZEN = true, Shown = React.memo(({ n }) => <h1>{n}</h1>, () => FROZEN)
export default function Child() { const [n, set] = React.useState(0); return <><Shown n={n} /><button onClick={() => set(n + 1)}>Clicks: {n}</button></> }`,
		nil, func(app *app, tab *tab) {
			app.edit("src/Child.tsx", "true", "false", "Clicks", "Taps")
			tab.wantText("button", "Taps: 1")

			tab.click("button")

			tab.wantText("h1", "2")
		})
}

func TestCompoundComponentsAndTheirContextKeepState(t *testing.T) {
	onEachReact(t, `import { Form, Menu } from './parts'; import Theme from './theme'
export default () => <Theme.Provider value=""><Form.Field /><p><Menu.Item /></p><h1>{Menu.Item.name}{React.useContext(Theme)}</h1></Theme.Provider>`, files{
		"src/theme.ts": `import React from 'react'; export default React.createContext(' old')`,
		"src/parts.tsx": `import React from 'react'
export const Form = () => null, Menu = Object.assign(() => null, { Item: () => ` + counting + ` })
Form.Field = React.memo(function Field() ` + counting + `)`,
	}, func(app *app, tab *tab) {
		tab.click("p button")

		app.edit("src/parts.tsx", "Clicks", "Taps")
		tab.wantText("button", "Taps: 1")
		app.edit("src/theme.ts", "old", "new")

		tab.wantText("h1", "Item new")
		tab.wantText("button", "Taps: 1")
		tab.wantText("p button", "Taps: 1")
		tab.wantNoErrors()
	})
}

func TestComponentStackNamesEditedComponents(t *testing.T) {
	onEachReact(t, `class Boundary extends React.Component {
  state = {}; static getDerivedStateFromError = () => ({ failed: true })
  componentDidCatch(_, { componentStack }) { self.names = componentStack.match(/(?<!by )(Counter|Frame|Guarded)/g).join() }
  render() { return this.state.failed ? null : this.props.children }
}
class Frame extends React.Component { render() { return <Counter /> } }
function Counter() `+counting+`
export default () => <Boundary><Frame /></Boundary>`, nil, func(app *app, tab *tab) {
		app.edit("src/Child.tsx", "Clicks: {count}", "Taps: {count > 1 ? missing : count}")
		tab.wantText("button", "Taps: 1")

		tab.click("button")

		tab.want("self.names", "Counter,Frame")
	})
}
