// Moving mounted instances to the next version of their class. React would
// remount a class that it is told has changed, so it is only asked to render.

import { eachBelow, type Fiber } from '../fibers.ts'
import { rootFibers } from '../renderers.ts'
import { type Lineage, lineageOf, rememberReads, stateChanges } from './compare.ts'
import { type Class, noteReplacement, ownValues, type Version, versions, withOldStatics } from './version.ts'

interface Component extends Record<string, unknown> {
  updater: { enqueueForceUpdate(instance: Component): void }
}

const unrendered = new Set<Component>()

/** Called when two classes are paired, while the old one's imports are still the old ones. */
export function prepareClass(old: object, next: object): void {
  rememberReads(old)
  noteReplacement(old, next)
  unmountWithOldStatics(old as Class)
  const [before, after] = [versions.get(old)?.statics, versions.get(next)?.statics]
  if (!before) return
  const current = ownValues(next)
  for (const [key, value] of ownValues(old)) {
    const isOverwritten = !before.has(key) || !Object.is(before.get(key), value)
    // An importer that ran again may have written to the new class already.
    if (isOverwritten && after && Object.is(after.get(key), current.get(key))) Reflect.set(next, key, value)
  }
}

/** Only the instances that are remounted still have this prototype by then. */
function unmountWithOldStatics({ prototype }: Partial<Class>): void {
  const unmount: unknown = prototype && Reflect.get(prototype, 'componentWillUnmount')
  if (!prototype || typeof unmount !== 'function') return
  function value(this: unknown): unknown {
    return withOldStatics(() => (unmount as () => unknown).call(this))
  }
  Reflect.defineProperty(prototype, 'componentWillUnmount', { value, writable: true, configurable: true })
}

function fibersOf({ prototype }: Class): Fiber[] {
  const found: Fiber[] = []
  for (const top of rootFibers()) {
    eachBelow(top, (fiber) => {
      if (Object.prototype.isPrototypeOf.call(prototype, fiber.stateNode as object)) found.push(fiber)
      return true
    })
  }
  return found
}

/** Returns false if the instances have to be remounted instead. */
export function patchClass(old: object, next: object): boolean {
  const lineage = lineageOf(old, next)
  const changes = lineage && stateChanges(lineage, next)
  if (!lineage || !changes) return false
  const [from, to] = [old as Class, next as Class]
  try {
    for (const fiber of fibersOf(from)) {
      const instance = fiber.stateNode as Component
      unrendered.add(instance)
      if (Object.getPrototypeOf(instance) !== from.prototype) continue // a subclass has a turn of its own
      Object.setPrototypeOf(instance, to.prototype)
      renewFields(instance, lineage)
      renewAutobound(instance, from, to)
      if (changes.length > 0) mergeState(fiber, Object.fromEntries(changes.map(([key, code]) => [key, code[3]?.call(instance, instance['props'])])))
    }
  } catch {
    return false // an initial value threw, and will again where React can report it
  }
  for (const [before, after] of lineage) {
    after.next = undefined
    before.next = after
  }
  return true
}

function renewFields(instance: Component, lineage: Lineage): void {
  const keys = new Set(lineage.flat().flatMap(({ description }) => Object.keys(description.fields)))
  for (const key of keys) {
    const has = (version: Version): boolean => key in version.description.fields
    const [before, after] = [lineage.find(([old]) => has(old)), lineage.find(([, next]) => has(next))]
    if (!after) Reflect.deleteProperty(instance, key)
    else if (before !== after) instance[key] = after[1].field(key, instance)
  }
}

/** create-react-class lists names and methods in turn, and binds them in its constructor. */
function autobound({ prototype }: Class): string[] {
  const pairs = (prototype as Record<string, unknown[] | undefined>)['__reactAutoBindPairs'] ?? []
  return pairs.filter((item) => typeof item === 'string')
}

function renewAutobound(instance: Component, old: Class, next: Class): void {
  const [before, after] = [autobound(old), autobound(next)]
  for (const key of before) if (!after.includes(key)) Reflect.deleteProperty(instance, key)
  for (const key of after) if (!before.includes(key)) instance[key] = (instance[key] as () => unknown).bind(instance)
}

/** Not setState, which may render before the other instances are patched, or only after the new code has. */
function mergeState(fiber: Fiber, values: object): void {
  const merged = (state: unknown): object => ({ ...(state as object), ...values })
  const instance = fiber.stateNode as Component
  const state = (instance['state'] = merged(instance['state']))
  for (const side of [fiber, fiber.alternate]) {
    if (!side) continue
    Object.assign(side, { memoizedState: state })
    if (side.updateQueue) side.updateQueue.baseState = merged(side.updateQueue.baseState)
  }
}

/** Renders the patched instances that are still mounted, whatever their shouldComponentUpdate says, and returns them. */
export function renderPatched(guard: (instance: Component) => void): Set<unknown> {
  if (unrendered.size === 0) return new Set()
  const due = fibersOf(Object).map(({ stateNode }) => stateNode as Component).filter((instance) => unrendered.has(instance))
  unrendered.clear()
  due.forEach(guard)
  for (const instance of due) {
    try {
      instance.updater.enqueueForceUpdate(instance)
    } catch (error) {
      reportError(error)
    }
  }
  return new Set(due)
}
