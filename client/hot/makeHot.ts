// import.meta.hot.makeHot: pairing by an ID, for classes that have no top-level name.

import type { Module } from '../modules/registry.ts'
import { settleClasses } from '../react/classes/version.ts'
import { replaceClass, takeChanges } from '../react/families.ts'
import { refreshRoots } from '../react/renderers.ts'
import { awaitsAnswer } from './refusals.ts'
import { untransformed } from './transforms.ts'

const made = new WeakMap<Module, Map<string, object>>()

export function makeHot<T>(module: Module, given: T, id?: string): T {
  // A component transform may have wrapped the class in a function.
  const type = untransformed(given as object)
  if (typeof type !== 'function' || !(type.prototype as { isReactComponent?: unknown } | undefined)?.isReactComponent) {
    throw new TypeError(`makeHot takes a class component, in ${module.path}`)
  }
  id ??= (type as { displayName?: string }).displayName ?? type.name
  if (!id) throw new TypeError(`makeHot needs an ID for a class with no name, in ${module.path}`)
  const known = made.get(module) ?? new Map<string, object>()
  const old = known.get(id)
  made.set(module, known.set(id, type))
  settleClasses()
  if (old && old !== type) {
    replaceClass(old, type)
    // An update renders by itself, but the class may have been made outside one.
    setTimeout(() => awaitsAnswer() || refreshRoots(takeChanges()))
  }
  return given
}
