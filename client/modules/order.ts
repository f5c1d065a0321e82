// Which modules the app still reaches, and the order in which a fresh load
// would run them. Updates run, and styles cascade, in that order.

import { lookup, type Module, modules, needs, roots } from './registry.ts'

let isKnown = false

export function forgetOrder(): void {
  isKnown = false
}

/** Walks the whole app, sets each module's place, and returns the live ones in order. */
export function survey(): Module[] {
  const order: Module[] = []
  const seen = new Set<Module>()
  const named = new Set<string>()
  function visit(module: Module): void {
    if (seen.has(module)) return
    seen.add(module)
    for (const id of needs(module.record)) visit(lookup(id))
    const { imports } = module.record.links
    if (imports) for (const id of Object.values(imports)) named.add(id)
    module.place = order.push(module)
  }
  for (let count = -1; count !== order.length; ) {
    count = order.length
    for (const [module, role] of roots) if (role !== 'lazy' || named.has(module.id)) visit(module)
  }
  isKnown = true
  return order
}

/** Sorts modules by their place. It walks the app only if its imports have changed since the last walk. */
export function inOrder(some: Module[]): Module[] {
  if (!isKnown && some.length > 1) survey()
  return some.toSorted((a, b) => a.place - b.place)
}

/** The IDs of a module and all that it needs, going on only through those that pass the test. */
export function closureOf(id: string, passes: (module: Module) => boolean = () => true): Set<string> {
  const ids = new Set([id])
  for (const next of ids) {
    const module = modules.get(next)
    if (module && passes(module)) for (const needed of needs(module.record)) ids.add(needed)
  }
  return ids
}
