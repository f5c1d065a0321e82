import { Checklist } from './Checklist'
import { Clock } from './Clock'
import { Sketch } from './Sketch'
import './style.css'

const steps = [
  { file: 'src/App.tsx', task: 'Change the heading.' },
  { file: 'src/style.css', task: 'Give --accent another colour.' },
  { file: 'src/Sketch.tsx', task: 'Set strokeWidth to 12. It is a class, and keeps your drawing.' },
  { file: 'src/Clock.tsx', task: 'Uncomment the throw, then undo that. Only the clock goes.' },
]

export default function App() {
  return (
    <main>
      <header>
        <img src="/icon.svg" alt="" width="48" height="48" />
        <div>
          <h1>Edit while it runs</h1>
          <p>Draw something, then make each edit. Your ticks and your drawing stay.</p>
        </div>
      </header>
      <Checklist steps={steps} />
      <Sketch />
      <footer>
        <Clock />
        <a href="/__devserver/" target="_blank">
          See the path of each update
        </a>
      </footer>
    </main>
  )
}
