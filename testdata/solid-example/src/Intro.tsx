export function Intro() {
  return (
    <header>
      <img src="/icon.svg" alt="" width="48" height="48" />
      <div>
        <h1>Edit while it runs</h1>
        <p>Draw something, then make each edit. Your ticks and your drawing stay.</p>
      </div>
    </header>
  )
}
