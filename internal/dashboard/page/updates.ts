// Recent updates: each edit, and what it did to the tabs.

import type { Entry, Fault, Kind, Link, Step } from './data.ts'
import { byID, counted, duration, element, moduleLink, refill } from './elements.ts'

/** An entry is labelled by the first of these that any of its steps has. */
const labels: [Kind, string][] = [
  ['restarted', 'Restart'],
  ['reloaded', 'Reload'],
  ['held', 'Held'],
  ['updated', 'Update'],
  ['refused', 'Refused'],
  ['started', 'Start'],
]

const clock = new Intl.DateTimeFormat(undefined, { timeStyle: 'medium', hourCycle: 'h23' })
const rows = new Map<number, { revision: number; row: HTMLElement }>()

/** Leaves the rows that have not changed alone, so that focus and selection last. */
export function showUpdates(entries: Entry[], onlyReloads: boolean): void {
  const shown = onlyReloads ? entries.filter(hasReloaded) : entries
  const numbers = new Set(shown.map(({ number }) => number))
  for (const [number, { row }] of rows) {
    if (numbers.has(number)) continue
    row.remove()
    rows.delete(number)
  }
  const list = byID('entries')
  shown.forEach((entry, i) => {
    const known = rows.get(entry.number)
    const row = known?.row ?? list.insertBefore(element('li', ''), list.children[i] ?? null)
    if (known?.revision !== entry.revision) fill(row, entry)
    rows.set(entry.number, { revision: entry.revision, row })
  })
  const empty = byID('no-updates')
  empty.hidden = shown.some(({ steps }) => steps?.[0]?.kind !== 'started')
  empty.textContent = onlyReloads ? 'Nothing has reloaded.' : 'No edits yet. Open the app and save a file: its path to a boundary shows here.'
}

function hasReloaded({ steps = [] }: Entry): boolean {
  return steps.some(({ kind }) => kind === 'reloaded' || kind === 'restarted')
}

function fill(row: HTMLElement, entry: Entry): void {
  const steps = entry.steps ?? []
  const [kind, label] = labels.find(([wanted]) => steps.some((step) => step.kind === wanted)) ?? ['skipped', 'No effect']
  const tabs = Math.max(0, ...steps.map((step) => step.tabs))
  const at = new Date(entry.at)
  const facts = [tabs > 1 && `${tabs} tabs`, kind !== 'started' && duration(entry.took)].filter(Boolean).join(' · ')
  row.className = `entry ${kind}`
  refill(
    row,
    element(
      'div',
      'summary',
      Object.assign(element('time', '', clock.format(at)), { dateTime: at.toISOString(), title: at.toLocaleString() }),
      element('span', 'label', label),
      element('h2', '', ...subject(entry, kind)),
      element('span', 'facts', facts),
    ),
    steps.length === 0 && element('div', 'step', element('p', '', 'No connected tab was running it.')),
    ...steps.filter((step, i) => !isOnlyRefused(step, steps[i + 1])).map((step) => showStep(step, step.tabs > 0 && step.tabs < tabs, entry)),
  )
}

/** An update that reached just the boundary that then refused it adds nothing to the refusal. */
function isOnlyRefused(step: Step, next: Step | undefined): boolean {
  return isLocal(step) && next?.kind === 'refused' && next.paths?.[0]?.[0]?.id === step.paths?.[0]?.[0]?.id
}

/** Whether a module took its own update, and no other ran. */
function isLocal({ kind, reran, pathCount, paths }: Step): boolean {
  return kind === 'updated' && reran === 1 && pathCount === 1 && paths?.[0]?.length === 1
}

function subject({ files, fileCount, steps }: Entry, kind: Kind): (Node | string)[] {
  const first = steps?.[0]
  const named = files?.slice(0, 3) ?? first?.paths?.[0]?.slice(0, 1) ?? []
  if (named.length === 0) return [{ started: 'The server started', restarted: sentence(first?.reason ?? '', false), held: 'The config' }[kind as string] ?? 'The page']
  const more = fileCount > named.length ? [` and ${counted(fileCount - named.length, 'other')}`] : []
  return [...named.flatMap((file, i) => [i > 0 ? ', ' : '', moduleLink(file)]), ...more]
}

/** A clause that starts with a file's name keeps its case. */
function sentence(clause: string, hasStop = true): string {
  return clause.replace(/^[a-z](?=[a-z]* )/, (letter) => letter.toUpperCase()) + (hasStop ? '.' : '')
}

function words(step: Step): string {
  switch (step.kind) {
    case 'updated':
      if (step.reran + step.pathCount === 0) return 'No other importer had to run again.'
      return `${counted(step.reran, 'module')} ran again, and ${counted(step.pathCount, 'boundary', 'boundaries')} took the update.`
    case 'refused':
      return `${step.pathCount > 1 ? `${step.pathCount} boundaries` : 'A boundary'} refused the update, so it went on to the importers.`
    case 'reloaded':
      return `The page reloaded because ${step.reason}.`
    case 'held':
      return step.reason ? `It has an error, so ${step.reason}.` : 'Held back by an error. The tab keeps its last working code until the fix.'
    case 'skipped':
      return `Nothing was sent: ${step.reason}.`
    case 'restarted':
      return 'The server restarted with a fresh config, which reloads every open tab.'
    case 'started':
      return 'Any tab left open from an earlier server reloads.'
  }
}

function showStep(step: Step, isPartial: boolean, entry: Entry): HTMLElement {
  // A path that only repeats the heading says nothing.
  const heading = (entry.files ?? entry.steps?.[0]?.paths?.[0])?.[0]?.id
  const paths = (step.paths ?? []).filter((path) => path.length > 1 || path[0]?.note || path[0]?.id !== heading)
  const more = step.pathCount - (step.paths?.length ?? 0)
  return element(
    'div',
    `step ${step.kind}`,
    (isPartial || !isLocal(step)) && element('p', '', words(step), isPartial && element('span', 'faint', ` In ${counted(step.tabs, 'tab')}.`)),
    ...showPaths(paths),
    more > 0 && element('p', 'faint', `And ${counted(more, 'more boundary', 'more boundaries')}.`),
    step.kind === 'refused' && step.reason && hasReloaded(entry) && element('p', 'faint', sentence(step.reason)),
    ...(step.errors ?? []).map(showFault),
  )
}

/** Paths that start alike are drawn as one, which forks where they part. */
function showPaths(paths: Link[][]): HTMLElement[] {
  const byStart = new Map<string, Link[][]>()
  for (const path of paths) {
    const key = JSON.stringify(path[0])
    byStart.set(key, [...(byStart.get(key) ?? []), path])
  }
  return [...byStart.values()].map((group) => {
    const [first = []] = group
    const parting = first.findIndex((link, i) => group.some((path) => JSON.stringify(path[i]) !== JSON.stringify(link)))
    const trunk = parting < 0 ? first : first.slice(0, parting)
    const branches = group.map((path) => path.slice(trunk.length)).filter((rest) => rest.length > 0)
    const hops = trunk.map((link) => element('li', '', element('div', 'hop', moduleLink(link), ' ', element('span', 'note', link.note))))
    if (branches.length > 0) hops.at(-1)?.append(element('div', 'branches', ...showPaths(branches)))
    else hops.at(-1)?.classList.add('end')
    return element('ol', 'path', ...hops)
  })
}

function showFault({ file, line, message }: Fault): HTMLElement {
  return element('p', 'fault', file && element('b', '', line ? `${file}:${line} ` : `${file} `), message)
}
