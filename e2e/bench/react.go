package main

// reactApp is a tree of size React components, which every tool can run.
func reactApp(size int) app {
	a := framework{"React", reactProject, reactRoot, reactCard}.tree(size)
	a.packages = []string{"react", "react-dom", "scheduler"}
	a.linked = []string{"vite", "@vitejs", "@rsbuild"}
	return a
}

const reactRoot = `import { useState } from 'react'
%s
export default function App() {
  const [dark, setDark] = useState(false)
  return (
    <main className={dark ? 'dark' : 'light'}>
      <h1 id="title" onClick={() => setDark(!dark)}>%s</h1>
%s    </main>
  )
}
`

const reactCard = `import { useState } from 'react'
%[2]s
interface Card%[1]dProps {
  title: string
  step?: number
}

export function Card%[1]d({ title, step = 1 }: Card%[1]dProps) {
  const [count, setCount] = useState<number>(0)
  const label = count > 0 ? title + ' (' + count + ')' : title
  return (
    <section className="group%[3]d">
      <button type="button" className="group%[3]d-button" onClick={() => setCount((n) => n + step)}>
        {label}
      </button>
%[4]s    </section>
  )
}
`

var reactProject = map[string]string{
	"package.json": `{
  "name": "bench-app",
  "private": true,
  "type": "module",
  "dependencies": { "react": "*", "react-dom": "*" },
  "devDependencies": { "@rsbuild/core": "*", "@rsbuild/plugin-react": "*", "@vitejs/plugin-react": "*", "vite": "*" }
}
`,
	"tsconfig.json": `{
  "compilerOptions": {
    "target": "ES2022",
    "module": "ESNext",
    "moduleResolution": "bundler",
    "jsx": "react-jsx",
    "strict": true,
    "noEmit": true
  },
  "include": ["src"]
}
`,
	"index.html": indexHTML,
	"src/main.tsx": `import { createRoot } from 'react-dom/client'
import App from './App'

createRoot(document.getElementById('root')!).render(<App />)
`,
	"vite.config.ts": `import react from '@vitejs/plugin-react'
import { defineConfig } from 'vite'

export default defineConfig({
  plugins: [react()],
})
`,
	"vite.bundled.config.ts": `import react from '@vitejs/plugin-react'
import { defineConfig } from 'vite'

export default defineConfig({
  plugins: [react()],
  experimental: { bundledDev: true },
})
`,
	"rsbuild.config.ts": `import { defineConfig } from '@rsbuild/core'
import { pluginReact } from '@rsbuild/plugin-react'

export default defineConfig({
  plugins: [pluginReact()],
  source: { entry: { index: './src/main.tsx' } },
})
`,
}
