// Functions that an edit may not reach, since nobody knows who holds them; see
// internal/compiler/outdated.go. They say when they start, and a replaced one reloads the page.

import { valuesOf } from '../modules/bindings.ts'
import type { Instance } from '../modules/registry.ts'
import { reload } from '../reload.ts'
import { functionOf, renderers } from './guards.ts'
import { remountHolders, takeEdited } from './held.ts'
import { forgetFibers, noteFiber } from './mounted.ts'
import { afterPaint } from './postponed.ts'
import { writes } from './writes.ts'

/** For each component that other code has called as a function, what React was rendering then, if anything. */
const callers = new WeakMap<object, Set<unknown>>()
/** The hashes of a run's closures. */
export const closures = new WeakMap<Instance, string>()
/** The runs that others have taken over from, each with what it exported. */
const replaced = new WeakMap<Instance, unknown[]>()
/** Those whose effects have been cleaned up, too. */
const ended = new WeakSet<Instance>()

export function callersOf(component: unknown): unknown[] {
  return [...(callers.get(component as object) ?? [])]
}

/** Called while their bindings are still their own. */
export function noteReplaced(instances: Instance[]): void {
  for (const instance of instances) replaced.set(instance, valuesOf(instance))
}

/** Called once their successors are in the DOM. Before 18, React runs effects only after the paint. */
export async function noteRendered(instances: Instance[]): Promise<void> {
  const edited = takeEdited()
  await afterPaint()
  remountHolders(edited, instances)
  for (const instance of instances) {
    ended.add(instance)
    forgetFibers(instance)
  }
}

/** React calls components to make a component stack, and its browser extension to read their hooks. */
function isProbe(): boolean {
  return /DetermineComponentFrameRoot|describeNativeComponentFrame|-extension:\/\//.test(new Error().stack ?? '')
}

function defines(instance: Instance | undefined, component: unknown): boolean {
  for (const entry of instance?.components ?? []) if (entry[0] === component) return true
  return false
}

/** Past this many, a component counts as called from anywhere. Each edit to a caller adds one. */
const maxCallers = 32

/** Each render of each component comes here, and leaves in the loop. */
export function noteRun(instance: Instance, name: string): void {
  const { module } = instance
  let caller
  for (const react of renderers.values()) {
    const fiber = react.getCurrentFiber?.()
    if (!fiber) continue
    const rendering = functionOf(fiber.type)
    if (defines(instance, rendering)) return noteFiber(instance, fiber)
    if (defines(module.instance, rendering)) return
    caller ??= rendering
  }
  const component = instance.components?.find((entry) => entry[1] === name)?.[0] as object | undefined
  if (!component) return // in an import cycle, it has run before its module
  if (!replaced.has(instance)) {
    const known = callers.get(component) ?? new Set()
    if (known.size >= maxCallers) caller = undefined
    if (!known.has(caller) && !isProbe()) callers.set(component, known.add(caller))
  } else if (module.instance && !isProbe() && (writes.has(instance) || replaced.get(instance)?.includes(component))) {
    void reload(`an old version of ${name} is still called as a function`, module.id)
  }
}

export function noteResumed(instance: Instance, hash: string): void {
  if (!ended.has(instance)) return
  const { id, instance: newest, persisted } = instance.module
  // With the hot API, a module decides for itself what outlives it.
  if (!newest || newest.body || newest.failure || instance.hot || persisted) return
  if (!closures.get(newest)?.includes(hash) && !isProbe()) void reload('a timer or a listener still holds a function that has changed', id)
}
