// Getting modules into the tab: a page's entries, and the targets of import().

import type { Chunk, Load, Loaded } from '../protocol.ts'
import { origin, post, route, settings, urlOf } from '../settings.ts'
import { exportsOf } from './bindings.ts'
import { evaluate } from './evaluate.ts'
import { link } from './link.ts'
import { closureOf, forgetOrder, placeRoot, survey, takeTurn, type Turn } from './order.ts'
import { type Bindings, define, EVALUATED, type Instance, instanceOf, lookup, type Module, modules, roots } from './registry.ts'
import { reportPinned } from './report.ts'
import { arrangeStyles, planStyles } from './styles.ts'

/** The modules of loads that threw. Parts of them never ran, so only a reload can update them. */
export const crashed = new Set<Module>()

const defined = new WeakSet<Chunk>()

/** Runs one of the page's module scripts. Without top-level await, it has run when this returns. */
export async function run(id: string, chunks: Chunk[]): Promise<void> {
  for (const chunk of chunks) {
    if (!defined.has(chunk)) define(chunk, false)
    defined.add(chunk)
  }
  await start(lookup(id), 'entry')
}

/** Counts the stylesheets that the page links as modules that are already running. */
export function adoptSheets(versions: Record<string, string>): void {
  for (const [id, version] of Object.entries(versions)) {
    define((_, style) => style(id, version, null), false)
    addRoot(lookup(id), 'entry')
    for (const instance of link([lookup(id)]).instances) instance.status = EVALUATED
  }
}

type Role = 'entry' | 'pinned' | 'lazy'

/**
 * Keeps a module in the tab, and reports whether it is out of turn.
 * A change to a pinned one that it does not accept reloads the page.
 */
export function addRoot(module: Module, role: Role, turn?: Turn): boolean {
  if (roots.has(module) && roots.get(module) !== 'lazy') return false
  const isOutOfTurn = placeRoot(module, turn)
  roots.set(module, role)
  if (role === 'pinned') reportPinned(module)
  forgetOrder()
  return isOutOfTurn
}

async function start(module: Module, role: Role, turn?: Turn): Promise<void> {
  const isOutOfTurn = addRoot(module, role, turn)
  try {
    const linked = module.instance ? undefined : link([module])
    if (linked) planStyles(instanceOf(module), linked.instances)
    if (linked?.ready) await linked.ready
    const done = evaluate(instanceOf(module))
    if (done) await done
    if (isOutOfTurn) arrangeStyles(survey())
  } catch (error) {
    for (const id of closureOf(module.id)) crashed.add(lookup(id))
    throw error
  }
}

export async function importFrom(importer: Instance, specifier: unknown, options?: ImportCallOptions): Promise<unknown> {
  const text = `${specifier as string}`
  const { imports = {} } = importer.record.links
  if (Object.hasOwn(imports, text)) {
    const id = imports[text]
    const turn = id ? takeTurn(importer, id) : undefined
    const module = id ? await load(id) : undefined
    if (!module) throw new TypeError(`Cannot resolve "${text}", imported by ${importer.module.path}`)
    await start(module, 'lazy', turn)
    return exportsOf(importer, instanceOf(module))
  }
  if (!/^(\.{0,2}\/|https?:)/.test(text)) return import(text, options)

  const url = new URL(text, urlOf(importer.module.path))
  const isOurs = url.origin === origin && url.pathname.startsWith(settings.base)
  const module = isOurs ? await load(`/${decodeURIComponent(url.pathname.slice(settings.base.length))}${url.search}`) : undefined
  return module ? importPinned(module.id) : import(url.href, options)
}

/** Imports a module that no other is known to name. */
export async function importPinned(id: string): Promise<Bindings> {
  const module = await load(id)
  if (!module) throw new TypeError(`Cannot find the module ${id}`)
  await start(module, 'pinned')
  return exportsOf(undefined, instanceOf(module))
}

let retryBlocked: () => void
let diagnosticsChange = new Promise<void>((resolve) => (retryBlocked = resolve))

export function retryBlockedImports(): void {
  retryBlocked()
  diagnosticsChange = new Promise((resolve) => (retryBlocked = resolve))
}

/**
 * Fetches the records that a module needs. While they have errors it waits
 * rather than fails, since apps and React keep a failed import for good.
 */
async function load(id: string, have = [...roots.keys()].map((root) => root.id)): Promise<Module | undefined> {
  if (modules.get(id)?.instance) return lookup(id)
  const changed = diagnosticsChange
  const response = await post('load.json', { id, have } satisfies Load)
  if (response.status === 404) return undefined
  if (!response.ok) throw new TypeError(`Cannot load ${id}: the server answered ${response.status}`)
  const loaded = (await response.json()) as Loaded
  if (loaded.blocked) return changed.then(() => load(id))

  const chunks = await Promise.all(loaded.chunks.map(importChunk))
  for (const chunk of chunks) define(chunk, false)
  // The server leaves out what it takes the tab to have, which is wrong while an update is held back.
  const isWhole = have.length === 0 || [...closureOf(loaded.id, (module) => !module.instance)].every((needed) => modules.has(needed))
  return isWhole ? lookup(loaded.id) : load(id, [])
}

export async function importChunk(name: string): Promise<Chunk> {
  return ((await import(route(`chunks/${name}.js`))) as { default: Chunk }).default
}
