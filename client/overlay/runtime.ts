// Errors of the running app, from when they are thrown until they no longer apply.

import type { Diagnostic } from '../protocol.ts'
import { hmr } from '../settings.ts'
import { showRuntimeErrors } from './overlay.ts'

interface Details {
  /** As React writes it. */
  componentStack?: string | null | undefined
  /** An error with a key stays until that is cleared, or has another error. */
  key?: unknown
  /** The file to name if the stack leads to none. */
  file?: string
  note?: string
}

const entries = new Map<unknown, Diagnostic>()

export function reportRuntimeError(error: unknown, { key = error, file = '', note }: Details = {}): void {
  entries.set(key, { file, line: 0, column: 0, message: String(error), notes: note ? [note] : [] })
  if (hmr.overlay) showRuntimeErrors([...entries.values()])
}

export function clearRuntimeError(key: unknown): void {
  if (entries.delete(key)) showRuntimeErrors([...entries.values()])
}

const updateKey = Symbol('update')

/** Shows what stopped an update, or else that nothing did. */
export function showUpdateError(failure: { path: string; error: unknown } | undefined): void {
  if (!failure) return clearRuntimeError(updateKey)
  const note = 'The module threw as it ran, so the page still shows the code from before this edit.'
  reportRuntimeError(failure.error, { key: updateKey, file: failure.path.slice(1), note })
}
