package e2e

import "testing"

// tabled reaches Part only through another module's object, and calls it once #show is clicked.
var tabled = files{
	"src/part.tsx": `export const Part = () => <>old</>`,
	"src/table.ts": `import { Part } from './part'; export const table = { part: Part }`,
	"src/View.tsx": `import { useState } from 'react'; import { table } from './table'
export function View() { const [on, show] = useState(false); return <h1 id="show" onClick={() => show(true)}>{on ? table.part() : 'hidden'}</h1> }`,
}

const childWithView = `import { View } from './View'; const Counter = () => ` + counting + `; export default () => <><Counter /><View /></>`

func TestComponentThatWasCalledOutOfSightIsNotStale(t *testing.T) {
	app, tab := serveChild(t, childWithView, tabled)
	tab.click("#show")
	tab.wantText("h1", "old")

	app.edit("src/part.tsx", "old", "new")
	tab.wantText("h1", "new")
	app.edit("src/part.tsx", "new", "newer")

	tab.wantText("h1", "newer")
	tab.wantParentKept()
}

func TestFirstCallOfAReplacedComponentReloads(t *testing.T) {
	app, tab := serveChild(t, childWithView, tabled)
	app.edit("src/part.tsx", "old", "new")
	tab.wantConsole("hot updated: /src/part.tsx")

	tab.click("#show")

	tab.wantReloads(1)
	tab.click("#show")
	tab.wantText("h1", "new")
}

// listening gives one closure to a timer in an effect, and one to a listener in a handler.
const listening = `const WORD = 'old', say = () => WORD
export default function Child() {
  const [count, setCount] = React.useState(0), [heard, hear] = React.useState('none'), [tick, setTick] = React.useState('')
  React.useEffect(() => { const id = setInterval(() => setTick('one'), 1); return () => clearInterval(id) }, [])
  function listen() { setCount(1); addEventListener('ping', () => hear(say())) }
  return <><button onClick={listen}>Clicks: {count}</button><h1>{heard} {tick}</h1></>
}`

func TestHeldClosureThatIsUnchangedOrCleanedUpKeepsState(t *testing.T) {
	onEachReact(t, listening, nil, func(app *app, tab *tab) {
		app.edit("src/Child.tsx", "'one'", "'two'")
		tab.wantText("h1", "none two")
		tab.pingAfterAnUpdate()
		tab.wantText("h1", "old two")

		app.edit("src/Child.tsx", "Clicks", "Taps")
		tab.wantText("button", "Taps: 1")
	})
}

func TestHeldClosureThatHasChangedReloads(t *testing.T) {
	app, tab := serveChild(t, listening, nil)
	app.edit("src/Child.tsx", "'old'", "'new'", "Clicks", "Taps")
	tab.wantText("button", "Taps: 1")

	tab.pingAfterAnUpdate()

	tab.wantReloads(1)
	tab.wantConsole("still holds a function that has changed")
}

func TestStateThatHoldsEditedCodeRemounts(t *testing.T) {
	onEachReact(t, `import { Engine, makeStore } from './engine'
const Made = () => React.useState(() => new Engine())[0].say(), Stored = () => React.useRef(makeStore()).current.get()
function Renewed() {
  const [count, setCount] = React.useState(0), engine = React.useRef()
  React.useEffect(() => { engine.current = new Engine() }, [])
  return <button onClick={() => setCount(count + 1)}>Clicks: {count}</button>
}
export default () => <><h1><Made /> <Stored /></h1><Renewed /></>`, files{
		"src/engine.ts": `export class Engine { say() { return 'old' } }
export const makeStore = () => ({ get: () => 'one' })`,
	}, func(app *app, tab *tab) {
		app.edit("src/engine.ts", "'old'", "'new'", "'one'", "'two'")

		tab.wantText("h1", "new two")
		tab.wantText("button", "Clicks: 1")
		tab.wantParentKept()
	})
}

func TestFunctionThatIsRunFromItsTextWorks(t *testing.T) {
	tab := serveReact(t, files{"src/App.tsx": `function boot() { setTimeout(() => { document.title = 'ran' }) }
export default () => <h1 ref={() => { new Function('(' + boot.toString() + ')()')() }} />`}).open("/")

	tab.want("document.title", "ran")
}

// pingAfterAnUpdate sends a ping event two frames from now, by when the last update's effects have run.
func (b *tab) pingAfterAnUpdate() {
	b.t.Helper()
	b.eval(`requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(() => dispatchEvent(new Event('ping')))))`)
}
