export function Progress(props: { done: number; total: number }) {
  // throw new Error('Your drawing is safe')

  return (
    <span class="progress">
      {props.done} of {props.total} done
    </span>
  )
}
