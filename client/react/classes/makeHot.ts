// import.meta.hot.makeHot: pairing by an ID, for classes that have no top-level name.

import { awaitsAnswer } from '../../hot/refusals.ts'
import type { Module } from '../../modules/registry.ts'
import { replaceClass, takeChanges } from '../families.ts'
import { refreshRoots } from '../renderers.ts'
import { settleClasses } from './version.ts'

const made = new WeakMap<Module, Map<string, object>>()

export function makeHot<T>(module: Module, type: T, id?: string): T {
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
  return type
}
