package main

// solidApp is the tree of reactApp, written in Solid.
func solidApp(size int) app {
	a := framework{"Solid", solidProject, solidRoot, solidCard}.tree(size)
	a.packages, a.only = everyPackage, viteTools
	return a
}

const solidRoot = `import { createSignal } from 'solid-js'
%s
export default function App() {
  const [dark, setDark] = createSignal(false)
  return (
    <main class={dark() ? 'dark' : 'light'}>
      <h1 id="title" onClick={() => setDark(!dark())}>%s</h1>
%s    </main>
  )
}
`

const solidCard = `import { createSignal } from 'solid-js'
%[2]s
interface Card%[1]dProps {
  title: string
  step?: number
}

export function Card%[1]d(props: Card%[1]dProps) {
  const [count, setCount] = createSignal<number>(0)
  const label = () => (count() > 0 ? props.title + ' (' + count() + ')' : props.title)
  return (
    <section class="group%[3]d">
      <button type="button" class="group%[3]d-button" onClick={() => setCount((n) => n + (props.step ?? 1))}>
        {label()}
      </button>
%[4]s    </section>
  )
}
`

var solidProject = map[string]string{
	"package.json": `{
  "name": "bench-solid",
  "private": true,
  "type": "module",
  "dependencies": { "solid-js": "*" },
  "devDependencies": { "vite": "*", "vite-plugin-solid": "*" }
}
`,
	"tsconfig.json": `{
  "compilerOptions": {
    "target": "ES2022",
    "module": "ESNext",
    "moduleResolution": "bundler",
    "jsx": "preserve",
    "jsxImportSource": "solid-js",
    "strict": true,
    "noEmit": true
  },
  "include": ["src"]
}
`,
	"index.html": indexHTML,
	"src/main.tsx": `import { render } from 'solid-js/web'
import App from './App'

render(() => <App />, document.getElementById('root')!)
`,
	"vite.config.ts": `import { defineConfig } from 'vite'
import solid from 'vite-plugin-solid'

export default defineConfig({
  plugins: [solid()],
})
`,
}
