import { useState } from 'react'

export function Checklist({ steps }: { steps: string[] }) {
  const [done, setDone] = useState<number[]>([])
  const toggle = (step: number) => setDone(done.includes(step) ? done.filter((other) => other !== step) : [...done, step])
  return (
    <section>
      <ul>
        {steps.map((text, step) => (
          <li key={text}>
            <label>
              <input type="checkbox" checked={done.includes(step)} onChange={() => toggle(step)} /> {text}
            </label>
          </li>
        ))}
      </ul>
      <p className="progress">
        {done.length} of {steps.length} done
      </p>
    </section>
  )
}
