// What the client knows of the insides of Solid and of its refresh runtimes.

import { instanceOf, type Module } from '../modules/registry.ts'

export interface Entry {
  component: unknown
  proxy: object
  /** Reads each outside name that the component mentions. It remounts if one of them differs. */
  dependencies?: (() => object) | undefined
  /** How many are in use. Only Solid 2 counts. */
  instances?: { count: number }
}

interface Registry {
  components: Map<string, Entry>
  /** Only in Solid 1. Solid 2 takes a context for a component. */
  contexts?: Map<string, { context: unknown }>
}

/** What a module's latest run registered with the refresh runtime, if anything. */
export function registryOf(module: Module): Registry | undefined {
  return module.data?.['solid-refresh-prev'] as Registry | undefined
}

/** What its first run registered. Every later run is patched into this. */
export function firstRegistryOf(module: Module): Registry | undefined {
  return module.data?.['solid-refresh'] as Registry | undefined
}

/** An export of the copy of Solid that a module's refresh runtime imports. */
export function solidExport(module: Module, name: string): unknown {
  const runtime = instanceOf(module).deps.map(instanceOf).find(({ bindings }) => '$$refresh' in bindings)
  return runtime?.deps.map((dep) => instanceOf(dep).bindings[name]).find(Boolean)
}

/** The server's markup fits only the code as it was, so from now on hydrate() renders afresh. */
export function endHydration(): void {
  const hydration = Reflect.get(globalThis, '_$HY') as { done?: boolean } | undefined
  if (hydration) hydration.done = true
}
