import { createSignal, For } from 'solid-js'
import { Intro } from './Intro'
import { Progress } from './Progress'
import { Sketch } from './Sketch'
import './style.css'

const steps = [
  { file: 'src/Intro.tsx', task: 'Change the heading.' },
  { file: 'src/style.css', task: 'Give --accent another colour.' },
  { file: 'src/Sketch.tsx', task: 'Set stroke-width to 12.' },
  { file: 'src/Progress.tsx', task: 'Uncomment the throw, read the overlay, then undo that.' },
]

// Solid remounts an edited component. The state lives here, so it outlasts every edit to the components below.
export default function App() {
  const [path, setPath] = createSignal('')
  const [done, setDone] = createSignal<string[]>([])
  const toggle = (file: string) => setDone((all) => (all.includes(file) ? all.filter((other) => other !== file) : [...all, file]))

  return (
    <main>
      <Intro />
      <section>
        <h2>
          Try these
          <Progress done={done().length} total={steps.length} />
        </h2>
        <ul>
          <For each={steps}>
            {({ file, task }) => (
              <li>
                <label>
                  <input type="checkbox" checked={done().includes(file)} onChange={() => toggle(file)} />
                  <code>{file}</code>
                  <span>{task}</span>
                </label>
              </li>
            )}
          </For>
        </ul>
      </section>
      <Sketch path={path()} setPath={setPath} />
      <footer>
        <a href="/__devserver/" target="_blank">
          See the path of each update
        </a>
      </footer>
    </main>
  )
}
