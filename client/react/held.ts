// State can hold code: a function, an instance of a class, or an object that a
// factory has made. A component whose state holds code that was edited remounts.

import type { Instance } from '../modules/registry.ts'
import { effectsOf, type Fiber, hooksOf, type Internals, setOnBoth } from './fibers.ts'

const edited = new Map<Fiber, Internals>()

export function noteEdited(react: Internals, fiber: Fiber): void {
  edited.set(fiber, react)
}

/** The functions of a value, of its own properties, and of what a ref holds. No getter runs. */
function functionsOf(value: unknown, isTop: boolean): unknown[] {
  if (typeof value === 'function') return [value]
  if (typeof value !== 'object' || !value || Array.isArray(value) || ArrayBuffer.isView(value)) return []
  const found: unknown[] = []
  for (let at = Object.getPrototypeOf(value) as object | null; at; at = Object.getPrototypeOf(at) as object | null) found.push(own(at, 'constructor'))
  for (const key of Object.keys(value)) found.push(...(isTop && key === 'current' ? functionsOf(own(value, key), false) : [own(value, key)]))
  return found.filter((each) => typeof each === 'function')
}

function own(target: object, key: string): unknown {
  return Object.getOwnPropertyDescriptor(target, key)?.value
}

/** The components that have rendered new code since this was last called. */
export function takeEdited(): [Fiber, Internals][] {
  const taken = [...edited]
  edited.clear()
  return taken
}

/** Called once effects have run again, since they often replace what a ref holds. */
export function remountHolders(components: [Fiber, Internals][], replaced: Instance[]): void {
  const texts = replaced
    .filter(({ record, module }) => record !== module.record && !module.persisted)
    .map(({ record, module }) => [String(record.code), String(module.record.code)] as const)
  function isOutdated(code: unknown): boolean {
    const text = Function.prototype.toString.call(code)
    return texts.some(([before, after]) => before.includes(text) && !after.includes(text))
  }
  for (const [fiber, react] of components) {
    const effects = new Set<unknown>(effectsOf(fiber))
    if (!hooksOf(fiber).some(({ memoizedState }) => !effects.has(memoizedState) && functionsOf(memoizedState, true).some(isOutdated))) continue
    setOnBoth(fiber, { _debugNeedsRemount: true })
    react.scheduleUpdate?.(fiber)
  }
}
