// import.meta.hot.persist: values that outlive the updates of their module.

import { attempt } from '../events.ts'

type PersistKey = string | number | symbol
export type PersistOptions<T> = PersistKey | { key?: PersistKey; cleanup?: (value: T) => unknown }

interface Entry {
  value: unknown
  deps: readonly unknown[] | undefined
  cleanup: ((value: unknown) => unknown) | undefined
}

/** The persisted values of one module. */
export class Persisted {
  readonly #keyed = new Map<PersistKey, Entry>()
  /** Keys for calls that give none, by their order. No key of the user's can equal one. */
  readonly #positions: symbol[] = []
  #calls = 0
  /** The keys asked for since the module last started to run. */
  #asked = new Set<PersistKey>()
  /** The keys that its last complete run asked for at the top level. */
  #topLevel = new Set<PersistKey>()

  get<T>(factory: () => T, deps: readonly unknown[] | null | undefined, options: PersistOptions<T> | undefined): T {
    if (typeof factory !== 'function') throw new TypeError('import.meta.hot.persist takes a function that makes the value')
    const given = typeof options === 'object' ? (options ?? {}) : { key: options }
    const key = given.key ?? (this.#positions[this.#calls++] ??= Symbol())
    const cleanup = given.cleanup as Entry['cleanup']
    this.#asked.add(key)

    let entry = this.#keyed.get(key)
    if (!entry || (deps && !sameItems(deps, entry.deps))) {
      if (entry) entry.cleanup ??= cleanup
      this.#drop(key)
      this.#keyed.set(key, (entry = { value: factory(), deps: undefined, cleanup }))
    }
    entry.deps = deps ? [...deps] : undefined
    entry.cleanup = cleanup
    return entry.value as T
  }

  /** The module is about to run again. */
  restart(): void {
    this.#calls = 0
    this.#asked = new Set()
  }

  /** The module has run to its end. A value whose call was edited away is cleaned up. */
  settle(): void {
    for (const key of this.#topLevel) if (!this.#asked.has(key)) this.#drop(key)
    this.#topLevel = new Set(this.#asked)
  }

  /** Later values may depend on earlier ones, so they go first. */
  clear(): void {
    for (const key of [...this.#keyed.keys()].toReversed()) this.#drop(key)
  }

  #drop(key: PersistKey): void {
    const entry = this.#keyed.get(key)
    this.#keyed.delete(key)
    if (entry) void attempt(() => entry.cleanup?.(entry.value))
  }
}

function sameItems(a: readonly unknown[], b: readonly unknown[] | undefined): boolean {
  return a.length === b?.length && a.every((item, i) => Object.is(item, b[i]))
}
