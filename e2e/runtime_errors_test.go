package e2e

import (
	"cmp"
	"strings"
	"testing"
)

func TestRenderErrorShowsItsPlaceAndComponents(t *testing.T) {
	t.Parallel()
	for _, set := range []string{"", "react18"} {
		t.Run(cmp.Or(set, "react19"), func(t *testing.T) {
			app := newApp(t, reactProject.with(files{
				"src/App.tsx":   "import { Price } from './Price'\nexport default function App() { return <Price /> }",
				"src/Price.tsx": "type Props = { item?: any }\nexport function Price({ item }: Props) {\n  const label = '😀' + item.cost\n  return <b>{label}</b>\n}",
			})).install(set, "react", "react-dom").start()
			tab := app.open("/")
			tab.wantOverlay("1 runtime error", "TypeError: Cannot read", "src/Price.tsx:3:28", "'😀' + item.cost", "Component stack:\n    at Price", "at App")
			app.wantOutput(`error src/Price\.tsx:3:28: TypeError(.*\n)+ +Component stack:\n +at Price`)
			tab.screenshotInBothSchemes("runtime" + set)

			app.edit("src/Price.tsx", "item.cost", "(item?.cost ?? 0)")
			tab.wantText("b", "😀0")
			tab.wantNoOverlay()

			app.edit("src/Price.tsx", "  return <b>", "  const [n, set] = useState(0)\n  if (n) throw new Error('later')\n  return <b onClick={() => set(1)}>new ", "type Props", "import { useState } from 'react'; type Props")
			tab.wantText("b", "new 😀0")
			tab.click("b")
			tab.wantOverlay("Error: later", "src/Price.tsx:5:", "Component stack:\n    at Price", "at App")
			tab.wantNoReload()
		})
	}
}

func TestSolidErrorShowsItsPlaceAndComponents(t *testing.T) {
	eachSolid(t, func(t *testing.T, v solidVersion) {
		app := v.serve(t, files{
			"src/Child.tsx": "export function Child(props) {\n  const cost = props.item.cost\n  return <h1 onClick={() => missing()}>{cost}</h1>\n}",
		})
		tab := app.open("/")
		tab.wantOverlay("1 runtime error", "src/Child.tsx:2:27", "const cost = props.item.cost", "Child (src/Child.tsx:2:27)", "App (src/App.tsx:5:")
		app.wantOutput(`error src/Child\.tsx:2:27: TypeError`)
		tab.screenshot("runtime-" + v.set)

		app.edit("src/Child.tsx", "props.item.cost", "1")
		tab.wantText("h1", "1")
		tab.wantNoOverlay()
		tab.click("h1")
		tab.wantOverlay("1 runtime error", "missing is not defined", "src/Child.tsx:3:29")

		app.edit("src/Child.tsx", "cost = 1", "cost = absent")
		tab.wantOverlay("1 runtime error", "absent is not defined", "src/Child.tsx:2:16")
		tab.screenshot("runtime-edit-" + v.set)
		app.edit("src/Child.tsx", "absent", "2")
		tab.wantText("h1", "2")
		tab.wantNoOverlay()
	})
}

func TestRejectionIsMappedThroughAnUpdateAndCanBeDismissed(t *testing.T) {
	app := serve(t, files{
		"src/main.js":  `import './save.ts'; import './look.css'; show('ran')`,
		"src/look.css": `p { color: red }`,
		"src/save.ts":  "import.meta.hot.accept()\nwindow.save = async (): Promise<void> => {}",
	})
	tab := app.open("/")
	tab.wantOut("ran")
	app.edit("src/save.ts", "{}", "{\n  throw new Error('full\\n    at /etc/hosts:1:1')\n}; show('edited')")
	tab.wantOut("edited")
	tab.eval(`void setTimeout(() => { save(); save() })`)
	tab.wantOverlay("1 runtime error", "Error: full", "src/save.ts:3:9")
	tab.want(`document.elementFromPoint(20, 20).closest('body') !== null`, "true")

	app.edit("src/look.css", "red", "blue")
	tab.wantStyle("p", "color", blue)
	tab.wantOverlay("Error: full")
	tab.eval(`document.querySelector('devserver-overlay').shadowRoot.querySelector('.close').click()`)
	tab.wantNoOverlay()
	tab.eval(`void setTimeout(() => { save(); Promise.reject({ code: 7 }) })`)
	tab.wantOverlay("1 runtime error", `{"code":7}`)
}

func TestHandledAndForeignErrorsShowNoPanel(t *testing.T) {
	app := newApp(t, reactProject.with(files{"src/App.tsx": `import { Component } from 'react'
class Boundary extends Component {
  state = { failed: false }
  static getDerivedStateFromError() { return { failed: true } }
  render() { return this.state.failed ? <b>caught</b> : this.props.children }
}
function Broken() { throw new Error('for the boundary') }
console.error(new Error('logged'))
addEventListener('unhandledrejection', (event) => event.preventDefault())
Promise.reject(new Error('prevented'))
setTimeout("throw new Error('foreign')\n//# sourceURL=chrome-extension://abc/content.js")
window.fail = () => { setTimeout(() => { throw new Error('ours') }) }
export default function App() { return <Boundary><Broken /></Boundary> }`})).install("react18", "react", "react-dom").start()
	tab := app.open("/")
	tab.wantText("b", "caught")
	tab.wantConsole("foreign")

	tab.eval(`fail()`)
	tab.wantOverlay("1 runtime error", "Error: ours")
	if out := app.output.String(); strings.Count(out, "Error: ") != 1 {
		t.Errorf("the terminal has more than the one error:\n%s", out)
	}
}

func TestReportOfAnErrorNeedsTheTokenAndReadsNoFile(t *testing.T) {
	app := serve(t, files{"src/main.js": `show('ran')`, "notes.txt": "private"})
	tab := app.open("/")
	tab.wantOut("ran")
	tab.eval(`window.report = (token) => fetch('/__devserver/thrown.json', { method: 'POST', body: JSON.stringify({
  token, message: 'at notes.txt:1:1', file: 'notes.txt', stack: [{ chunk: '../notes.txt', line: 1, column: 1 }, { line: -1 }] }) })`)

	tab.want(`(await report('wrong')).status`, "403")
	tab.want(`(await report(JSON.parse(document.querySelector('meta[name=devserver]').content).token)).json()`,
		`{"file":"notes.txt","line":0,"column":0,"message":"at notes.txt:1:1"}`)
}
