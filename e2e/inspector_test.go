package e2e

import "testing"

const inspectorText = `document.querySelector('devserver-inspector')?.shadowRoot.textContent.replaceAll('\n', '; ') ?? ''`

func TestInspectCommentShowsLivePropsAndState(t *testing.T) {
	app := serveReact(t, files{"src/App.tsx": `import { Component, memo, useEffect, useState } from 'react'
const Counter = memo(({ label }) => {
  // inspect
  useEffect(() => {})
  const [count, setCount] = useState(0)
  return <button onClick={() => setCount(count + 1)}>{label} {count}</button>
})
// inspect
class Clock extends Component {
  state = { zone: { name: 'UTC' } }
  render() { return <p>noon</p> }
}
const withUnit = (Inner) => () => <Inner unit="m" />
const Height = withUnit(function Gauge({ unit }) {
  const [value] = useState(7) // inspect
  return <p>{value} {unit}</p>
})
export default function App() { return <><Counter label="Clicks" /><Clock /><Height /></> }`})
	tab := app.open("/")
	tab.click("button")
	tab.want(inspectorText, `Counterpropslabel: "Clicks"; state1: 1; Clockstatezone: {name: "UTC"}; Gaugepropsunit: "m"; state1: 7; `)
	tab.screenshotInBothSchemes("inspect")

	app.edit("src/App.tsx", "  // inspect\n", "", "(7) // inspect", "(7)")
	tab.want(inspectorText, `Clockstatezone: {name: "UTC"}; `)
	app.edit("src/App.tsx", "// inspect\n", "")
	tab.want(inspectorText, "")
	app.edit("src/App.tsx", "  useEffect(", "  // inspect\n  useEffect(")
	tab.want(inspectorText, `Counterpropslabel: "Clicks"; state1: 1; `)
	tab.wantText("button", "Clicks 1")
}

func TestEditedComponentIsStillInspected(t *testing.T) {
	app, tab := serveChild(t, "// inspect\nexport default function Child() "+counting, nil)

	app.edit("src/Child.tsx", "Clicks", "Taps")
	tab.wantText("button", "Taps: 1")
	tab.click("button")

	tab.want(inspectorText, "Childstate1: 2; ")
}
