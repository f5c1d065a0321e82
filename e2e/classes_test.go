package e2e

import (
	"fmt"
	"strings"
	"testing"
)

// classSetup is a version of React and a language.
type classSetup struct{ name, packages, extension, options string }

var classSetups = []classSetup{
	{"19 js", "", "jsx", ""},
	{"19 ts define", "", "tsx", `"useDefineForClassFields": true`},
	{"19 ts assign", "", "tsx", `"useDefineForClassFields": false`},
	{"18 strict", "react18", "jsx", ""},
	{"16 js", "react16", "jsx", ""},
	{"16 ts define", "react16", "tsx", `"useDefineForClassFields": true`},
	{"16 ts assign", "react16", "tsx", `"useDefineForClassFields": false`},
}

// classCase is a module whose default export shows "old 0", and "old 1" once it is clicked.
type classCase struct {
	name, source string
	edit         []string // by default, "old" becomes "new"
	want         string
	// holds is JavaScript that is true after the edit. It may use the instance, "it", and "held", its tick from before.
	holds string
}

const (
	classState  = `state = { n: 0 }; `
	classView   = `<button ref={() => { self.it = this }} onClick={() => this.setState({ n: this.state.n + 1 })}>`
	classRender = ` render() { return ` + classView + `{this.word ?? 'old'} {this.state.n}{this.state.more}<input /></button> } `
	classSpec   = `render() { return ` + classView + `old {this.state.n}{this.state.more}</button> }`
	sameTick    = `held === it.tick && held() === 'new1'`
)

func classWith(members string) string {
	return `export default class Child extends React.Component { ` + members + classRender + `}`
}

// runClassCases gives each case a module of its own in one page, and edits them in turn.
func runClassCases(t *testing.T, keeps bool, cases []classCase) {
	t.Parallel()
	for _, setup := range classSetups {
		t.Run(setup.name, func(t *testing.T) {
			project := files{"tsconfig.json": `{"compilerOptions": {"experimentalDecorators": true, ` + setup.options + `}}`}
			if setup.packages != "" {
				project["vite.config.js"] = `export default { resolve: { dedupe: ['react'] } }` // for create-react-class, which is linked from another set
				project["src/main.tsx"] = `import React from 'react'; import ReactDOM from 'react-dom'; import App from './App'
ReactDOM.render(<App />, document.getElementById('root'))`
			}
			if setup.packages == "react18" {
				project["src/main.tsx"] = `import { StrictMode } from 'react'; import { createRoot } from 'react-dom/client'; import App from './App'
createRoot(document.getElementById('root')).render(<StrictMode><App /></StrictMode>)`
			}
			var imports, elements string
			path := func(i int) string { return fmt.Sprintf("src/Case%d.%s", i, setup.extension) }
			isLeftOut := func(c classCase) bool { // autobind-decorator is a legacy decorator, which only TypeScript has
				return setup.extension == "jsx" && strings.Contains(c.source, "@autobind")
			}
			for i, c := range cases {
				if !isLeftOut(c) {
					project[path(i)] = "import React from 'react'\n" + strings.ReplaceAll(c.source, "self.it", fmt.Sprint("self.it", i))
					imports += fmt.Sprintf("import Case%d from './Case%d'\n", i, i)
					elements += fmt.Sprintf(`<p id="case%d"><Case%d start={5} /></p>`, i, i)
				}
			}
			project["src/App.tsx"] = "import React from 'react'\n" + imports + "export default () => <div>" + elements + "</div>"
			app := newApp(t, reactProject.with(project)).install(setup.packages, "react", "react-dom")
			app.install("classes", "create-react-class", "autobind-decorator").start()
			tab := app.open("/")

			for i, c := range cases {
				if isLeftOut(c) {
					continue
				}
				t.Log(c.name)
				button := fmt.Sprintf("#case%d button", i)
				tab.wantText(button, "old 0")
				tab.eval(query(button) + ".click()")
				tab.wantText(button, "old 1")
				tab.eval(fmt.Sprintf("void (was = it%d, held = was.tick, heldStatic = was.constructor.tick, made = logs.join(), nodes = [...document.querySelectorAll('#case%d *')])", i, i))

				if c.edit == nil {
					c.edit = []string{"old", "new"}
				}
				app.edit(path(i), c.edit...)

				tab.wantText(button, c.want)
				tab.want(fmt.Sprintf("(it = it%d) === was && nodes.every((node) => node.isConnected)", i), fmt.Sprint(keeps))
				if c.holds != "" {
					tab.want(c.holds, "true")
				}
			}
			tab.wantNoReload()
			tab.wantNoErrors()
		})
	}
}

func TestClassKeepsItsInstance(t *testing.T) {
	const word = `const WORD = 'old'; `
	const tick = `tick() { return WORD + this.state.n } `
	both := []string{`WORD = 'old'`, `WORD = 'new'`, `?? 'old'`, `?? 'new'`}
	const factory = `import create from 'create-react-class'; `
	runClassCases(t, true, []classCase{
		{name: "render", source: classWith(classState), want: "new 1"},
		{name: "getter", source: classWith(classState + `get word() { return 'old' }`), want: "new 1"},
		{
			name: "setter", source: classWith(classState + `set x(v) { this.y = v + 1 }`),
			edit: []string{"v + 1", "v + 2", "old", "new"}, want: "new 1", holds: `(it.x = 1, it.y === 3)`,
		},
		{
			name: "statics", source: classWith(classState + `static a = 1; static b = 1; static f() { return 1 } componentDidMount() { Object.getPrototypeOf(this).constructor.b = 9 }`),
			edit: []string{"a = 1", "a = 2", "b = 1", "b = 2", "return 1", "return 2", "old", "new"}, want: "new 1",
			holds: `[it.constructor.a, it.constructor.b, it.constructor.f()].join() === '2,9,2'`,
		},
		{name: "arrow field", source: word + classWith(classState+`tick = () => WORD + this.state.n;`), edit: both, want: "new 1", holds: sameTick},
		{
			name: "bound method", edit: both, want: "new 1", holds: sameTick,
			source: word + classWith(`constructor(props) { super(props); this.state = { n: 0 }; this.tick = this.tick.bind(this) } `+tick),
		},
		{
			name: "autobind on a method", edit: both, want: "new 1", holds: sameTick,
			source: `import autobind from 'autobind-decorator'; ` + word + classWith(classState+`@autobind `+tick),
		},
		{
			name: "autobind on a class", edit: both, want: "new 1", holds: sameTick,
			source: `import autobind from 'autobind-decorator'; ` + word + `@autobind ` + classWith(classState+tick),
		},
		{
			name: "timer", edit: []string{"'old'", "'new'"}, want: "new 1",
			source: classWith(classState + `tick = () => { this.word = 'old'; this.forceUpdate() }; componentDidMount() { setInterval(this.tick, 50) }`),
		},
		{
			name: "added and removed field", source: classWith(classState + `gone = () => 1;`),
			edit: []string{"gone", "tick", "old", "new"}, want: "new 1", holds: `it.tick() === 1 && !('gone' in it)`,
		},
		{name: "strict shouldComponentUpdate", source: classWith(classState + `shouldComponentUpdate(_, next) { return next.n !== this.state.n }`), want: "new 1"},
		{
			name: "imports in fields", want: "new 1",
			source: `import * as All from 'react'; import { createRef } from 'react'; ` + classWith(classState+`a = React.createRef(); b = All.createRef(); c = createRef();`),
		},
		{
			name: "method behind a closure", edit: []string{"'old'", "'new'"}, want: "new 1",
			source: classWith(classState + `tick() { this.word = 'old'; this.forceUpdate() } componentDidMount() { setInterval(() => this.tick(), 50) }`),
		},
		{
			name: "static arrow", source: word + classWith(classState+`static tick = () => WORD;`), edit: both, want: "new 1",
			holds: `heldStatic() === 'new' && it.constructor.tick() === 'new'`,
		},
		{
			name: "closures that are dropped", want: "new 1",
			source: classWith(classState + `add = ({ id }) => { this.setState((s) => ({ all: s.all.filter((x) => x !== 'old') }), () => log('old')); fetch(id).then(() => 'old') };
  change = (name) => (event) => this.setState({ [name]: 'old' });
  renderRows() { return self.pick(this.rows, (row) => <a onClick={() => this.setState(() => ({ row: 'old' }))} />) }`),
		},
		{
			name: "beside a closure that is kept", want: "new 1",
			source: classWith(classState + `renderLink() { const { id } = this.props; return <a onClick={() => setTimeout(() => log(id))}>old</a> }`),
		},
		{
			name: "unedited function in mounting", want: "new 1",
			source: `const url = (id) => '/' + id; function load(id) { return url(id) } ` + classWith(classState+`componentDidMount() { load(1) }`),
		},
		{
			name: "plain parameters", source: classWith(classState + `tick({ a }, b = 'old') { return b + a }`), edit: []string{"{ a }", "{ a, c }", "old", "new"},
			want: "new 1", holds: `held.call(it, { a: 1 }) === 'new1'`,
		},
		{name: "pure", source: strings.Replace(classWith(classState), "Component", "PureComponent", 1), want: "new 1"},
		{name: "base class", source: `class Base extends React.Component {` + classRender + `} export default class extends Base { ` + classState + `}`, want: "new 1"},
		{name: "higher-order", source: `const make = (word) => class extends React.Component { ` + classState + `get word() { return word }` + classRender + `}; export default make('old')`, edit: []string{"make('old')", "make('new')"}, want: "new 1"},
		{name: "new key", source: classWith(classState), edit: []string{"n: 0", "n: 0, more: '!'"}, want: "old 1!"},
		{name: "edited key", source: classWith(classState), edit: []string{"n: 0", "n: 7"}, want: "old 7"},
		{name: "key from a constant", source: `const START = [0]; ` + classWith(`state = { n: START[0] };`), edit: []string{"[0];", "[7];"}, want: "old 7"},
		{name: "key from an unchanged constant", source: `const START = [0]; ` + classWith(`state = { n: START[0] };`), want: "new 1"},
		{
			name: "key from props", source: classWith(`constructor(p) { super(p); log('made'); this.state = { n: 0 } }`),
			edit: []string{"n: 0", "n: 0, more: p.start"}, want: "old 15", holds: `logs.join() === made`,
		},
		{
			name: "create-react-class", source: factory + word + `export default create({ getInitialState() { return { n: 0 } }, ` + tick + `, ` + classSpec + ` })`,
			edit: []string{"'old'", "'new'", "n: 0 } },", "n: 0, more: '!' } }, added() { return this },"}, want: "old 1!",
			holds: sameTick + ` && (0, it.added)() === it`,
		},
		{
			name: "makeHot", want: "new 1",
			source: `const made = {}; for (const id of ['a']) { made[id] = import.meta.hot.makeHot(class extends React.Component { ` + classState + classRender + `}, id) }
export default function Child() { return <made.a /> }`,
		},
	})
}

func TestClassRemountsWhenUnsure(t *testing.T) {
	gives := func(name, members string) classCase {
		return classCase{name: name, source: classWith(classState + members), edit: []string{"log(1)", "log(2)"}, want: "old 0"}
	}
	runClassCases(t, false, []classCase{
		gives("closure for any function", `start = () => { this.props.socket.attach(() => log(1)) };`),
		gives("closure in options", `start() { const options = { done() { log(1) } }; self.dialog(options) }`),
		gives("closure by a name", `start() { function say() { log(1) } const move = () => say(); self.track(move) }`),
		gives("closure in the state", `start() { this.setState(() => ({ dialog: <a onClick={() => log(1)} /> })) }`),
		gives("closure from an inline handler", `renderLink() { return <a onClick={() => self.track(() => log(1))} /> }`),
		gives("closure that a method returns", `make(n) { return () => log(1) } start() { addEventListener('resize', this.make(1)) }`),
		gives("default parameter", `tick(a = log(1)) {}`),
		{name: "parameter taken apart", source: classWith(classState + `tick({ target }) {}`), edit: []string{"{ target }", "value"}, want: "old 0"},
		{
			name: "function in mounting", edit: []string{"'/'", "'/v2/'"}, want: "old 0",
			source: `const url = (id) => '/' + id; function load(id) { return url(id) } ` + classWith(classState+`componentDidMount() { load(1) }`),
		},
		{name: "constructor", source: classWith(classState + `constructor(p) { super(p); this.word = 'old' }`), want: "new 0"},
		{name: "field", source: classWith(classState + `word = 'old';`), want: "new 0"},
		{name: "constant in a field", source: `const WORD = 'old'; ` + classWith(classState+`word = WORD;`), want: "new 0"},
		{name: "mounting", source: classWith(classState + `componentDidMount() { this.word = 'old'; this.forceUpdate() }`), want: "new 0"},
		{name: "called by mounting", source: classWith(classState + `componentDidMount() { this.load() } load = () => { this.word = 'old'; this.forceUpdate() };`), want: "new 0"},
		{
			name: "held static method", want: "new 0", holds: `heldStatic() === 'new' && heldStatic.call(was.constructor) === 'new' && was.say() === 'old'`,
			source: classWith(classState + `word = 'old'; static tick() { return 'old' } say() { return 'old' }`),
		},
		{
			name: "held static arrow", want: "new 0", holds: `heldStatic() === 'new' && self.left === 'old old'`,
			source: classWith(classState + `word = 'old'; static tick = () => 'old'; componentWillUnmount() { self.left = 'old ' + Child.tick() }`),
		},
		{
			name: "held static of a class that gains a private member", source: classWith(classState + `static tick() { return 'old' }`),
			edit: []string{"static tick() { return 'old' }", "#x; static tick() { return 'new' }"}, want: "old 0", holds: `heldStatic() === 'new'`,
		},
		{name: "private member", source: classWith(classState + `#x = 1;`), want: "new 0"},
		{name: "wrapped field", source: `const wrap = (f) => f; ` + classWith(classState+`f = wrap(() => 'old'); get word() { return this.f() }`), want: "new 0"},
		{name: "closure in a timer", source: classWith(classState + `start() { setInterval(() => log(1), 50) }`), edit: []string{"log(1)", "log(2)"}, want: "old 0"},
		{name: "closure over a variable", source: `let calls = 0; ` + classWith(classState+`componentDidMount() { this.count = () => calls++ }`), want: "new 0"},
		{name: "another base", source: classWith(classState), edit: []string{"React.Component", "React.PureComponent"}, want: "old 0"},
		{name: "state that is no literal", source: `const START = { n: 0 }; ` + classWith(`state = START;`), edit: []string{"n: 0", "n: 7"}, want: "old 7"},
		{name: "reset comment", source: "// @refresh reset\n" + classWith(classState), want: "new 0"},
		{
			name: "mixin", edit: []string{"'!'", "'?'"}, want: "old 0",
			source: `import create from 'create-react-class'; export default create({ mixins: [{ f: () => '!' }], getInitialState() { return { n: 0 } }, ` + classSpec + ` })`,
		},
	})
}

func TestUneditedClassWorks(t *testing.T) {
	app := serveReact(t, files{"src/App.tsx": `import React from 'react'
class Part extends React.Component {
  static size = 1
  state = { n: 0 }
  tick = async (a, b) => this
  constructor(props) { super(props); log('made') }
  *steps(a) { yield a }
  render() {
    const facts = [Reflect.ownKeys(Part.prototype), Object.keys(Part), Object.keys(this).slice(0, 6), this.constructor === Part]
    return <b>{[...facts, this.tick.name, this.tick.length, this.tick[Symbol.toStringTag], this.steps.length, ...this.steps(4)].join(' ')}</b>
  }
}
export default () => <Part />`})
	tab := app.open("/")
	tab.wantText("b", "constructor,steps,render size props,context,refs,updater,state,tick true tick 2 AsyncFunction 1 4")
	tab.wantLogs("made")
}

func TestBaseClassInAnotherFile(t *testing.T) {
	app, tab := serveChild(t, `import Base from './Base'; export default class Child extends Base { state = { n: 0 } }`, files{
		"src/Base.tsx": `import React from 'react'; export default class Base extends React.Component {
  render() { return <button onClick={() => this.setState({ n: this.state.n + 1 })}>Clicks: {this.state.n}</button> } }`,
	})

	app.edit("src/Base.tsx", "Clicks", "Taps")
	tab.wantText("button", "Taps: 1")
	app.edit("src/Child.tsx", "n: 0", "n: 0, m: 0")
	app.edit("src/Base.tsx", "Taps", "Hits{this.state.m}")
	tab.wantText("button", "Hits0: 1")
	tab.click("button")
	tab.wantText("button", "Hits0: 2")
	app.edit("src/Base.tsx", "render()", "componentDidMount() {} render()")
	tab.wantText("button", "Hits0: 0")
	tab.wantParentKept()
}

func TestClassRunsNewImportsAndRecovers(t *testing.T) {
	app, tab := serveChild(t, `import { word, start } from './words'
export default class Child extends React.Component {
  state = { n: 0 }; from = start
  render() { return <button onClick={() => this.setState({ n: this.state.n + 1 })}>{word}: {this.state.n + this.from}</button> } }`,
		files{"src/words.ts": `export const word = 'Clicks', start = 0`})

	app.edit("src/words.ts", "Clicks", "Taps")
	tab.wantText("button", "Taps: 1")
	app.edit("src/words.ts", "start = 0", "start = 7")
	tab.wantText("button", "Taps: 7")
	app.edit("src/Child.tsx", "{word}", "{missing}")
	tab.wantConsole("missing")
	app.edit("src/Child.tsx", "{missing}", "Hits")
	tab.wantText("button", "Hits: 7")
	tab.wantNoReload()
}

func TestClassKeepsItsChildrenInStrictMode(t *testing.T) {
	app, tab := serveChild(t, `function Counter() `+counting+`
class Frame extends React.Component {
  componentDidMount() { log('mount') }
  render() { return <p title="a"><Counter /></p> }
}
export default () => <React.StrictMode><Frame /></React.StrictMode>`, nil)
	mounts := tab.eval("logs.length")

	for _, edit := range [][2]string{{"a", "b"}, {"b", "c"}} {
		app.edit("src/Child.tsx", `"`+edit[0]+`"`, `"`+edit[1]+`"`)
		tab.wantText("[title="+edit[1]+"] button", "Clicks: 1")
	}

	tab.want("logs.length", mounts)
	tab.wantParentKept()
	tab.wantNoErrors()
}
