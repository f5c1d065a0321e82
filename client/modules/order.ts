// Which modules the app still reaches, and the order in which a fresh load
// would run them. Updates run, and styles cascade, in that order.

import { type Instance, lookup, type Module, modules, needs, roots } from './registry.ts'

let isKnown = false

export function forgetOrder(): void {
  isKnown = false
}

/** When a root was asked for, and by which module. Roots are ordered by that, not by how long each took to arrive. */
export interface Turn {
  number: number
  by?: Module
}

let turnCount = 0
const turns = new WeakMap<Module, Turn>()
/** The turn of each import() that a run of a module has made, by its target's ID. */
const asked = new WeakMap<Instance, Map<string, Turn>>()

/** After an edit to the importer, a root keeps its turn unless that would put it ahead of an earlier call. */
export function takeTurn(importer: Instance, id: string): Turn {
  const calls = asked.get(importer) ?? new Map<string, Turn>()
  const target = modules.get(id)
  let turn = calls.get(id)
  if (target && roots.has(target)) {
    const held = turns.get(target) as Turn
    const isOvertaken = !turn && held.by === importer.module && [...calls.values()].some(({ number }) => number > held.number)
    turn = isOvertaken ? undefined : held
  }
  turn ??= { number: ++turnCount, by: importer.module }
  asked.set(importer, calls.set(id, turn))
  return turn
}

/** Gives a root its turn, and reports whether that puts it anywhere but behind all that has run. */
export function placeRoot(module: Module, turn?: Turn): boolean {
  const isNew = !roots.has(module)
  if (!isNew && (!turn || turn === turns.get(module) || turn.by !== turns.get(module)?.by)) return false
  turns.set(module, turn ?? { number: ++turnCount })
  forgetOrder()
  return !isNew || [...roots.keys()].some((root) => byTurn(root, module) > 0)
}

function byTurn(a: Module, b: Module): number {
  return (turns.get(a)?.number ?? 0) - (turns.get(b)?.number ?? 0)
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
  const starts = [...roots].toSorted(([a], [b]) => byTurn(a, b))
  for (let count = -1; count !== order.length; ) {
    count = order.length
    for (const [module, role] of starts) if (role !== 'lazy' || named.has(module.id)) visit(module)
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
