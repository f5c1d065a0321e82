// Solid's refresh runtimes accept every edit of a file that has a component, but
// swap only its components and contexts. This finds what they would leave stale.

import { instanceOf, type Module } from '../modules/registry.ts'
import { type Entry, firstRegistryOf, registryOf, solidExport } from './runtime.ts'

/**
 * The changed exports that Solid will not swap, of a module that has just run
 * again. Call it before the runtime's accept callback, which patches the old ones.
 */
export function exportsBeyondSolid(module: Module): string[] {
  const registry = registryOf(module)
  if (!registry || !module.previous) return []
  const swapped = new Set([
    ...Array.from(registry.components.values(), ({ proxy }) => proxy),
    ...Array.from(registry.contexts?.values() ?? [], ({ context }) => context),
  ])
  const [before, after] = [module.previous.bindings, instanceOf(module).bindings]
  const called = calledPlainly(module)
  return Object.keys(before).filter((name) => {
    if (!swapped.has(after[name])) return !Object.is(before[name], after[name])
    if (called.includes(nameOf(after[name]))) return true
    // Components are paired by their own names, not by the names of the exports.
    return nameOf(before[name]) !== nameOf(after[name]) || defaultOf(before[name]) !== defaultOf(after[name])
  })
}

function nameOf(component: unknown): string {
  return (component as { name?: string } | undefined)?.name ?? ''
}

/** A context's default as text. Whoever has already read it does not get the new one. */
function defaultOf(context: unknown): unknown {
  const value = (context as { defaultValue?: unknown } | undefined)?.defaultValue
  try {
    return JSON.stringify(value, (_, part: unknown) => {
      if (part instanceof Map || part instanceof Set) return [...part]
      return typeof part === 'object' || typeof part === 'string' ? part : String(part)
    })
  } catch {
    return value // it has a cycle, so only the very same object counts as unchanged
  }
}

const rendered = new WeakSet<Entry>()

/**
 * Solid 2 compiles {View()} into passing View on, so the server does not see the
 * call. It shows as a component that is in use but never got the mark of an element.
 */
function calledPlainly(module: Module): string[] {
  const mark = solidExport(module, '$DEVCOMP') as symbol
  return [...(firstRegistryOf(module)?.components ?? [])].flatMap(([name, entry]) => {
    if (!entry.instances?.count) return []
    if (Reflect.get(entry.proxy, mark)) rendered.add(entry)
    return rendered.has(entry) ? [] : [name]
  })
}
