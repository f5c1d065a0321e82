import { Component, type PointerEvent } from 'react'

const pointOf = ({ nativeEvent }: PointerEvent) => `${nativeEvent.offsetX} ${nativeEvent.offsetY}`

export class Sketch extends Component {
  state = { path: '' }

  start = (event: PointerEvent) => {
    this.setState({ path: `${this.state.path} M${pointOf(event)} h0` })
  }

  draw = (event: PointerEvent) => {
    if (event.buttons && this.state.path) this.setState({ path: `${this.state.path} L${pointOf(event)}` })
  }

  render() {
    return (
      <section className="sketch">
        <h2>
          Draw here
          <button onClick={() => this.setState({ path: '' })}>Clear</button>
        </h2>
        <svg role="img" aria-label="Your drawing" onPointerDown={this.start} onPointerMove={this.draw}>
          <path d={this.state.path} strokeWidth={4} />
        </svg>
      </section>
    )
  }
}
