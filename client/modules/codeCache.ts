// Chromium stores a script's compiled code the second time that it runs. It does
// so on the main thread, before the app has rendered, which for a large app is a
// third of its first reload. So chunks that are new to the browser get their
// second run ahead of that, while the page is idle. A page runs a module only
// once, hence the frame; there a chunk defines a function that nothing calls,
// and the client finds no page to attach to.

import { route } from '../settings.ts'

/** For less code than this, the time saved is not worth a frame. */
const worthStoring = 1.5 * 2 ** 20

const idle = (): Promise<unknown> => new Promise((resolve) => requestIdleCallback(resolve))

export async function storeCompiledCode(): Promise<void> {
  // Under Trusted Types, the attempt alone is logged as an error.
  if (!('chrome' in globalThis) || document.querySelector('meta[http-equiv][content*="require-trusted-types-for" i]')) return
  await idle()
  const entries = performance.getEntriesByType('resource') as PerformanceResourceTiming[]
  const fetched = entries.filter(({ name, transferSize }) => transferSize > 0 && (name.startsWith(route('chunks/')) || name === import.meta.url))
  if (fetched.reduce((bytes, { decodedBodySize }) => bytes + decodedBodySize, 0) < worthStoring) return

  const host = document.createElement('devserver-cache')
  const frame = host.attachShadow({ mode: 'closed' }).appendChild(Object.assign(document.createElement('iframe'), { name: 'devserver-cache' }))
  host.hidden = true
  document.documentElement.append(host)
  const nonce = document.querySelector<HTMLScriptElement>('meta[name="devserver"] + script')?.nonce ?? ''
  try {
    for (const { name } of fetched) {
      const inner = frame.contentDocument
      if (!inner) return
      const script = inner.head.appendChild(Object.assign(inner.createElement('script'), { type: 'module', src: name, nonce }))
      // oxlint-disable-next-line no-await-in-loop -- one at a time, so that input and updates wait for no more than that
      await new Promise((resolve) => ['load', 'error'].forEach((outcome) => script.addEventListener(outcome, resolve))).then(idle)
    }
  } catch {
    // The page's policy forbids it, which costs only time.
  } finally {
    host.remove()
  }
}
