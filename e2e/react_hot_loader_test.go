package e2e

import (
	"strings"
	"testing"
)

var hotLoaderProject = files{
	"src/main.tsx": `import 'react-hot-loader/patch'; import './setup'; import React from 'react'; import mount from './mount'
import { AppContainer } from 'react-hot-loader'; import App from './App'
mount(<AppContainer><App /></AppContainer>)`,
	"src/setup.js": `import { setConfig } from 'react-hot-loader'
setConfig({ pureSFC: true, onComponentRegister: (type, name, file) => name === 'Cold' && log(name, file) })`,
	"src/App.jsx": `import React from 'react'; import { hot } from 'react-hot-loader/root'; import { cold, areComponentsEqual } from 'react-hot-loader'
function Cold() { const [n, set] = React.useState(0); return <i onClick={() => set(n + 1)}>Clicks {n}</i> }
cold(Cold)
class Frozen extends React.Component { state = { n: 0 }; render() { return <s onClick={() => this.setState({ n: 1 })}>Clicks {this.state.n}</s> } }
cold(Frozen)
function App() { const [n, set] = React.useState(0); return <><b onClick={() => set(n + 1)}>Clicks {n}</b><Cold /><Frozen /></> }
window.First ??= App
window.same = () => [hot(App) === App, areComponentsEqual(First, App), areComponentsEqual(Cold, App)].join()
export default hot(App)`,
}

func TestReactHotLoaderWorks(t *testing.T) {
	onOldAndNewReact(t, hotLoaderProject, func(_ *app, tab *tab) {
		tab.wantText("b", "Clicks 0")
		tab.want("same()", "true,true,false")
		tab.wantNoErrors()
	})
}

func TestReactHotLoaderKeepsAllButColdState(t *testing.T) {
	onOldAndNewReact(t, hotLoaderProject, func(app *app, tab *tab) {
		tab.wantLogs("Cold /src/App.jsx")
		tab.click("b")
		tab.click("s")
		tab.click("i")
		tab.wantText("i", "Clicks 1")

		app.edit("src/App.jsx", "Clicks", "Taps")

		tab.wantText("b", "Taps 1")
		tab.wantText("i", "Taps 0")
		tab.wantText("s", "Taps 0")
		tab.want("same()", "true,true,false")
		tab.wantNoReload()
	})
}

func TestReactHotLoaderShowsTheErrorReporter(t *testing.T) {
	onOldAndNewReact(t, files{
		"src/Text.jsx": `import React from 'react'; export default function Text() { return <b>fine</b> }`,
		"src/App.jsx": `import React from 'react'; import { hot } from 'react-hot-loader'; import Text from './Text'
const Reporter = ({ error, component }) => { window.retry = () => component.retryHotLoaderError(); return <u>{error.name}</u> }
export default hot(module)(() => <Text />, { errorReporter: Reporter })`,
	}, func(app *app, tab *tab) {
		tab.wantText("b", "fine")

		app.edit("src/Text.jsx", "fine", "{late}")
		tab.wantText("u", "ReferenceError")
		tab.eval("window.late = 'retried', retry()")
		tab.wantText("b", "retried")
		app.edit("src/Text.jsx", "{late}", "{absent}")
		tab.wantText("u", "ReferenceError")
		app.edit("src/Text.jsx", "{absent}", "mended")
		tab.wantText("b", "mended")
		tab.wantNoReload()
	})
}

func TestReactHotLoaderTakesItsOptions(t *testing.T) {
	onOldAndNewReact(t, files{
		"src/setup.js": `import loader, { setConfig, cold, enterModule } from 'react-hot-loader'
enterModule({}); loader.register(Date, 'Date', 'compiled.js')
window.setConfig = setConfig
const Overlay = ({ errors: [{ error, errorInfo }] }) => error.message + (errorInfo?.componentStack.includes('AppContainer') ? ' in a container' : '')
setConfig({ logLevel: false, ErrorOverlay: Overlay, onComponentCreate: (type, name) => name === 'Cold' && cold(type) })`,
		"src/parts.jsx": `import React from 'react'
export function Cold() { const [n, set] = React.useState(0); return <i onClick={() => set(n + 1)}>cold {n}</i> }
export function Shown() { return 'shown' }
export function Bare() { return 'bare' }`,
		"src/App.jsx": `import './setup'; import React from 'react'; import { AppContainer, hot } from 'react-hot-loader'; import { Cold, Shown, Bare } from './parts'
function App() {
  const [n, set] = React.useState(0)
  return <><b onClick={() => set(n + 1)}>Clicks {n}</b><Cold /><u><AppContainer><Shown /></AppContainer></u></>
}
const Hot = hot(module)(App)
export default () => <><Hot /><s><AppContainer errorBoundary={false}>beside <Bare /></AppContainer></s></>`,
	}, func(app *app, tab *tab) {
		tab.click("b")
		tab.click("i")
		tab.wantText("i", "cold 1")
		app.edit("src/App.jsx", "Clicks", "Taps")
		tab.wantText("b", "Taps 1")

		app.edit("src/parts.jsx", "'shown'", "first")
		tab.wantText("u", "first is not defined in a container")
		tab.wantText("i", "cold 0")
		tab.eval(`setConfig({ logLevel: 'warn' })`)
		app.edit("src/parts.jsx", "first", "second")
		tab.wantConsole("[react-hot-loader] ReferenceError: second")
		if strings.Contains(tab.console.String(), "[react-hot-loader] ReferenceError: first") {
			app.t.Error("an error was logged with logLevel: false")
		}

		app.edit("src/parts.jsx", "second", "'mended'", "'bare'", "third")
		tab.wantText("u", "mended")
		tab.wantOverlay("third is not defined", "src/parts.jsx:4:")
		tab.wantText("s", "beside ")
		tab.wantText("b", "Taps 1")
		tab.wantNoReload()
	})
}
