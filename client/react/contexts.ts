// A module that runs again gets back the contexts that it made before, so that
// providers stay mounted and every consumer, edited or not, reads the same one.

import type { Module } from '../modules/registry.ts'
import { eachBelow, type Fiber, type Internals } from './fibers.ts'

/** Outside a render, the current values are the default. */
interface ReactContext {
  $$typeof?: symbol
  _currentValue: unknown
  _currentValue2: unknown
}

const made = new WeakMap<Module, Map<string, { context: ReactContext; fallback: unknown }>>()
const newDefaults = new Map<ReactContext, unknown>()

export function keepContext(module: Module, value: unknown, name: string): unknown {
  const context = value as ReactContext | undefined
  if (context?.$$typeof !== Symbol.for('react.context')) return value
  const fallback = context['_currentValue']
  const byName = made.get(module) ?? new Map<string, { context: ReactContext; fallback: unknown }>()
  made.set(module, byName)
  const kept = module.previous && byName.get(name)
  byName.set(name, { context: kept?.context ?? context, fallback })
  if (kept && !Object.is(kept.fallback, fallback)) newDefaults.set(kept.context, fallback)
  return kept?.context ?? context
}

/** Puts the edited defaults into effect, and returns their contexts. */
export function takeNewDefaults(): Set<unknown> {
  for (const [context, value] of newDefaults) Object.assign(context, { _currentValue: value, _currentValue2: value })
  const contexts = new Set(newDefaults.keys())
  newDefaults.clear()
  return contexts
}

/** Schedules a render of whatever reads one of the contexts. React itself only follows changes from a provider. */
export function renderConsumers(react: Internals, top: Fiber, contexts: Set<unknown>): void {
  const consumers: Fiber[] = []
  eachBelow(top, (fiber) => {
    let read = fiber.dependencies?.firstContext
    while (read && !contexts.has(read.context)) read = read.next
    if (read) consumers.push(fiber)
    return true
  })
  // React drops a render whose props and state are as before, also behind memo.
  for (const fiber of consumers) if (!fiber.stateNode) fiber.memoizedProps = { ...fiber.memoizedProps, 'devserver:stale': true }
  for (const fiber of consumers) {
    if (fiber.stateNode) fiber.stateNode.forceUpdate?.()
    else react.scheduleUpdate?.(fiber)
  }
}
