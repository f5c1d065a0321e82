// What a module with components writes into other modules as it loads; see
// internal/compiler/writes.go. Nobody knows who has read it, so a change reloads.

import type { Instance, Module } from '../modules/registry.ts'
import { reload } from '../reload.ts'
import { isSameData } from './classes/compare.ts'

interface Writes {
  hash: string
  /** The imports and components that the statements use. */
  reads: () => unknown[]
  /** The imports that they write into. */
  targets: () => unknown[]
}

export const writes = new WeakMap<Instance, Writes>()

function differ(old: Writes | undefined, next: Writes | undefined, isSame: (a: unknown, b: unknown) => boolean): boolean {
  if (!old || !next) return old !== next
  if (old.hash !== next.hash) return true
  try {
    if (!old.targets().some((target) => next.targets().includes(target))) return false // they were made anew, for new readers
    const after = next.reads()
    return old.reads().some((value, i) => !isSame(value, after[i]) && !isSameData(value, after[i]))
  } catch {
    return true
  }
}

/** Called once components are paired, while the old runs still see their old imports. */
export function checkWrites(stale: Module[], isSame: (a: unknown, b: unknown) => boolean): void {
  const writer = stale.find(({ previous, instance }) => previous && instance && differ(writes.get(previous), writes.get(instance), isSame))
  if (writer) void reload('what it writes into another module has changed', writer.id)
}
