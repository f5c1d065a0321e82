// <devserver-overlay>: the server's diagnostics, and the errors of the running app.
// Everything from the project goes in as text, never as markup.

import type { Diagnostic, FrameLine, OpenInEditor } from '../protocol.ts'
import { post } from '../settings.ts'
import { pageToken } from '../transport.ts'
import { element, Layer } from './elements.ts'
import css from './overlay.css'

const layer = new Layer('devserver-overlay', css)
const dismissed = new WeakSet<Diagnostic>()

let diagnostics: Diagnostic[] = []
let runtimeErrors: Diagnostic[] = []
let pluginError: Diagnostic | undefined
let coversPage = false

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

function hide(): void {
  layer.hide()
  removeEventListener('keydown', hideOnEscape, true)
}

function dismiss(): void {
  for (const error of runtimeErrors) dismissed.add(error)
  hide()
}

function hideOnEscape(event: KeyboardEvent): void {
  if (event.key !== 'Escape') return
  if (coversPage) event.stopPropagation() // it was not meant for the app's own dialog underneath
  dismiss()
}

function render(): void {
  const faults = [...diagnostics, pluginError].filter((item) => item !== undefined)
  const list = [...faults, ...runtimeErrors.filter((error) => !dismissed.has(error))]
  if (list.length === 0) return hide()
  // An app that threw may well go on working, so its errors leave the page in reach.
  coversPage = faults.length > 0

  const close = element('button', 'close', 'Hide', element('kbd', '', 'Esc'))
  close.addEventListener('click', dismiss)
  const title = `${list.length} ${coversPage ? '' : 'runtime '}error${list.length === 1 ? '' : 's'}`
  const header = element('header', '', element('h1', '', title), element('p', '', 'This clears itself when you save a fix.'), close)
  const panel = element('div', 'panel', header, element('ol', '', ...list.map(entry)))
  panel.role = 'alertdialog'
  panel.ariaLabel = title

  layer.show(element('div', coversPage ? 'backdrop' : 'backdrop corner', panel))
  addEventListener('keydown', hideOnEscape, true)
}

function entry({ file, line, column, message, notes = [], frame }: Diagnostic): HTMLElement {
  const status = element('span', 'status')
  const place = element('a', 'place', line > 0 ? `${file}:${line}:${column}` : file)
  place.href = '#'
  place.title = 'Open in your editor'
  place.addEventListener('click', (event) => {
    event.preventDefault()
    void post('open-in-editor', { token: pageToken(), file, line, column } satisfies OpenInEditor)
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
    ...notes.map((note) => element('p', note.includes('\n    at ') ? 'note stack' : 'note', note, '\n')),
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
