// <devserver-overlay>: the server's diagnostics, and the errors of the running app.
// Everything from the project goes in as text, never as markup.

import type { Diagnostic, FrameLine, OpenInEditor } from '../protocol.ts'
import { post } from '../settings.ts'
import css from './overlay.css'

const tagName = 'devserver-overlay'

let diagnostics: Diagnostic[] = []
let runtimeErrors: Diagnostic[] = []
let pluginError: Diagnostic | undefined
let host: HTMLElement | undefined
let token = ''

export function useToken(value: string): void {
  token = value
}

export function showDiagnostics(list: Diagnostic[]): void {
  diagnostics = list
  render()
}

export function showRuntimeErrors(list: Diagnostic[]): void {
  runtimeErrors = list
  render()
}

/** Shows the error of an ErrorOverlay from /@vite/client, which sends it as an event. */
export function showPluginError(event: Event): void {
  const error = (event as CustomEvent<{ message?: string; id?: string; loc?: Partial<Diagnostic> } | null>).detail
  const { file = error?.id ?? '', line = 0, column = 0 } = error?.loc ?? {}
  pluginError = error ? { file, line, column, message: String(error.message) } : undefined
  render()
}

function element<K extends keyof HTMLElementTagNameMap>(tag: K, className: string, ...children: (Node | string)[]): HTMLElementTagNameMap[K] {
  const made = document.createElement(tag)
  if (className) made.className = className
  made.append(...children)
  return made
}

function hide(): void {
  host?.remove()
  host = undefined
  removeEventListener('keydown', hideOnEscape, true)
}

function hideOnEscape(event: KeyboardEvent): void {
  if (event.key !== 'Escape') return
  event.stopPropagation() // it was not meant for the app's own dialog underneath
  hide()
}

function render(): void {
  const list = [...diagnostics, ...runtimeErrors, pluginError].filter((item) => item !== undefined)
  if (list.length === 0) return hide()

  const close = element('button', 'close', 'Hide', element('kbd', '', 'Esc'))
  close.addEventListener('click', hide)
  const title = list.length === 1 ? '1 error' : `${list.length} errors`
  const header = element('header', '', element('h1', '', title), element('p', '', 'This clears itself when you save a fix.'), close)
  const panel = element('div', 'panel', header, element('ol', '', ...list.map(entry)))
  panel.role = 'alertdialog'
  panel.ariaLabel = title

  const backdrop = element('div', 'backdrop', panel)
  shadowRoot().replaceChildren(backdrop)
  // The top layer is above any z-index, and above the app's own dialogs.
  backdrop.popover = 'manual'
  backdrop.showPopover?.()
  addEventListener('keydown', hideOnEscape, true)
}

function shadowRoot(): ShadowRoot {
  if (!customElements.get(tagName)) customElements.define(tagName, class extends HTMLElement {})
  host ??= document.createElement(tagName)
  if (!host.isConnected) (document.body ?? document.documentElement).append(host)
  if (host.shadowRoot) return host.shadowRoot
  const root = host.attachShadow({ mode: 'open' })
  const sheet = new CSSStyleSheet() // unlike a style element, allowed under any Content Security Policy
  sheet.replaceSync(css)
  root.adoptedStyleSheets = [sheet]
  return root
}

function entry({ file, line, column, message, notes = [], frame }: Diagnostic): HTMLElement {
  const status = element('span', 'status')
  const place = element('a', 'place', line > 0 ? `${file}:${line}:${column}` : file)
  place.href = '#'
  place.title = 'Open in your editor'
  place.addEventListener('click', (event) => {
    event.preventDefault()
    void post('open-in-editor', { token, file, line, column } satisfies OpenInEditor)
      .then((response) => response.text())
      .then((problem) => (status.textContent = problem))
  })
  return element(
    'li',
    '',
    element('h2', 'message', message),
    '\n',
    element('p', 'where', place, ' ', status),
    '\n',
    ...(frame ? [element('pre', 'frame', ...frame.map(frameLine))] : []),
    ...notes.map((note) => element('p', 'note', note, '\n')),
  )
}

function frameLine({ number, text, start, length }: FrameLine): HTMLElement {
  const gutter = element('span', 'number', `${number} `)
  if (length === 0) return element('span', 'line', gutter, text, '\n')
  const characters = Array.from(text)
  const part = (from: number, to?: number): string => characters.slice(from, to).join('')
  const marked = element('mark', '', part(start, start + length) || ' ')
  return element('span', 'line faulty', gutter, part(0, start), marked, part(start + length), '\n')
}
