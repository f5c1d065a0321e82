// The parts that the views share. Strings only ever become text nodes.

import type { Link } from './data.ts'

export type Child = Node | string | false | undefined

export function element<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, className: string, ...children: Child[]): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag)
  if (className) made.className = className
  made.append(...children.filter((child): child is Node | string => Boolean(child)))
  return made
}

export function byID<Found extends HTMLElement = HTMLElement>(id: string): Found {
  return document.getElementById(id) as Found
}

/** Replaces what an element holds. A link that had the focus passes it to its successor. */
export function refill(parent: Element, ...children: Child[]): void {
  const fresh = element('div', '', ...children)
  if (parent.innerHTML === fresh.innerHTML) return // or a click that is under way is lost
  const focused = parent.contains(document.activeElement) && document.activeElement?.getAttribute('href')
  parent.replaceChildren(...fresh.childNodes)
  if (focused) [...parent.querySelectorAll('a')].find((link) => link.getAttribute('href') === focused)?.focus({ preventScroll: true })
}

/** The hash of a view, without the parameters that are empty. */
export function address(view: string, parameters: Record<string, string>): string {
  const query = new URLSearchParams(Object.entries(parameters).filter(([, value]) => value)).toString()
  return `#${view}${query && '?'}${query.replaceAll('%2F', '/')}`
}

/** A module's name with its folder dimmed, linked to its importers and imports. */
export function moduleLink({ id, name }: Link, q = ''): HTMLElement {
  const cut = name.lastIndexOf('/', name.includes('?') ? name.indexOf('?') : undefined) + 1
  const parts = [element('span', 'folder', name.slice(0, cut)), name.slice(cut)]
  return id ? Object.assign(element('a', 'module', ...parts), { href: address('modules', { q, id }) }) : element('span', 'module', ...parts)
}

export function duration(milliseconds: number): string {
  if (milliseconds >= 1000) return `${(milliseconds / 1000).toFixed(2)} s`
  return milliseconds < 0.1 ? '< 0.1 ms' : `${milliseconds.toFixed(milliseconds < 10 ? 1 : 0)} ms`
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? noun : plural}`
}
