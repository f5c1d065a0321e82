// A component that gains or loses a wrapper is a new type to React, so its
// importers run again. The entry cannot, and keeps elements of the old type:
// for it, the old type becomes a bridge that renders the new one.

import { type Module, roots } from '../modules/registry.ts'
import { eachBelow, type Fiber, setOnBoth } from './fibers.ts'
import { renderers } from './guards.ts'

export function isImportedByEntry(module: Module): boolean {
  return [...roots].some(([root, kind]) => kind === 'entry' && root.instance?.deps.includes(module))
}

export function bridgeTo(type: unknown): (props: object, ref?: unknown) => object {
  const is19 = [...renderers.values()].some((react) => 'H' in (react.currentDispatcherRef ?? {}))
  const $$typeof = Symbol.for(is19 ? 'react.transitional.element' : 'react.element')
  return (props, ref = null) => ({ $$typeof, type, key: null, ref, props: is19 && ref ? { ...props, ref } : props, _owner: null, _store: {} })
}

const MEMO = 14
const SIMPLE_MEMO = 15

/**
 * Before 19.3, React remounts only for a stale function, never for a stale wrapper. This gives each mounted
 * wrapper that `replacement` knows the type to remount with, in the place where React looks for that function.
 */
export function replaceWrappers(top: Fiber, replacement: (type: unknown) => object | undefined): void {
  eachBelow(top, (fiber) => {
    const type = replacement(fiber.elementType)
    if (type) setOnBoth(fiber, { type, tag: fiber.tag === MEMO ? SIMPLE_MEMO : fiber.tag })
    return !type
  })
}
