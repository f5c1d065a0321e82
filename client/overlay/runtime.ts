// Errors of the running app, from when they are thrown until they no longer apply.

import type { Diagnostic, Thrown } from '../protocol.ts'
import { hmr, post } from '../settings.ts'
import { pageToken } from '../transport.ts'
import { showRuntimeErrors } from './overlay.ts'
import { type Call, callsOf, messageOf, parseStack } from './stack.ts'

interface Details {
  /** As React writes it. */
  componentStack?: string | null | undefined
  /** An error with a key stays until that is cleared, or has another error. One without goes at the next edit. */
  key?: unknown
  /** The file to name if the stack leads to none. */
  file?: string
  note?: string
  /** Where it was thrown, for a value that has no stack. */
  calls?: Call[]
}

interface Entry {
  /** The same for an error that is thrown again and again, or reported in two ways. */
  identity: string
  keys: Set<unknown>
  thrown: Omit<Thrown, 'token'>
  /** Unset until the server has answered. */
  diagnostic?: Diagnostic
}

/** A loop that throws must not flood the page, the server or the terminal. */
const mostEntries = 10
const untilNextEdit = Symbol('until the next edit')
const updateKey = Symbol('update')

let entries: Entry[] = []

export function reportRuntimeError(error: unknown, details: Details = {}): void {
  const { key = untilNextEdit, componentStack, file = '', note = '', calls = callsOf(error) } = details
  const message = messageOf(error).slice(0, 4000)
  const identity = JSON.stringify([message, calls[0]])
  let entry = entries.find((known) => known.identity === identity)
  if (key !== untilNextEdit && !entry?.keys.has(key)) clearRuntimeError(key)
  if (!entry) {
    if (key === untilNextEdit && entries.length >= mostEntries) return
    const added = (entry = { identity, keys: new Set(), thrown: { message, file: '', note: '', stack: calls, components: [] } })
    entries.push(added)
    setTimeout(() => void locate(added)) // by then, all who report it have added what they know
  }
  entry.keys.add(key)
  if (entry.keys.size > 1) entry.keys.delete(untilNextEdit) // whoever has a key knows better when it is over
  entry.thrown.file ||= file
  entry.thrown.note ||= note
  if (componentStack) entry.thrown.components = parseStack(componentStack)
}

export function clearRuntimeError(key: unknown): void {
  const over = entries.filter(({ keys }) => keys.delete(key) && keys.size === 0)
  if (over.length === 0) return
  entries = entries.filter((entry) => !over.includes(entry))
  show()
}

/** New code is about to run. An error that still applies will be thrown again. */
export function clearUncaughtErrors(): void {
  clearRuntimeError(untilNextEdit)
}

/** Shows what stopped an update, or else that nothing did. */
export function showUpdateError(failure: { path: string; error: unknown } | undefined): void {
  if (!failure) return clearRuntimeError(updateKey)
  const note = 'The module threw as it ran, so the page still shows the code from before this edit.'
  reportRuntimeError(failure.error, { key: updateKey, file: failure.path.slice(1), note })
}

/** Has the server find the error's place and print it. Without the server, it shows as it is. */
async function locate(entry: Entry): Promise<void> {
  if (!entries.includes(entry)) return
  const { message, file, note } = entry.thrown
  try {
    const response = await post('thrown.json', { token: pageToken(), ...entry.thrown } satisfies Thrown)
    entry.diagnostic = (await response.json()) as Diagnostic
  } catch {
    entry.diagnostic = { file, line: 0, column: 0, message, notes: note ? [note] : [] }
  }
  if (entries.includes(entry)) show()
}

function show(): void {
  if (hmr.overlay) showRuntimeErrors(entries.flatMap(({ diagnostic }) => diagnostic ?? []))
}
