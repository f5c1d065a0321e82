export function Progress(props: { done: number; total: number }) {
  return (
    <footer>
      <progress value={props.done} max={props.total} />
      <p class="progress">
        {props.done} of {props.total} done
      </p>
    </footer>
  )
}
