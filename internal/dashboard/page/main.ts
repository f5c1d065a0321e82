// The page's state is its URL's hash: a view, and that view's parameters.

import { ask, type Snapshot } from './data.ts'
import { showDetail } from './detail.ts'
import { address, byID } from './elements.ts'
import { showMatches, steerMatches } from './search.ts'
import { showSlowest } from './slowest.ts'
import { showUpdates } from './updates.ts'

const views = { updates: 'Updates', slowest: 'Slowest', modules: 'Modules' }
const field = byID<HTMLInputElement>('query')
const onlyReloads = byID<HTMLInputElement>('only-reloads')
let snapshot: Snapshot | undefined
let drawing = new AbortController()

function place(): { view: keyof typeof views; get: (name: string) => string } {
  const [name = '', ...rest] = location.hash.slice(1).split('?')
  const parameters = new URLSearchParams(rest.join('?'))
  return { view: Object.hasOwn(views, name) ? (name as keyof typeof views) : 'updates', get: (key) => parameters.get(key) ?? '' }
}

async function draw(): Promise<void> {
  drawing.abort()
  const { signal } = (drawing = new AbortController())
  const { view, get } = place()
  document.title = `${get('id').split('/').at(-1) || views[view]} · devserver`
  for (const name of Object.keys(views)) byID(name).hidden = name !== view
  for (const link of document.querySelectorAll<HTMLAnchorElement>('nav a')) link.ariaCurrent = link.hash === `#${view}` ? 'page' : null
  onlyReloads.checked = get('only') === 'reloads'
  if (field.value !== get('q')) field.value = get('q')
  const problem = byID('problem')
  try {
    if (view === 'modules') await Promise.all([showMatches(get('q'), get('id'), signal), showDetail(get('id'), signal)])
    else if (view === 'slowest') await showSlowest(signal)
    else if (snapshot) showUpdates(snapshot.entries, onlyReloads.checked)
    problem.hidden = true
  } catch (error) {
    if (!signal.aborted) Object.assign(problem, { hidden: false, textContent: `This view could not be loaded. ${String(error)}` })
  }
}

/** Changes the URL without adding to the browser's history. */
function amend(hash: string): void {
  history.replaceState(null, '', hash)
  void draw()
}

function showConnection(isLive: boolean): void {
  const text = isLive ? 'Live' : 'Waiting for the server'
  if (byID('connection').textContent !== text) Object.assign(byID('connection'), { className: isLive ? 'live' : 'lost', textContent: text })
}

/** The server holds each request until there is news. */
async function follow(signal: AbortSignal): Promise<void> {
  let after = 0
  /* oxlint-disable no-await-in-loop -- each request follows from the last */
  while (!signal.aborted) {
    try {
      const known = snapshot?.revision
      snapshot = await ask('updates', { after: String(after) }, signal)
      after = snapshot.revision
      if (after !== known) void draw()
    } catch {
      if (signal.aborted) return
      after = 0
    }
    showConnection(after !== 0)
    await new Promise((resolve) => setTimeout(resolve, after ? 150 : 1000)) // a burst of edits is drawn once
  }
  /* oxlint-enable no-await-in-loop */
}

let following = new AbortController()

/** A hidden page lets go of its request, since a browser has only six connections to share with the app. */
function followWhileVisible(): void {
  following.abort()
  if (!document.hidden) void follow((following = new AbortController()).signal)
}

addEventListener('hashchange', () => void draw())
addEventListener('keydown', (event) => {
  const isTyping = event.target instanceof HTMLInputElement && event.target.type === 'search'
  if (event.key !== '/' || isTyping || event.ctrlKey || event.metaKey) return
  event.preventDefault()
  if (place().view !== 'modules') history.pushState(null, '', '#modules')
  void draw()
  field.focus()
  field.select()
})
addEventListener('focus', () => void draw()) // a tab may have loaded more modules meanwhile
document.addEventListener('visibilitychange', followWhileVisible)
byID('finder').addEventListener('keydown', steerMatches)
field.addEventListener('input', () => amend(address('modules', { q: field.value, id: place().get('id') })))
onlyReloads.addEventListener('change', () => amend(address('updates', { only: onlyReloads.checked ? 'reloads' : '' })))
void draw()
followWhileVisible()
