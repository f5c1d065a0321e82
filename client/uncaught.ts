// Which uncaught errors are the app's own, and unhandled.

import { reportRuntimeError } from './overlay/runtime.ts'
import { type Call, callsOf, parseStack } from './overlay/stack.ts'
import { componentStackOf, noteRenderingComponent } from './react/trees.ts'

export function watchUncaughtErrors(): void {
  addEventListener('error', (event) => {
    // React before 19 passes every error through this event, even one that a
    // boundary then catches. It throws again those that nothing handles.
    if (new Error().stack?.includes('invokeGuardedCallback')) return noteRenderingComponent(event.error)
    if (event.error === null || event.error === undefined) return // a notice of the browser's, or another origin's secret
    const calls = callsOf(event.error)
    report(event, event.error, calls.length > 0 ? calls : parseStack(`at ${event.filename}:${event.lineno}:${event.colno}`))
  })
  addEventListener('unhandledrejection', (event) => report(event, event.reason, callsOf(event.reason)))
}

function report(event: Event, error: unknown, calls: Call[]): void {
  if (isForeign(calls)) return
  // The app's own listeners come later, and may say that they have dealt with it.
  setTimeout(() => event.defaultPrevented || reportRuntimeError(error, { calls, componentStack: componentStackOf(error) }))
}

/** An extension may wrap what the app calls, so one call of the app's anywhere in the stack makes it the app's. */
function isForeign(calls: Call[]): boolean {
  return calls.length > 0 && !calls.some(({ chunk, url }) => chunk || url.startsWith(`${location.origin}/`))
}
