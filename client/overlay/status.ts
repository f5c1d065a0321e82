// <devserver-status>: a brief word on an update, a reload or a lost connection.

import { settings } from '../settings.ts'
import { element, Layer } from './elements.ts'
import css from './status.css'

const layer = new Layer('devserver-status', css)
const reloadKey = 'devserver:reload'
let timer: ReturnType<typeof setTimeout> | undefined

/** Shows the badge in a task of its own, so that no update waits for it. */
function show(kind: 'updated' | 'reloaded' | 'lost', subject: string, detail: string, duration?: number): void {
  if (!settings.status) return
  clearTimeout(timer)
  timer = setTimeout(() => {
    const badge = element('div', `badge ${kind}`, element('b', '', subject), ' ', element('span', '', detail))
    badge.ariaHidden = 'true' // it is no part of the app, whose tests may look things up by role
    layer.show(badge)
    if (duration) timer = setTimeout(() => layer.hide(), duration)
  })
}

export function showUpdated(files: string[], milliseconds: number): void {
  const more = files.length > 1 ? ` and ${files.length - 1} more` : ''
  show('updated', `${files[0] ?? 'The page'}${more}`, `updated in ${Math.max(Math.round(milliseconds), 1)} ms`, 2000)
}

let isLost = false

export function showConnection(isOpen: boolean): void {
  if (!isOpen) show('lost', 'Connection lost', 'waiting for the server')
  else if (isLost) show('updated', 'Connected', 'to the server again', 2000)
  isLost = !isOpen
}

/** Leaves the reason for a reload to the page that comes next. */
export function noteReload(reason: string, file: string): void {
  const name = file.replace(/^\/|\?.*/g, '')
  try {
    if (settings.status) sessionStorage.setItem(reloadKey, name ? `${name}: ${reason}` : reason)
  } catch {
    // Storage is full or forbidden. The terminal has the reason too.
  }
}

/** It runs before the app, which so never sees the note. */
export function showReloadReason(): void {
  try {
    const reason = sessionStorage.getItem(reloadKey)
    if (reason === null) return
    sessionStorage.removeItem(reloadKey)
    show('reloaded', 'Reloaded', reason, 4000)
  } catch {
    // As above.
  }
}
