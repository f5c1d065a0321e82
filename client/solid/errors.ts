// Getting over a component that threw. Solid 2 does so by itself. In Solid 1, an
// error that escapes an update leaves computations that never run again.

import { type Instance, instanceOf, type Module } from '../modules/registry.ts'
import { reload } from '../reload.ts'
import { type Entry, firstRegistryOf, registryOf, solidExport } from './runtime.ts'

let isSwapping = false
/** The run whose swap let an error escape. No later swap can be trusted. */
let broken: Instance | undefined

/** Tells a module's accept callbacks of its new run, which is when Solid swaps its components. */
export function swapGuarded(module: Module, callback: () => unknown): unknown {
  const registry = registryOf(module)
  for (const known of [registry, firstRegistryOf(module)]) known?.components.forEach(tolerateMissingNames)
  if (!registry?.contexts) return callback()
  const instance = instanceOf(module)
  if (broken && broken !== instance) return reload('an error has stopped Solid from updating', module.id)
  for (const entry of registry.components.values()) entry.component = contained(entry.component)
  isSwapping = true
  try {
    const result = callback()
    const resetErrorBoundaries = solidExport(module, 'resetErrorBoundaries') as (() => void) | undefined
    resetErrorBoundaries?.()
    return result
  } catch (error) {
    broken = instance
    throw error
  } finally {
    isSwapping = false
  }
}

const tolerant = new WeakSet<object>()

/** A name that is not defined, as after a typo in a handler, would stop this swap and every later one. It counts as changed. */
function tolerateMissingNames(entry: Entry): void {
  const { dependencies } = entry
  if (!dependencies || tolerant.has(dependencies)) return
  entry.dependencies = () => {
    try {
      return dependencies()
    } catch {
      return { unreadable: Symbol() }
    }
  }
  tolerant.add(entry.dependencies)
}

/** A component that, if it throws while it is swapped in, reports that and shows nothing. */
function contained(component: unknown): unknown {
  if (typeof component !== 'function') return component
  return new Proxy(component, {
    apply(target, self, args): unknown {
      try {
        return Reflect.apply(target, self, args)
      } catch (error) {
        if (!isSwapping) throw error
        return reportError(error)
      }
    },
  })
}
