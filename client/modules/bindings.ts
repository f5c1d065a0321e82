// What one module sees of another: live bindings, `export *`, namespace objects,
// and the bridge between ES modules and CommonJS.

import { COMMON_JS, ESM, FORMAT, NAMESPACE, NODE_INTEROP, SELF, VALUE, WHOLE_MODULE } from '../protocol.ts'
import { type Bindings, EVALUATED, type Instance, instanceOf } from './registry.ts'

export function bind(bindings: Bindings, name: string, get: () => unknown, enumerable = true): void {
  Object.defineProperty(bindings, name, { get, enumerable, configurable: true })
}

export function read(bindings: Bindings, name: string): unknown {
  try {
    return bindings[name]
  } catch {
    return Symbol('not initialised')
  }
}

export function valuesOf(instance: Instance | undefined): unknown[] {
  return instance ? Object.keys(instance.bindings).map((name) => read(instance.bindings, name)) : []
}

function formatOf(instance: Instance): number {
  return instance.record.flags & FORMAT
}

function depOf(instance: Instance, index: number): Instance {
  return index === SELF ? instance : instanceOf(instance.deps[index])
}

/** The bindings that `importer` reads the exports of `target` from. */
export function importedBy(importer: Instance | undefined, target: Instance): Bindings {
  if (formatOf(target) !== COMMON_JS || !importer || !(importer.record.flags & NODE_INTEROP)) return target.bindings
  return nodeBindingsOf(target)
}

function nodeBindingsOf(instance: Instance): Bindings {
  if (!instance.nodeBindings) {
    instance.nodeBindings = Object.create(null) as Bindings
    if (instance.status === EVALUATED || instance.stack) mirror(instance.nodeBindings, instance.commonJS?.exports, true)
  }
  return instance.nodeBindings
}

/** Exposes `module.exports` to ES modules as it is now, by esbuild's rule for the default. */
export function mirrorExports(instance: Instance): void {
  const exports = instance.commonJS?.exports
  const format = formatOf(instance)
  if (format === VALUE && (typeof exports !== 'object' || Array.isArray(exports))) {
    return bind(instance.bindings, 'default', () => exports)
  }
  const isMarked = format === COMMON_JS && Boolean((exports as Bindings | undefined)?.['__esModule'])
  mirror(instance.bindings, exports, format !== NAMESPACE && !isMarked)
  if (instance.nodeBindings) mirror(instance.nodeBindings, exports, true)
  const waiting = lateStars.get(instance)
  if (!waiting) return
  waiting.forEach(bindStars)
  fillNamespaces()
}

function mirror(bindings: Bindings, exports: unknown, wholeIsDefault: boolean): void {
  if (exports && (typeof exports === 'object' || typeof exports === 'function')) {
    Object.setPrototypeOf(bindings, Object.getPrototypeOf(exports) as object | null)
    for (const name of Object.getOwnPropertyNames(exports)) {
      bind(bindings, name, () => (exports as Bindings)[name], Object.prototype.propertyIsEnumerable.call(exports, name))
    }
  }
  if (wholeIsDefault) bind(bindings, 'default', () => exports)
}

const requiredViews = new WeakMap<Instance, Bindings>()

/** What `require()` returns for a module. */
export function required(instance: Instance): unknown {
  if (instance.commonJS) return instance.commonJS.exports
  let view = requiredViews.get(instance)
  if (!view) {
    requiredViews.set(instance, (view = Object.defineProperty({}, '__esModule', { value: true, configurable: true })))
    for (const name of Object.keys(instance.bindings)) bind(view, name, () => instance.bindings[name])
  }
  return view
}

export function bindReexports(instance: Instance): void {
  const { reexports } = instance.record.links
  if (!reexports) return
  for (const [name, index, from] of reexports) {
    const target = depOf(instance, index)
    if (from === WHOLE_MODULE) {
      const namespace = namespaceOf(instance, target)
      bind(instance.bindings, name, () => namespace)
    } else {
      const source = importedBy(instance, target)
      bind(instance.bindings, name, () => source[from])
    }
  }
}

// export *

/** For each instance with `export *`, the names that it got that way. */
const starNames = new WeakMap<Instance, Set<string>>()

/** CommonJS names are only known once it has run. These instances then get them through `export *`. */
const lateStars = new WeakMap<Instance, Set<Instance>>()

function declares(instance: Instance, name: string): boolean {
  return Object.hasOwn(instance.bindings, name) && !starNames.get(instance)?.has(name)
}

/** Every module that `export *` leads to from this one, and itself. */
export function starSources(instance: Instance): Set<Instance> {
  const sources = new Set([instance])
  for (const source of sources) for (const index of source.record.links.stars ?? []) sources.add(depOf(source, index))
  return sources
}

/** Binds the names that `export *` brings. Calling it again adds those that are new. */
export function bindStars(instance: Instance): void {
  const declarers = new Map<string, Instance | undefined>() // undefined when there are several
  for (const source of starSources(instance)) {
    if (formatOf(source) !== ESM && source.status !== EVALUATED) lateStars.set(source, (lateStars.get(source) ?? new Set()).add(instance))
    for (const name of Object.keys(source.bindings)) {
      if (name === 'default' || !declares(source, name) || Object.hasOwn(instance.bindings, name)) continue
      declarers.set(name, declarers.has(name) ? undefined : source)
    }
  }
  const names = starNames.get(instance) ?? new Set()
  starNames.set(instance, names)
  for (const [name, only] of declarers) {
    const found = only ? { bindings: only.bindings, key: name } : resolve(instance, name, new Map())
    if (!found || found === AMBIGUOUS) continue
    const { bindings, key } = found
    names.add(name)
    bind(instance.bindings, name, () => bindings[key])
  }
  if (instance.namespace) unfilled.add(instance)
}

function hasLateStars(instance: Instance): boolean {
  return instance.record.links.stars !== undefined && [...starSources(instance)].some((source) => formatOf(source) !== ESM)
}

const AMBIGUOUS = 'ambiguous'

/** A binding, and where to read it without passing through another `export *`, which could lead back. */
interface Resolution {
  instance: Instance
  name: string
  bindings: Bindings
  key: string
}

// The specification's ResolveExport.
function resolve(instance: Instance, name: string, seen: Map<Instance, string[]>): Resolution | typeof AMBIGUOUS | undefined {
  const asked = seen.get(instance) ?? []
  if (asked.includes(name)) return undefined
  seen.set(instance, [...asked, name])

  const reexport = instance.record.links.reexports?.find(([exported]) => exported === name)
  if (reexport) {
    const [, index, from] = reexport
    const target = depOf(instance, index)
    if (from !== WHOLE_MODULE && formatOf(target) === ESM) return resolve(target, from, seen)
    return { instance: target, name: from, bindings: instance.bindings, key: name }
  }
  if (declares(instance, name)) return { instance, name, bindings: instance.bindings, key: name }

  let result: Resolution | undefined
  for (const index of name === 'default' ? [] : (instance.record.links.stars ?? [])) {
    const found = resolve(depOf(instance, index), name, seen)
    if (found === AMBIGUOUS) return found
    if (result && found && (found.instance !== result.instance || found.name !== result.name)) {
      if (formatOf(found.instance) === ESM && formatOf(result.instance) === ESM) return AMBIGUOUS
    }
    result ??= found
  }
  return result
}

// Namespace objects

const unfilled = new Set<Instance>()

/** The object for `import * as`. A new one is empty until `fillNamespaces`. */
export function namespaceOf(importer: Instance | undefined, target: Instance): Bindings {
  if (formatOf(target) !== ESM) return importedBy(importer, target)
  if (!target.namespace) {
    target.namespace = Object.create(null, { [Symbol.toStringTag]: { value: 'Module' } }) as Bindings
    unfilled.add(target)
  }
  return target.namespace
}

export function fillNamespaces(): void {
  for (const instance of unfilled) {
    const { bindings, namespace } = instance
    if (!namespace || !Object.isExtensible(namespace)) continue
    for (const name of Object.keys(bindings).toSorted()) {
      if (!(name in namespace)) Object.defineProperty(namespace, name, { get: () => bindings[name], enumerable: true })
    }
    if (!hasLateStars(instance)) Object.preventExtensions(namespace)
  }
  unfilled.clear()
}

/** The filled namespace of a module that has run. */
export function exportsOf(importer: Instance | undefined, target: Instance): Bindings {
  if (formatOf(target) === NAMESPACE) return target.commonJS?.exports as Bindings
  const namespace = namespaceOf(importer, target)
  fillNamespaces()
  return namespace
}

/** Makes whoever still holds an old instance's bindings see the module's newest ones. */
export function retire(old: Instance): void {
  const { module } = old
  module.forwarded = instanceOf(module)
  function forward(bindings: Bindings, current: (instance: Instance) => Bindings): void {
    for (const name of new Set([...Object.getOwnPropertyNames(bindings), ...Object.keys(current(instanceOf(module)))])) {
      const isListed = !Object.hasOwn(bindings, name) || Object.prototype.propertyIsEnumerable.call(bindings, name)
      const get = (): unknown => {
        module.forwarded = module.visible ?? module.instance ?? module.forwarded
        return current(module.forwarded ?? instanceOf(module))[name]
      }
      bind(bindings, name, get, isListed)
    }
  }
  forward(old.bindings, (instance) => instance.bindings)
  if (old.nodeBindings) forward(old.nodeBindings, (instance) => (instance.commonJS ? nodeBindingsOf(instance) : instance.bindings))
}
