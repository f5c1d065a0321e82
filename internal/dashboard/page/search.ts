// The search for a module. The server searches, so the page never holds the graph.

import { ask } from './data.ts'
import { address, byID, counted, element, moduleLink, refill } from './elements.ts'

export async function showMatches(q: string, id: string, signal: AbortSignal): Promise<void> {
  const { modules = [], count, total } = await ask('search', { q }, signal)
  const found = q.trim() ? `${count.toLocaleString('en')} of ${counted(total, 'module')}` : counted(total, 'module')
  byID('match-count').textContent = count > modules.length ? `${found}; the first ${modules.length} are listed` : found
  const rows = modules.map((link) => {
    const anchor = moduleLink(link, q)
    if (link.id === id) anchor.ariaCurrent = 'true'
    return element('li', '', anchor)
  })
  refill(byID('matches'), ...rows)
}

/** Enter opens the best match, and the arrow keys walk from the field through the matches. */
export function steerMatches(event: KeyboardEvent): void {
  const field = byID<HTMLInputElement>('query')
  const stops = [field, ...byID('matches').querySelectorAll('a')]
  const at = stops.findIndex((stop) => stop === event.target)
  if (event.key === 'Enter' && at === 0) return void openBestMatch(field.value)
  const next = { ArrowDown: stops[at + 1], ArrowUp: stops[at - 1], Escape: at > 0 ? field : undefined }[event.key]
  if (!next) return
  event.preventDefault()
  next.focus()
}

/** It asks again, since the list may lag behind fast typing. */
async function openBestMatch(q: string): Promise<void> {
  const best = (await ask('search', { q }, AbortSignal.timeout(10_000))).modules?.[0]
  if (!best) return
  byID('query').blur()
  location.hash = address('modules', { q, id: best.id })
}
