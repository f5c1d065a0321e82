export function Intro(props: { seconds: number }) {
  return (
    <header>
      <img src="/icon.svg" alt="" width="48" height="48" />
      <h1>Edit while it runs</h1>
      <p>The ticks and the clock survive every step. This page has been open for {props.seconds} s.</p>
    </header>
  )
}
