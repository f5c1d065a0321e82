// One module's importers and imports.

import { ask, type Detail, type Link } from './data.ts'
import { byID, duration, element, moduleLink, refill } from './elements.ts'

/** A list starts short, so that the one below it stays in sight. */
const [firstBatch, batch] = [12, 100]

let shown: { id: string; text: string } | undefined

export async function showDetail(id: string, signal: AbortSignal): Promise<void> {
  const detail = id ? await ask('module', { id }, signal) : null
  const text = JSON.stringify(detail)
  if (shown?.id === id && shown.text === text) return // which keeps a filter, and how far a list is unfolded
  const isNew = shown?.id !== id
  shown = { id, text }
  const pane = byID('detail')
  byID('modules').classList.toggle('chosen', id !== '')
  if (detail) refill(pane, ...describe(id, detail))
  else refill(pane, element('p', 'empty', id ? `${id} is not in the module graph. Nothing that a tab has loaded imports it.` : 'Choose a module to see its importers and imports.'))
  if (isNew && document.activeElement !== byID('query')) pane.querySelector('h1')?.focus()
}

function describe(id: string, { name, role, took, route = [], importers = [], imports = [] }: Detail): HTMLElement[] {
  const hops = route.slice(0, -1).flatMap((link) => [moduleLink(link), ' → '])
  return [
    Object.assign(element('h1', '', moduleLink({ id: '', name })), { tabIndex: -1 }),
    element('p', '', role, took > 0 && element('span', 'faint', ` Built in ${duration(took)}.`)),
    element('p', 'route faint', ...(hops.length > 0 ? ['Reached by ', ...hops, moduleLink({ id, name })] : [])),
    edges('importers', 'Importers', importers, 'No module imports it.'),
    edges('imports', 'Imports', imports, 'It imports nothing.'),
  ]
}

/** A list of any length: it is filtered as a whole, and drawn a batch at a time. */
function edges(id: string, title: string, links: Link[], otherwise: string): HTMLElement {
  const heading = element('h2', '', `${title} `, element('span', 'faint', links.length.toLocaleString('en')))
  const filter = Object.assign(element('input', ''), { type: 'search', placeholder: 'Filter', ariaLabel: `Filter ${id}`, hidden: links.length <= firstBatch })
  const list = Object.assign(element('ul', 'rows'), { id })
  const more = element('button', '')
  let kept = links
  function extend(count: number): void {
    const rows = kept.slice(list.children.length, list.children.length + count)
    list.append(...rows.map((link) => element('li', '', moduleLink(link), ' ', element('span', 'note', link.note))))
    const left = kept.length - list.children.length
    more.hidden = left === 0
    more.textContent = `Show ${Math.min(left, batch)} more of ${left.toLocaleString('en')}`
  }
  more.addEventListener('click', () => {
    const next = list.children.length
    extend(batch)
    list.children[next]?.querySelector('a')?.focus()
  })
  filter.addEventListener('input', () => {
    const wanted = filter.value.trim().toLowerCase()
    kept = links.filter(({ name, note }) => `${name} ${note ?? ''}`.toLowerCase().includes(wanted))
    list.replaceChildren()
    extend(firstBatch)
  })
  extend(firstBatch)
  return element('section', 'edges', element('div', 'heading', heading, filter), links.length > 0 ? list : element('p', 'faint', otherwise), more)
}
