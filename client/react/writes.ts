// What a module with components writes into other modules as it loads; see
// internal/compiler/writes.go. Nobody knows who has read it, so a change reloads.

import type { Instance, Module } from '../modules/registry.ts'
import { reload } from '../reload.ts'
import { isSameData } from './classes/compare.ts'

type Reader = () => unknown[]

interface Writes {
  hash: string
  /** The imports and components that the statements use. */
  reads: Reader
  /** The imports that they write into. */
  targets: Reader
}

/** A statement that may write; see internal/compiler/writers.go. */
interface Watched {
  hash: string
  reads: Reader
  /** What it was seen to write into: some imports of a function, or the run whose variables those are. */
  into: Set<Reader | Instance>
}

type IsSame = (a: unknown, b: unknown) => boolean

/** The statements that are there to write. A run that has only watched writes gets an entry once it is replaced. */
export const writes = new WeakMap<Instance, Writes | undefined>()
const watched = new WeakMap<Instance, Watched[]>()
let running: { instance: Instance; statement: Watched } | undefined

export function watch(instance: Instance, hash: string, reads: Reader, targets?: Reader): void {
  running = { instance, statement: { hash, reads, into: new Set(targets && [targets]) } }
  if (!watched.get(instance)?.push(running.statement)) watched.set(instance, [running.statement])
}

export function unwatch(): void {
  running = undefined
}

/** A function of `owner` has started that writes into those imports, or else into the variables of `owner`. */
export function noteWrite(owner: Instance, imports?: Reader): void {
  if (running?.instance.failure) unwatch() // the statement threw
  if (running && (imports || owner !== running.instance)) running.statement.into.add(imports ?? owner)
}

function differ(old: Writes | undefined, next: Writes | undefined, isSame: IsSame): boolean {
  if (!old || !next) return old !== next
  if (old.hash !== next.hash) return true
  try {
    const targets = new Set(next.targets())
    if (!old.targets().some((target) => targets.has(target))) return false // they were made anew, for new readers
    const after = next.reads()
    return old.reads().some((value, i) => !isSame(value, after[i]) && !isSameData(value, after[i]))
  } catch {
    return true
  }
}

function writesOf({ hash, reads, into }: Watched): Writes {
  return { hash, reads, targets: () => [...into].flatMap((target) => (typeof target === 'function' ? target() : target)) }
}

function watchedDiffer(previous: Instance, instance: Instance, isSame: IsSame): boolean {
  const unpaired = new Set(watched.get(instance))
  for (const old of watched.get(previous) ?? []) {
    const next = [...unpaired].find(({ hash }) => hash === old.hash)
    if (next) unpaired.delete(next)
    if (old.into.size === 0 && !next?.into.size) continue
    if (!next || old.into.size === 0) return true
    if (next.into.size === 0) next.into = old.into // it found its write done already
    if (differ(writesOf(old), writesOf(next), isSame)) return true
    if (!writes.has(previous)) writes.set(previous, undefined)
  }
  return [...unpaired].some(({ into }) => into.size > 0)
}

/** Called once components are paired, while the old runs still see their old imports. */
export function checkWrites(stale: Module[], isSame: IsSame): void {
  const writer = stale.find(
    ({ previous, instance }) => previous && instance && (differ(writes.get(previous), writes.get(instance), isSame) || watchedDiffer(previous, instance, isSame)),
  )
  if (writer) void reload('what it writes into another module has changed', writer.id)
}
