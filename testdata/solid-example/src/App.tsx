import { createSignal, For, onCleanup } from 'solid-js'
import { Intro } from './Intro'
import { Progress } from './Progress'
import './style.css'

const steps = [
  'Change the heading in src/Intro.tsx',
  'Change --accent in src/style.css',
  'Delete a bracket in src/Progress.tsx, read the overlay, and undo it',
  'Show a percentage in src/Progress.tsx',
]

// The state lives here, so it outlasts every edit to the components below.
export default function App() {
  const [done, setDone] = createSignal<string[]>([])
  const toggle = (step: string) => setDone((all) => (all.includes(step) ? all.filter((other) => other !== step) : [...all, step]))

  const [seconds, setSeconds] = createSignal(0)
  const clock = setInterval(() => setSeconds((count) => count + 1), 1000)
  onCleanup(() => clearInterval(clock))

  return (
    <main>
      <Intro seconds={seconds()} />
      <ul>
        <For each={steps}>
          {(step) => (
            <li>
              <label>
                <input type="checkbox" checked={done().includes(step)} onChange={() => toggle(step)} /> {step}
              </label>
            </li>
          )}
        </For>
      </ul>
      <Progress done={done().length} total={steps.length} />
    </main>
  )
}
