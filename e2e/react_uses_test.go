package e2e

import (
	"fmt"
	"strings"
	"testing"
)

func TestComponentUsedOtherThanAsAnElementIsNotStale(t *testing.T) {
	t.Parallel()
	const function = `export const Part = () => <>old</>`
	const class = `import { Component } from 'react'; export class Part extends Component { render() { return 'old' } }`
	for name, c := range map[string]struct{ part, use string }{
		"compound":    {`export const Part = () => <i />; Part.Title = () => 'old'`, `import { Part } from './part'; const Use = () => <Part.Title />`},
		"static":      {`export const Part = () => <i />; Part.label = 'old'`, `import { Part } from './part'; const { label } = Part, Use = () => label`},
		"base class":  {class, `import { Part } from './part'; class Use extends Part {}`},
		"namespace":   {function, `import * as parts from './part'; const made = parts.Part(), Use = () => made`},
		"map":         {function, `import { Part } from './part'; const Use = () => [1].map(Part)`},
		"render prop": {function, `import { Part } from './part'; const List = (p) => p.renderRow(), Use = () => <List renderRow={Part} />`},
		"child type": {
			`export const Tab = () => 'old', Part = ({ children }) => children.type === Tab ? children : <>none</>`,
			`import { Part, Tab } from './part'; const Use = () => <Part><Tab /></Part>`,
		},
		"barrels": {function, `import { Renamed } from './outer'; const made = Renamed(), Use = () => made`},
	} {
		t.Run(name, func(t *testing.T) {
			app := serveReact(t, files{
				"src/App.tsx":  c.use + `; export default () => <h1><Use /></h1>`,
				"src/part.tsx": c.part,
				"src/inner.ts": `export * from './part'`,
				"src/outer.ts": `export { Part as Renamed } from './inner'`,
			})
			tab := app.open("/")
			tab.wantText("h1", "old")

			app.edit("src/part.tsx", "old", "new")

			tab.wantText("h1", "new")
			tab.wantNoReload()
		})
	}
}

func TestUnchangedPropertiesOfAComponentSpareItsImporters(t *testing.T) {
	app := serveReact(t, files{"src/App.tsx": `export default function App() { return <h1>old</h1> }
const Title = () => <i />
Object.assign(App, { Title, label: 'same', propTypes: { a() {} }, defaultProps: { a: 1, b: [] } })`})
	tab := app.open("/")
	tab.wantText("h1", "old")

	app.edit("src/App.tsx", "old", "new")

	tab.wantText("h1", "new")
	tab.wantNoReload() // its importer is the entry
}

func TestComponentCalledByWayOfAValueIsNotStale(t *testing.T) {
	uses := []string{
		`const draw = Part, Use = () => draw()`,
		`const table = { a: Part }, Use = ({ kind = 'a' }) => table[kind]()`,
		`const Use = ({ other }) => (other ?? Part)()`,
		`const Use = ({ name = 'Part' }) => parts[name]()`,
		`const { Part: draw } = parts, Use = () => draw.call(null)`,
		`const apply = (f) => f(), made = apply(Part), Use = () => made`,
		`const Use = () => Array.from([1], Part)`,
		`const Use = () => useMemo(Part, [])`,
		`const Use = () => <Calls>{Part}</Calls>`,
		`const Use = () => <Calls row={Part} />`,
		`const made = call(Part), Use = () => made`,
	}
	project := files{
		"src/part.tsx":  `export const Part = () => <>old</>`,
		"src/calls.tsx": `export const call = (f) => f(), Calls = (props) => (props.row ?? props.children)()`,
	}
	var imports, elements string
	for i, use := range uses {
		project[fmt.Sprintf("src/Use%d.tsx", i)] = `import { useMemo } from 'react'; import * as parts from './part'; import { Part } from './part'
import { call, Calls } from './calls'; ` + use + `; export default () => <Use />`
		imports += fmt.Sprintf("import Use%d from './Use%d'\n", i, i)
		elements += fmt.Sprintf("<Use%d />", i)
	}
	project["src/App.tsx"] = imports + "export default () => <h1>" + elements + "</h1>"
	app := serveReact(t, project)
	tab := app.open("/")
	tab.wantText("h1", strings.Repeat("old", len(uses)))

	app.edit("src/part.tsx", "old", "new")

	tab.wantText("h1", strings.Repeat("new", len(uses)))
	tab.wantNoReload()
}

func TestEntryThatOnlyPassesAComponentOnIsNotRunAgain(t *testing.T) {
	app := serveReact(t, files{"src/App.tsx": counter, "src/main.tsx": `import { createRoot } from 'react-dom/client'; import App from './App'
const routes = [{ path: '/', page: App }], [{ page: Page }] = routes.filter((route) => route.path)
function mount(Root) { createRoot(document.getElementById('root')).render(<Root view={App} />) }
mount(App)`})
	tab := app.open("/")
	tab.click("button")

	app.edit("src/App.tsx", "Clicks", "Taps")

	tab.wantText("button", "Taps: 1")
	tab.wantNoReload()
}
