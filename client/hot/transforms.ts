// Component transforms. internal/load lists them, and internal/compiler passes each component through.

import { type Bindings, type Instance, instanceOf } from '../modules/registry.ts'

type Facts = Record<string, { displayName?: string; isInFunction: boolean }>

export interface TransformList {
  filename: string
  transforms: { name: string; transform: Bindings; imports: Bindings[]; locals: unknown[] }[]
}

export type Transformer = (component: object, id: string) => object

const originals = new WeakMap<object, object>()

/** The function that was written, for what the transforms made of it. */
export function untransformed(component: object): object {
  return originals.get(component) ?? component
}

/** The default export if there is one, also where it was compiled to CommonJS. */
function defaultOf(namespace: Bindings): unknown {
  const value = (namespace['default'] ?? namespace) as Bindings
  return value['__esModule'] ? (value['default'] ?? value) : value
}

/** Whether the transforms import a module, whose components they would wrap in themselves. */
function servesTransforms(instance: Instance, transforms: TransformList['transforms']): boolean {
  const namespaces = new Set(transforms.flatMap(({ transform, imports }) => [transform, ...imports]))
  const reached = new Set(instance.deps.map(instanceOf).filter((dep) => dep.namespace && namespaces.has(dep.namespace)))
  for (const { deps } of reached) for (const dep of deps) if (dep.instance) reached.add(dep.instance)
  return reached.has(instance)
}

const forClassesOnly = new Set<string>()

/**
 * The contract is older than function components, so many transforms take a class's prototype for granted.
 * They throw where there is none, and give a plain function methods that React warns of.
 */
function wrapAny(name: string, wrap: Transformer, component: object, id: string): object {
  const { prototype } = component as { prototype?: { render?: unknown; isReactComponent?: unknown } }
  if (prototype?.render || prototype?.isReactComponent) return wrap(component, id)
  const own = new Set(Reflect.ownKeys(prototype ?? {}))
  let cause: unknown
  try {
    const result = wrap(component, id)
    if (Reflect.ownKeys(prototype ?? {}).length === own.size) return result
    cause = 'It patches the prototype.'
  } catch (error) {
    if (!(error instanceof TypeError)) throw error
    cause = error
  }
  for (const key of Reflect.ownKeys(prototype ?? {})) if (!own.has(key)) Reflect.deleteProperty(prototype ?? {}, key)
  if (!forClassesOnly.has(name)) console.warn(`[devserver] The component transform ${name} is left out for ${id}, and for any other component that it needs to be a class.`, cause)
  forClassesOnly.add(name)
  return component
}

export function transformerOf(instance: Instance, { filename, transforms }: TransformList, components: Facts): Transformer {
  if (servesTransforms(instance, transforms)) return (component) => component
  const fault = (name: string, cause: string): Error => new TypeError(`The component transform ${name}, in ${instance.module.path}, ${cause}`)
  const steps = transforms.map(({ name, transform, imports, locals }) => {
    const setUp = defaultOf(transform)
    if (typeof setUp !== 'function') throw fault(name, 'must have a function as its default export')
    const wrap: unknown = setUp({ filename, components, imports: imports.map(defaultOf), locals })
    if (typeof wrap !== 'function') throw fault(name, 'must return a function: (Component, id) => Component')
    return { name, wrap: wrap as Transformer }
  })

  return (original, id) => {
    const layers = [original]
    let outer = original
    for (const { name, wrap } of steps) {
      outer = wrapAny(name, wrap, outer, id)
      if (Object(outer) !== outer) throw fault(name, `returned no component for ${id}`)
      if (!layers.includes(outer)) layers.push(outer)
    }
    if (outer === original) return outer
    originals.set(outer, original)
    // Each layer is paired with its next version, under a name that says which wraps which.
    for (const [i, layer] of components[id]?.isInFunction ? [] : layers.entries()) {
      ;(instance.components ??= []).push([layer, `transformed ${id}${'/0'.repeat(layers.length - 1 - i)}`])
    }
    return outer
  }
}
