import { Checklist } from './Checklist'
import { useSecondsOpen } from './useSecondsOpen'
import './style.css'

const steps = [
  'Change this text in src/App.tsx',
  'Change --accent in src/style.css',
  'Delete a bracket, read the overlay, and undo it',
  'Change the unit in src/useSecondsOpen.ts',
]

export default function App() {
  const timeOpen = useSecondsOpen()
  return (
    <main>
      <img src="/icon.svg" alt="" width="48" height="48" />
      <h1>Edit while it runs</h1>
      <p>The ticks and the clock survive every step. This page has been open for {timeOpen}.</p>
      <Checklist steps={steps} />
    </main>
  )
}
