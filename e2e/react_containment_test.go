package e2e

import "testing"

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
