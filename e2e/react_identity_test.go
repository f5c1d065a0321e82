package e2e

import (
	"strconv"
	"strings"
	"testing"
)

func TestContextKeepsItsIdentity(t *testing.T) {
	onEachReact(t, `import { Theme } from './theme'
const Plain = React.memo(() => React.useContext(Theme))
class Classy extends React.PureComponent { static contextType = Theme; render() { return this.context } }
function Counter() `+counting+`
export default () => <><h1><Plain /> <Classy /> <Theme.Consumer>{(v) => v}</Theme.Consumer></h1>
  <Theme.Provider value="given"><h2><Plain /></h2><Counter /></Theme.Provider></>`, files{
		"src/theme.ts": `import React from 'react'; export const Theme = React.createContext('old')`,
	}, func(app *app, tab *tab) {
		app.edit("src/theme.ts", "old", "new")

		tab.wantText("h1", "new new new")
		tab.wantText("h2", "given")
		tab.wantText("button", "Clicks: 1")
		tab.wantNoErrors()
	})
}

func TestElementTypeEqualsItsComponent(t *testing.T) {
	app, tab := serveChild(t, `import { Tab } from './Tab'; import { Tabs } from './Tabs'
function Counter() `+counting+`
export default () => <><Counter /><Tabs title="a"><Tab /></Tabs></>`, files{
		"src/Tab.tsx":  `export function Tab() { return <i>b</i> }`,
		"src/Tabs.tsx": `import { Tab } from './Tab'; export const Tabs = ({ title, children }) => <h1>{title}{children}c {String(children.type === Tab)} {Tab.name}</h1>`,
	})

	app.edit("src/Tab.tsx", ">b<", ">B<")
	tab.wantText("h1", "aBc true Tab")
	app.edit("src/Tabs.tsx", "}c ", "}C ")
	tab.wantText("h1", "aBC true Tab")
	app.edit("src/Child.tsx", `"a"`, `"A"`)
	tab.wantText("h1", "ABC true Tab")

	tab.wantText("button", "Clicks: 1")
	tab.wantParentKept()
	tab.wantNoErrors()
}

func TestRenderPropsAndHigherOrderArgumentsUpdate(t *testing.T) {
	app, tab := serveChild(t, `import { titled } from './titled'
const Inner = React.memo(React.forwardRef((props, ref) => `+counting+`))
const Titled = titled(Inner, 'a')
export default () => <Titled render={() => 'b'} />`, files{
		"src/titled.tsx": `export const titled = (Inner, title) => ({ render }) => <><h1>{title}{render()}c</h1><Inner /></>`,
	})

	app.edit("src/Child.tsx", "'a'", "'A'", "'b'", "'B'")
	tab.wantText("h1", "ABc")
	app.edit("src/titled.tsx", "}c<", "}C<")
	tab.wantText("h1", "ABC")

	tab.wantText("button", "Clicks: 1")
	tab.wantParentKept()
}

func TestChangedShapeUnderTheEntryRemounts(t *testing.T) {
	onEachReact(t, `export default () => `+counting, files{
		"src/App.tsx": "import React from 'react'\n" + strings.NewReplacer("export default ", "", "<div>", "<div><h1>v0</h1>").Replace(parent) + "\nexport default App",
	}, func(app *app, tab *tab) {
		shapes := []string{"App", "React.memo(App)", "React.memo(React.forwardRef((p, ref) => App()))", "React.forwardRef((p, ref) => App())", "App"}
		for i := 1; i < len(shapes); i++ {
			old, next := "v"+strconv.Itoa(i-1), "v"+strconv.Itoa(i)
			app.edit("src/App.tsx", "default "+shapes[i-1], "default "+shapes[i], old, "shaped")
			tab.wantText("h1", "shaped")
			tab.wantText("#parent", "0")
			tab.click("#parent")
			app.edit("src/App.tsx", "shaped", next)
			tab.wantText("h1", next)
			tab.wantText("#parent", "1")
		}
		tab.wantNoErrors()
	})
}

func TestChangedShapeOfWhatTheEntryHolds(t *testing.T) {
	t.Parallel()
	for _, shape := range []string{"React.memo(App)", "React.memo(App, () => true)", "React.forwardRef((p, ref) => App())"} {
		t.Run(shape, func(t *testing.T) {
			onEachReact(t, `export default () => `+counting, files{
				"src/App.tsx": "import React from 'react'\n" + strings.Replace(parent, "export default ", "", 1) + "\nexport default " + shape,
			}, func(app *app, tab *tab) {
				app.edit("src/App.tsx", shape, "() => <h1>plain</h1>")

				tab.wantText("h1", "plain")
				tab.wantNoErrors()
			})
		})
	}
}
