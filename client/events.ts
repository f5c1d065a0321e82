// The events of import.meta.hot.on.

export type Listener = (payload: never) => unknown

const listeners = new Map<string, Set<{ listener: Listener }>>()

/** Adds a listener, and returns the function that removes it. */
export function listen(event: string, listener: Listener): () => void {
  const entry = { listener }
  const entries = listeners.get(event) ?? new Set()
  listeners.set(event, entries.add(entry))
  return () => entries.delete(entry)
}

/** Calls every listener at once, and waits for them. */
export async function emit(event: string, payload: unknown): Promise<void> {
  await Promise.all([...(listeners.get(event) ?? [])].map(({ listener }) => attempt(() => listener(payload as never))))
}

/** Runs a callback of the app's. Its error is reported as uncaught, and stops nothing else. */
export async function attempt(callback: () => unknown): Promise<void> {
  try {
    await callback()
  } catch (error) {
    reportError(error)
  }
}
