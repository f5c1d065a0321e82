// The guard of a class has two parts: a proxy as the type of its fibers, and, for
// the length of one update, a wrapper around its render method.

import { withoutFrame } from '../fibers.ts'

export type Instance = Record<string, unknown>
type Class = (new (...args: unknown[]) => object) & { prototype: Instance }
type Around = (instance: Instance, render: () => unknown) => unknown

const wrapped = new Map<Instance, { render: unknown; original: PropertyDescriptor | undefined }>()
const retired = new WeakSet<Instance>()
const rendering = new Set<Instance>()

function isClassComponent(type: unknown): type is { prototype: Instance } {
  return typeof type === 'function' && !!(type.prototype as Instance | undefined)?.['isReactComponent']
}

/** An error boundary is left alone, since it may throw on purpose what it does not handle. */
export function isGuardable(type: unknown): type is Class {
  return isClassComponent(type) && !('getDerivedStateFromError' in type) && !('componentDidCatch' in type.prototype) && !Object.isFrozen(type)
}

/** What a class's guard asks about a failure outside `render`. */
export interface Containment {
  /** Says whether the error stays in the component that React is working on, and retires its instance if so. */
  contains(error: unknown, standIn?: Instance): boolean
  /** The instance that React is working on. */
  current(): unknown
  constructed(instance: Instance): void
}

/** React.Component's prototype. An instance of it alone runs none of the class's code. */
function baseOf(prototype: object): object {
  const above = Object.getPrototypeOf(prototype) as object | null
  return above && 'isReactComponent' in above ? baseOf(above) : prototype
}

/** The class as React calls it: its constructor and getDerivedStateFromProps are guarded. Instances are those of the class itself. */
export function classGuard(type: Class, containment: Containment): Class {
  function derive(...args: unknown[]): unknown {
    if (retired.has(containment.current() as Instance)) return null
    try {
      return Reflect.apply(Reflect.get(type, 'getDerivedStateFromProps') as () => unknown, undefined, args)
    } catch (error) {
      if (!containment.contains(error)) throw error
      return null
    }
  }
  function constructGuarded(_: Class, args: unknown[], target: Function): object {
    if (target !== guard || args.length === 0) {
      try {
        return Reflect.construct(type, args, target) as object
      } catch (error) {
        throw withoutFrame(error, constructGuarded)
      }
    }
    try {
      const instance = Reflect.construct(type, args) as Instance
      containment.constructed(instance)
      return instance
    } catch (error) {
      const standIn = Object.assign(Object.create(baseOf(type.prototype)) as Instance, { props: args[0], state: {} })
      if (!containment.contains(error, standIn)) throw error
      return standIn
    }
  }
  const guard: Class = new Proxy(type, {
    get(_, key) {
      const value: unknown = Reflect.get(type, key)
      return key === 'getDerivedStateFromProps' && typeof value === 'function' ? derive : value
    },
    construct: constructGuarded,
  })
  return guard
}

/** Wraps the `render` of a prototype, or that of an instance which has it as a field. */
export function wrapRender(holder: Instance, around: Around): void {
  const original = holder['render']
  if (typeof original !== 'function' || wrapped.has(holder)) return
  function render(this: Instance, ...args: unknown[]): unknown {
    const run = (): unknown => Reflect.apply(original as () => unknown, this, args)
    if (rendering.has(this)) return run() // super.render()
    rendering.add(this)
    try {
      return around(this, run)
    } finally {
      rendering.delete(this)
    }
  }
  wrapped.set(holder, { render, original: Object.getOwnPropertyDescriptor(holder, 'render') })
  Reflect.defineProperty(holder, 'render', { value: render, configurable: true, writable: true })
}

export function unwrapRenders(): void {
  for (const [holder, { render, original }] of wrapped) {
    if (holder['render'] !== render) continue // it was retired, or a library has put its own there
    if (original) Reflect.defineProperty(holder, 'render', original)
    else Reflect.deleteProperty(holder, 'render')
  }
  wrapped.clear()
}

const lifecycle = `componentDidMount getSnapshotBeforeUpdate componentDidUpdate componentWillUnmount componentWillMount componentWillReceiveProps
  componentWillUpdate UNSAFE_componentWillMount UNSAFE_componentWillReceiveProps UNSAFE_componentWillUpdate`.split(/\s+/)
const nothing = { value: () => null, configurable: true, writable: true }

/** Makes a failed instance render nothing and run no more of its lifecycle, which would miss its refs. False if it cannot. */
export function retire(instance: Instance, isMounted: boolean): boolean {
  if (retired.has(instance)) return true
  if (!Reflect.defineProperty(instance, 'render', nothing)) return false
  retired.add(instance)
  if (isMounted) Reflect.defineProperty(instance, 'shouldComponentUpdate', { ...nothing, value: () => true })
  try {
    if (isMounted) (instance as { componentWillUnmount?(): void }).componentWillUnmount?.() // now, while its DOM is still there
  } catch (error) {
    console.error(error)
  }
  for (const name of lifecycle) {
    if (name in instance) Reflect.defineProperty(instance, name, nothing)
  }
  return true
}
