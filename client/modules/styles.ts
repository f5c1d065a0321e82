// The style elements of imported CSS, and the page's own stylesheet links.

import { urlOf } from '../settings.ts'
import type { Instance, Module } from './registry.ts'

const elements = new Map<Module, HTMLStyleElement>()
/** New styles follow this one, so they stay ahead of those that a CSS-in-JS library adds. */
let last: HTMLStyleElement | undefined

// Each style element slows the browser's every restyle, so a load that brings
// many sheets puts runs of them in one. When one of a run changes or moves, each
// gets an element of its own.

const sheetsPerElement = 64

/** Sheets that share an element, each with its text. */
type Run = Map<Module, string>

const planned = new Map<Module, Run>()
const shared = new Map<HTMLStyleElement, Run>()

/** Plans the runs of a load, given the instances that linking its root has made. */
export function planStyles(root: Instance, linked: Instance[]): void {
  const count = linked.reduce((sum, { record }) => (typeof record.css === 'string' ? sum + 1 : sum), 0)
  if (count <= sheetsPerElement) return
  const unseen = new Set(linked)
  const sheets: Instance[] = []
  function visit(instance: Instance | undefined): void {
    if (!instance || !unseen.delete(instance)) return
    if (typeof instance.record.css === 'string') sheets.push(instance)
    for (const dep of instance.deps) visit(dep.instance)
  }
  visit(root)
  if (sheets.length < count) return // when require() gets to the others is not known
  let run: Run = new Map()
  for (const { module, record } of sheets) {
    if (!record.canJoin || run.size === sheetsPerElement) run = new Map()
    if (record.canJoin) planned.set(module, run.set(module, record.css ?? ''))
  }
}

export function applyStyle(module: Module, css: string | null): void {
  if (typeof document === 'undefined') return
  if (css === null) return swapLinks(module)
  const run = planned.get(module)
  planned.delete(module)
  if (run?.get(module) === css) return elements.has(module) ? undefined : applyRun(module, run)
  const known = ownElement(module)
  run?.delete(module)
  if (!known) return void elements.set(module, append(create(module, css)))
  known.textContent = css
  removeEarlyLinks(module)
}

function applyRun(first: Module, run: Run): void {
  for (const module of run.keys()) if (elements.has(module)) run.delete(module)
  const element = append(create(first, [...run.values()].join('\n')))
  shared.set(element, run)
  for (const module of run.keys()) elements.set(module, element)
}

function create(module: Module, css: string): HTMLStyleElement {
  const element = document.createElement('style')
  element.setAttribute('data-vite-dev-id', module.id)
  element.nonce = cspNonce()
  element.textContent = css
  return element
}

function append(element: HTMLStyleElement): HTMLStyleElement {
  if (last?.isConnected) last.after(element)
  else document.head.append(element)
  return (last = element)
}

/** The module's element, after ending any run that it is in. */
function ownElement(module: Module): HTMLStyleElement | undefined {
  const element = elements.get(module)
  const run = element && shared.get(element)
  if (!run) return element
  const parts = Array.from(run, ([member, css]) => elements.set(member, create(member, css)).get(member) as HTMLStyleElement)
  element.replaceWith(...parts)
  shared.delete(element)
  if (last === element) last = parts.at(-1)
  return elements.get(module)
}

let nonce: string | undefined

function cspNonce(): string {
  return (nonce ??= document.querySelector<HTMLMetaElement>('meta[property="csp-nonce"]')?.nonce ?? '')
}

export function removeStyle(module: Module): void {
  const element = ownElement(module)
  elements.delete(module)
  planned.get(module)?.delete(module)
  planned.delete(module)
  if (element === last) last = element?.previousElementSibling instanceof HTMLStyleElement ? element.previousElementSibling : undefined
  element?.remove()
  if (element) removeEarlyLinks(module)
}

/** A plugin or a backend links an imported sheet to style the page before scripts run. After an edit, that copy is stale. */
function removeEarlyLinks(module: Module): void {
  const { pathname } = new URL(urlOf(module.path))
  for (const link of document.querySelectorAll<HTMLLinkElement>('link[data-vite-dev-id]:not([data-devserver-id])')) {
    if (link.href && new URL(link.href).pathname === pathname) link.remove()
  }
}

/** Puts the style elements in the order of their modules, moving as few as it can. */
export function arrangeStyles(order: Module[]): void {
  const styled = order.filter((module) => elements.has(module))
  for (const run of Array.from(shared.values())) {
    const members = [...run.keys()]
    const start = styled.indexOf(members[0] as Module)
    if (members.some((member, i) => styled[start + i] !== member)) ownElement(members[0] as Module)
  }
  const wanted = [...new Set(styled.flatMap((module) => elements.get(module) ?? []))]
  const ours = new Set<Element>(wanted)
  const present = [...document.querySelectorAll('style')].filter((element) => ours.has(element))
  let next = 0
  for (const element of wanted) {
    ours.delete(element)
    if (present[next] !== element) present[next]?.before(element)
    while (next < present.length && !ours.has(present[next] as Element)) next++
  }
  last = wanted.at(-1)
}

/** The old link stays until the new one has loaded, so the page is never unstyled. */
function swapLinks(module: Module): void {
  const links = [...document.querySelectorAll<HTMLLinkElement>('link[data-devserver-id]')].filter(
    (link) => link.dataset['devserverId'] === module.id,
  )
  const newest = links.at(-1)
  if (!newest) return
  const next = newest.cloneNode() as HTMLLinkElement
  const url = new URL(newest.href)
  url.searchParams.set('t', module.record.version)
  next.href = url.href
  // The list is emptied, or each link would keep all the earlier ones alive.
  for (const outcome of ['load', 'error']) next.addEventListener(outcome, () => links.splice(0).forEach((link) => link.remove()))
  newest.after(next)
}
