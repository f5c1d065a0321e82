import type { Setter } from 'solid-js'

const pointOf = (event: PointerEvent) => `${event.offsetX} ${event.offsetY}`

export function Sketch(props: { path: string; setPath: Setter<string> }) {
  const start = (event: PointerEvent) => props.setPath((path) => `${path} M${pointOf(event)} h0`)
  const draw = (event: PointerEvent) => {
    if (event.buttons) props.setPath((path) => path && `${path} L${pointOf(event)}`)
  }

  return (
    <section class="sketch">
      <h2>
        Draw here
        <button onClick={() => props.setPath('')}>Clear</button>
      </h2>
      <svg role="img" aria-label="Your drawing" onPointerDown={start} onPointerMove={draw}>
        <path d={props.path} stroke-width={4} />
      </svg>
    </section>
  )
}
