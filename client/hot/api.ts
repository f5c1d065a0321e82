// import.meta.hot, and what one run of a module has registered through it.

import { attempt, listen, type Listener } from '../events.ts'
import { type Bindings, type Instance, instanceOf, needs } from '../modules/registry.ts'
import { reportAccepts } from '../modules/report.ts'
import type { Accepts } from '../protocol.ts'
import { send } from '../transport.ts'
import { makeHot } from './makeHot.ts'
import { Persisted, type PersistOptions } from './persist.ts'
import { refuse } from './refusals.ts'
import { type WebpackHot, webpackHotOf } from './webpack.ts'

type Exports = Bindings | undefined
type Cleanup = (data: Record<string, unknown>) => unknown

export interface HotApi {
  readonly data: Record<string, unknown>
  accept(callback?: (module: Exports) => unknown): void
  accept(dep: string, callback?: (module: Exports) => unknown): void
  accept(deps: readonly string[], callback?: (modules: Exports[]) => unknown): void
  acceptExports(names: string | readonly string[], callback?: (module: Exports) => unknown): void
  dispose(callback: Cleanup): void
  prune(callback: Cleanup): void
  invalidate(message?: string): void
  decline(): void
  on(event: string, listener: Listener): void
  off(event: string, listener: Listener): void
  send(event: string, data?: unknown): void
  makeHot<T>(type: T, id?: string): T
  persist<T>(factory: () => T, deps?: readonly unknown[] | null, options?: PersistOptions<T>): T
}

interface Acceptance {
  ids: string[]
  /** Set for acceptExports. */
  exports?: readonly string[]
  callback: (modules: Exports[]) => unknown
}

export class Hot {
  readonly api: HotApi
  readonly acceptances: Acceptance[] = []
  /** The IDs of the modules whose updates reload the page. */
  readonly declined: string[] = []
  #webpack: WebpackHot | undefined
  readonly #instance: Instance
  readonly #disposers: Cleanup[] = []
  readonly #pruners: Cleanup[] = []
  #listeners: { event: string; listener: Listener; remove: () => void }[] = []

  constructor(instance: Instance) {
    const { module } = instance
    this.#instance = instance
    const accept = (acceptance: Acceptance): void => {
      this.acceptances.push(acceptance)
      reportAccepts(module)
    }
    this.api = {
      get data() {
        return (module.data ??= {})
      },
      accept: (first?: unknown, second?: unknown) => accept(acceptanceOf(instance, first, second)),
      acceptExports: (names, callback) => accept({ ids: [module.id], exports: [names].flat(), callback: ([next]) => callback?.(next) }),
      dispose: (callback) => void this.#disposers.push(callback),
      prune: (callback) => void this.#pruners.push(callback),
      // An accept callback belongs to the old run, but it is the new one that it refuses.
      invalidate: (message) => refuse(instanceOf(module), null, message ?? 'it called invalidate()'),
      decline() {}, // Vite keeps it for old code, and ignores it
      on: (event, listener) => void this.#listeners.push({ event, listener, remove: listen(event, listener) }),
      off: (event, listener) => this.#stopListening((entry) => entry.event === event && entry.listener === listener),
      send: (event, data) => send({ type: 'custom', event, data }),
      makeHot: (type, id) => makeHot(module, type, id),
      persist: (factory, deps, options) => (module.persisted ??= new Persisted()).get(factory, deps, options),
    }
  }

  get webpack(): WebpackHot {
    return (this.#webpack ??= webpackHotOf(this.#instance, this))
  }

  summary(): Accepts {
    const { id } = this.#instance.module
    const whole = this.acceptances.filter(({ exports }) => !exports).flatMap(({ ids }) => ids)
    const partial = this.acceptances.filter(({ exports }) => exports)
    return {
      self: whole.includes(id),
      deps: whole.filter((accepted) => accepted !== id),
      exports: partial.length > 0 ? partial.flatMap(({ exports }) => exports ?? []) : null,
      declines: this.declined,
    }
  }

  /** Ends this run. Each callback is called once, however often this is. */
  async dispose(): Promise<void> {
    await this.#callAll(this.#disposers)
    this.#stopListening(() => true)
  }

  prune(): Promise<void> {
    return this.#callAll(this.#pruners)
  }

  async #callAll(callbacks: Cleanup[]): Promise<void> {
    await Promise.all(callbacks.splice(0).map((callback) => attempt(() => callback(this.api.data))))
  }

  #stopListening(matches: (entry: { event: string; listener: Listener }) => boolean): void {
    for (const entry of this.#listeners) if (matches(entry)) entry.remove()
    this.#listeners = this.#listeners.filter((entry) => !matches(entry))
  }
}

function acceptanceOf(instance: Instance, first: unknown, second: unknown): Acceptance {
  const idOf = (specifier: string): string => dependencyOf(instance, specifier)
  const callback = (first && typeof first !== 'function' ? second : first) as ((given: unknown) => unknown) | undefined
  if (Array.isArray(first)) return { ids: first.map(idOf), callback: (modules) => callback?.(modules) }
  if (first && typeof first !== 'string' && typeof first !== 'function') {
    throw new TypeError('import.meta.hot.accept takes a callback, a specifier or a list of specifiers')
  }
  return { ids: [typeof first === 'string' ? idOf(first) : instance.module.id], callback: ([next]) => callback?.(next) }
}

/** The server resolves literals. A computed specifier is matched against the module's imports. */
export function dependencyOf({ module, record }: Instance, specifier: string): string {
  const { accepts, imports, requires } = record.links
  const known = accepts?.[specifier] || imports?.[specifier] || requires?.[specifier]
  if (known) return known
  const path = decodeURI(new URL(specifier, `file://${encodeURI(module.id)}`).pathname)
  const candidates = [...needs(record), ...Object.values(imports ?? {})]
  return candidates.find((id) => id === path || id.replace(/(\/index)?\.\w+$/, '') === path) ?? path
}
