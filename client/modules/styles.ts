// The style elements of imported CSS, and the page's own stylesheet links.

import { urlOf } from '../settings.ts'
import type { Module } from './registry.ts'

const elements = new Map<Module, HTMLStyleElement>()
/** New styles follow this one, so they stay ahead of those that a CSS-in-JS library adds. */
let last: HTMLStyleElement | undefined

export function applyStyle(module: Module, css: string | null): void {
  if (typeof document === 'undefined') return
  if (css === null) return swapLinks(module)
  const known = elements.get(module)
  if (known) {
    known.textContent = css
    removeEarlyLinks(module)
    return
  }
  const element = document.createElement('style')
  element.setAttribute('data-vite-dev-id', module.id)
  element.nonce = cspNonce()
  element.textContent = css
  elements.set(module, element)
  if (last?.isConnected) last.after(element)
  else document.head.append(element)
  last = element
}

let nonce: string | undefined

function cspNonce(): string {
  return (nonce ??= document.querySelector<HTMLMetaElement>('meta[property="csp-nonce"]')?.nonce ?? '')
}

export function removeStyle(module: Module): void {
  const element = elements.get(module)
  elements.delete(module)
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
  const wanted = order.flatMap((module) => elements.get(module) ?? [])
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
