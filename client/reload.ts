import { emit } from './events.ts'
import { noteReload } from './overlay/status.ts'
import { send } from './transport.ts'

let isReloading = false

/** Reloads the page, once however many reasons there are. The server is told of one that it did not order. */
export async function reload(reason: string, file: string, isOrdered = false): Promise<void> {
  if (isReloading) return
  isReloading = true
  if (!isOrdered) send({ type: 'reloading', reason, file })
  console.debug(`[devserver] reloading for ${file}: ${reason}`)
  // A listener that never ends must not leave the page stale.
  const patience = new Promise((resolve) => setTimeout(resolve, 1000))
  await Promise.race([emit('vite:beforeFullReload', { type: 'full-reload', path: '*', triggeredBy: file }), patience])
  noteReload(reason, file)
  location.reload()
  // If the page is still here, the user chose to stay, and the next change asks again.
  setTimeout(() => (isReloading = false), 1000)
}
