// The first render of an edited function, which may call fewer or more hooks
// than the last one did. signatures.ts has made sure that only the end differs.

import { type Dispatcher, type Effect, effectsOf, type Fiber, hooksOf, type HookState, type Internals } from './fibers.ts'

/** For each renderer, its implementation of the hooks for a first render. */
const mounting = new WeakMap<Internals, Dispatcher>()

function slotOf(ref: object): string {
  return 'H' in ref ? 'H' : 'current'
}

/** React shows its mounting dispatcher only while it mounts, so this watches for the first mount and then steps aside. */
export function learnToMountHooks(react: Internals): void {
  const ref = react.currentDispatcherRef
  if (!ref || !react.scheduleUpdate) return
  const slot = slotOf(ref)
  if (!Object.getOwnPropertyDescriptor(ref, slot)?.writable) return
  let value = ref[slot]
  Object.defineProperty(ref, slot, {
    get: () => value,
    set(next: Dispatcher | null) {
      value = next
      if (!next || !react.getCurrentFiber?.() || !String(next['useState']).includes('mountHookTypesDev')) return
      mounting.set(react, next)
      Object.defineProperty(ref, slot, { value, writable: true })
      // V8 has made the object a slow one, which React reads for every element. Listing an heir's keys undoes that.
      for (const _ in Object.create(ref)) break
    },
  })
}

const abandoned: Partial<Effect>[] = []

/** Takes over the cleanup of an effect that React is about to lose sight of. */
export function abandon(effect: Partial<Effect> | null | undefined): void {
  if (typeof effect?.create === 'function' && effect.next) abandoned.push(effect)
}

/** Called at each commit, which is outside rendering and before the new passive effects start. */
export function cleanUpAbandoned(): void {
  for (let effect = abandoned.shift(); effect; effect = abandoned.shift()) {
    const holder = effect.inst ?? effect
    const { destroy } = holder
    holder.destroy = undefined
    try {
      destroy?.()
    } catch (error) {
      reportError(error)
    }
  }
}

/** In React 16, which hides a render's hooks until it ends, each other hook has one entry in the list. */
function countStateful(names: string[]): number {
  return names.filter((name) => name !== 'useContext' && name !== 'useDebugValue').length
}

/** Makes the last render look as if it had called the same hooks as this one, which React insists on. */
function matchHooks(last: Fiber, fiber: Fiber, names: string[]): void {
  const [before, after] = [hooksOf(last), hooksOf(fiber)]
  const count = fiber.flags === undefined ? countStateful(names) : after.length
  for (const hook of before.slice(count)) abandon(hook.memoizedState as Effect | undefined)
  const end = before[count - 1]
  if (end) end.next = null
  if (count === 0) last.memoizedState = null
  if (count <= before.length || fiber.flags === undefined) return
  // For StrictMode's second render. These are copies, since the first still checks that the old list has ended.
  last.memoizedState = after.reduceRight<HookState | null>((next, hook, i) => ({ ...(before[i] ?? hook), next }), null)
  last.flags = fiber.flags | (last.flags ?? 0) // React compares the flags that say which kinds of effect a fiber has
}

const HAS_EFFECT = 1

export function renderEdited(react: Internals, last: Fiber, fiber: Fiber, render: () => unknown): unknown {
  const ref = react.currentDispatcherRef ?? {}
  const slot = slotOf(ref)
  const updating = ref[slot]
  if (!updating) return render()
  const names = last['_debugHookTypes'] ?? [] // React adds to this very array
  // React 16 starts StrictMode's second render from the old list again, but with the names that the first added.
  if (fiber.flags === undefined) while (countStateful(names) > hooksOf(last).length) names.pop()
  const known = names.length
  let called = 0
  ref[slot] = new Proxy(updating, {
    get(_, name: string) {
      const isListed = /^use(?!$|MemoCache|HostTransitionStatus)/.test(name)
      if (!isListed || !updating[name]) return updating[name]
      return (...args: unknown[]) => (called++ < known ? updating : (mounting.get(react) ?? updating))[name]?.(...args)
    },
  })
  try {
    const children = render()
    if (called < known) names.length = called
    matchHooks(last, fiber, names)
    // In StrictMode's second render React 19 forgets the edit, and would leave the effects of the old code running.
    for (const effect of effectsOf(fiber)) if (effect.inst) effect.tag |= HAS_EFFECT
    return children
  } finally {
    ref[slot] = updating
  }
}
