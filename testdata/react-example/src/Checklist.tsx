import { useState } from 'react'

export function Checklist({ steps }: { steps: { file: string; task: string }[] }) {
  // For a live view of the props and state, add a comment here with the one word "inspect".
  const [done, setDone] = useState<string[]>([])
  const toggle = (file: string) => setDone(done.includes(file) ? done.filter((other) => other !== file) : [...done, file])
  return (
    <section>
      <h2>
        Try these
        <span className="progress">
          {done.length} of {steps.length} done
        </span>
      </h2>
      <ul>
        {steps.map(({ file, task }) => (
          <li key={file}>
            <label>
              <input type="checkbox" checked={done.includes(file)} onChange={() => toggle(file)} />
              <code>{file}</code>
              <span>{task}</span>
            </label>
          </li>
        ))}
      </ul>
    </section>
  )
}
