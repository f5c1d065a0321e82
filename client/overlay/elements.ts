// Making the elements of the overlay, the badge and the inspector.

export function element<K extends keyof HTMLElementTagNameMap>(tag: K, className: string, ...children: (Node | string)[]): HTMLElementTagNameMap[K] {
  const made = document.createElement(tag)
  if (className) made.className = className
  made.append(...children)
  return made
}

/** A custom element that is in the page only while it shows something. */
export class Layer {
  readonly #tagName: string
  readonly #css: string
  #root: ShadowRoot | undefined

  constructor(tagName: string, css: string) {
    this.#tagName = tagName
    this.#css = css
  }

  show(content: HTMLElement): void {
    const root = (this.#root ??= this.#create())
    // Beside the body, it changes neither the body's text nor which child is its last.
    if (!root.host.isConnected) document.documentElement.append(root.host)
    root.replaceChildren(content)
    // The top layer is above any z-index, and above the app's own dialogs.
    content.popover = 'manual'
    content.showPopover?.()
  }

  hide(): void {
    this.#root?.host.remove()
  }

  #create(): ShadowRoot {
    if (!customElements.get(this.#tagName)) customElements.define(this.#tagName, class extends HTMLElement {})
    const root = document.createElement(this.#tagName).attachShadow({ mode: 'open' })
    const sheet = new CSSStyleSheet() // unlike a style element, allowed under any Content Security Policy
    sheet.replaceSync(this.#css)
    root.adoptedStyleSheets = [sheet]
    return root
  }
}
