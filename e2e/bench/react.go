package main

import (
	"fmt"
	"maps"
	"path"
	"strings"
)

// fanOut is the number of children of a component. Siblings share a folder and a stylesheet.
const fanOut = 10

// reactApp is a tree of size components. Number 0 is App, and the last is the edited leaf.
func reactApp(size int) app {
	files := maps.Clone(reactProject)
	for i := range size {
		files[componentFile(i)] = component(i, size)
		if i%fanOut == 1 {
			files[path.Join(path.Dir(componentFile(i)), "group.css")] = fmt.Sprintf(stylesheet, parent(i), i*37%360)
		}
	}
	return app{
		name:     fmt.Sprintf("%d React components", size),
		files:    files,
		packages: []string{"react", "react-dom", "scheduler"},
		rendered: `document.getElementById('leaf') !== null`,
		complete: fmt.Sprintf(`document.querySelectorAll('#root section').length === %d &&
			[...document.querySelectorAll('#root section')].every(e => getComputedStyle(e).borderLeftStyle === 'solid')`, size-1),
		leaf: target{componentFile(size - 1), "leaf"},
		root: target{componentFile(0), "title"},
	}
}

func parent(i int) int { return (i - 1) / fanOut }

func childFolder(i int) string { return fmt.Sprintf("group%d", i) }

func componentFile(i int) string {
	if i == 0 {
		return "src/App.tsx"
	}
	return fmt.Sprintf("%s/%s/Card%d.tsx", path.Dir(componentFile(parent(i))), childFolder(parent(i)), i)
}

func component(i, size int) string {
	var imports, children strings.Builder
	for child := i*fanOut + 1; child <= (i+1)*fanOut && child < size; child++ {
		fmt.Fprintf(&imports, "import { Card%[1]d } from './%[2]s/Card%[1]d'\n", child, childFolder(i))
		fmt.Fprintf(&children, "      <Card%[1]d title=\"Card %[1]d\" step={%[2]d} />\n", child, child%5+1)
	}
	if children.Len() > 0 {
		fmt.Fprintf(&imports, "import './%s/group.css'\n", childFolder(i))
	}
	if i == 0 {
		return fmt.Sprintf(rootComponent, &imports, unedited, &children)
	}
	content := children.String()
	if i == size-1 {
		content = "      <p id=\"leaf\">" + unedited + "</p>\n"
	}
	return fmt.Sprintf(cardComponent, i, &imports, parent(i), content)
}

const rootComponent = `import { useState } from 'react'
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

const cardComponent = `import { useState } from 'react'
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
      <button type="button" onClick={() => setCount((n) => n + step)}>
        {label}
      </button>
%[4]s    </section>
  )
}
`

const stylesheet = `.group%[1]d {
  padding: 2px 8px;
  border-left: 2px solid hsl(%[2]d 60%% 50%%);
}

.group%[1]d > button {
  color: hsl(%[2]d 60%% 30%%);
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
	"index.html": `<!doctype html>
<html lang="en">
  <head>
    <meta charset="UTF-8" />
    <title>Benchmark</title>
  </head>
  <body>
    <div id="root"></div>
    <script type="module" src="./src/main.tsx"></script>
  </body>
</html>
`,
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
