package e2e

import "testing"

func TestComponentUsedOtherThanAsAnElementIsNotStale(t *testing.T) {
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
Object.assign(App, { Title, label: 'same', propTypes: { a() {} }, defaultProps: { a: 1 } })`})
	tab := app.open("/")
	tab.wantText("h1", "old")

	app.edit("src/App.tsx", "old", "new")

	tab.wantText("h1", "new")
	tab.wantNoReload() // its importer is the entry
}
