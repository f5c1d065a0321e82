// The guard of a class is a wrapper around its render method, for the length of one update.

export type Instance = Record<string, unknown>
type Around = (instance: Instance, render: () => unknown) => unknown

const wrapped = new Map<object, PropertyDescriptor | undefined>()
const rendering = new Set<Instance>()

export function isClassComponent(type: unknown): type is { prototype: Instance } {
  return typeof type === 'function' && !!(type.prototype as Instance | undefined)?.['isReactComponent']
}

/** An error boundary is left alone, since it may throw on purpose what it does not handle. */
export function wrapRender(type: unknown, around: Around): void {
  if (!isClassComponent(type) || wrapped.has(type.prototype)) return
  const { prototype } = type
  const original = prototype['render']
  if (typeof original !== 'function' || 'getDerivedStateFromError' in type || 'componentDidCatch' in prototype) return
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
  wrapped.set(prototype, Object.getOwnPropertyDescriptor(prototype, 'render'))
  Reflect.defineProperty(prototype, 'render', { value: render, configurable: true, writable: true })
}

export function unwrapRenders(): void {
  for (const [prototype, original] of wrapped) {
    if (original) Reflect.defineProperty(prototype, 'render', original)
    else Reflect.deleteProperty(prototype, 'render')
  }
  wrapped.clear()
}

const nothing = { value: () => null, configurable: true, writable: true }

/** Makes a failed instance render nothing and run no more of its lifecycle, which would miss its refs. False if it cannot. */
export function retire(instance: Instance, isMounted: boolean): boolean {
  if (!Reflect.defineProperty(instance, 'render', nothing)) return false
  try {
    if (isMounted) (instance as { componentWillUnmount?(): void }).componentWillUnmount?.() // now, while its DOM is still there
  } catch (error) {
    console.error(error)
  }
  for (const name of ['componentDidMount', 'getSnapshotBeforeUpdate', 'componentDidUpdate', 'componentWillUnmount']) {
    if (name in instance) Reflect.defineProperty(instance, name, nothing)
  }
  return true
}
