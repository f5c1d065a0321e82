// What plugins import from /@vite/client.

const hot = import.meta.hot
const ignore = () => {}

/** Code that is not in the graph gets events, but no updates. */
export function createHotContext() {
  return {
    data: {}, accept: ignore, acceptExports: ignore, dispose: ignore, prune: ignore, decline: ignore,
    invalidate: () => location.reload(),
    on: (event, listener) => hot?.on(event, listener),
    off: (event, listener) => hot?.off(event, listener),
    send: (event, data) => hot?.send(event, data),
  }
}

/** While it is in the page, the server's own overlay shows its error. */
export class ErrorOverlay extends (globalThis.HTMLElement ?? Object) {
  #error
  constructor(error) {
    super()
    this.#error = error
  }
  connectedCallback() {
    dispatchEvent(new CustomEvent('devserver:error', { detail: this.#error }))
  }
  disconnectedCallback() {
    dispatchEvent(new CustomEvent('devserver:error'))
  }
  close() {
    this.remove()
  }
}
if (globalThis.customElements && !customElements.get('vite-error-overlay')) customElements.define('vite-error-overlay', ErrorOverlay)

const styles = new Map()

export function updateStyle(id, css) {
  if (!styles.has(id)) styles.set(id, document.head.appendChild(document.createElement('style')))
  styles.get(id).textContent = css
}

export function removeStyle(id) {
  styles.get(id)?.remove()
  styles.delete(id)
}

/** The server needs no query to tell what a URL is for. */
export const injectQuery = (url) => url
