// Connects the panel, the badge and the inspector to what happens in the tab.

import { listen } from './events.ts'
import { redrawInspector } from './inspector/inspector.ts'
import { modules } from './modules/registry.ts'
import { clearUncaughtErrors } from './overlay/runtime.ts'
import { showConnection, showReloadReason, showUpdated } from './overlay/status.ts'
import type { Update } from './protocol.ts'
import { watchCommits } from './react/trees.ts'
import { settings } from './settings.ts'
import { watchUncaughtErrors } from './uncaught.ts'

/** What has arrived since an update was last applied in full. */
let edit: { files: string[]; began: number } | undefined
let stale: string[] = []

export function noteUpdate(update: Update): void {
  // The answer to a refusal is part of the edit that was refused.
  if (!edit || !update.refusals) edit = { files: update.files ?? [], began: performance.now() - update.took }
  stale = update.stale ?? []
}

export function startFeedback(): void {
  if (settings.react) watchCommits(redrawInspector)
  // Solid's components are calls on the stack, with several of its own between each two.
  if (settings.solid) Object.assign(Error, { stackTraceLimit: 100 })
  watchUncaughtErrors()
  showReloadReason()
  listen('vite:ws:connect', () => showConnection(true))
  listen('vite:ws:disconnect', () => showConnection(false))
  listen('vite:beforeUpdate', () => stale.some((id) => modules.get(id)?.record.code) && clearUncaughtErrors())
  listen('vite:afterUpdate', () => {
    if (edit) showUpdated(edit.files, performance.now() - edit.began)
    redrawInspector()
  })
}
