// module.hot and import.meta.webpackHot: webpack's meanings, on top of import.meta.hot.

import { attempt } from '../events.ts'
import { type Instance, instanceOf, modules } from '../modules/registry.ts'
import { reportAccepts } from '../modules/report.ts'
import { dependencyOf, type Hot, type HotApi } from './api.ts'
import { refuse } from './refusals.ts'

type Data = Record<string, unknown>
type Specifiers = string | readonly string[]
type Status = 'idle' | 'check' | 'prepare' | 'dispose' | 'apply' | 'fail'
type StatusHandler = (status: Status) => unknown
type ErrorHandler = (error: unknown, place: { moduleId: string; dependencyId?: string; module?: { id: string; hot: WebpackHot } }) => unknown
type Callback = (updated: string[]) => unknown

export interface WebpackHot {
  readonly data: Data | undefined
  readonly active: boolean
  accept(onError?: ErrorHandler): void
  accept(deps: Specifiers, callback?: Callback, onError?: ErrorHandler): void
  decline(deps?: Specifiers): void
  dispose(handler: (data: Data) => unknown): void
  addDisposeHandler(handler: (data: Data) => unknown): void
  removeDisposeHandler(handler: (data: Data) => unknown): void
  invalidate(): void
  status(handler?: StatusHandler): Status | undefined
  addStatusHandler(handler: StatusHandler): void
  removeStatusHandler(handler: StatusHandler): void
  check(): Promise<null>
  persist: HotApi['persist']
}

let status: Status = 'idle'
const statusHandlers = new Set<StatusHandler>()
/** Accept callbacks, which wait until importers see the new bindings. */
const due = new Set<() => void>()
/** One of them threw, and had no error handler. */
let hasFailed = false
/** What each module's last run left, by its import.meta.hot.data, which a prune drops. */
const handedOn = new WeakMap<object, Data>()

export function enterStatus(...steps: Status[]): void {
  for (const step of steps) {
    if (status === 'apply' && (step === 'check' || step === 'prepare')) continue // the same update goes on, after a refusal
    status = step
    for (const handler of statusHandlers) void attempt(() => handler(step))
  }
}

/** Ends an update whose bindings are all in place. */
export function finishWebpackUpdate(): void {
  hasFailed = false
  for (const tell of due) tell()
  due.clear()
  enterStatus(hasFailed ? 'fail' : 'idle')
}

export function webpackHotOf(instance: Instance, hot: Hot): WebpackHot {
  const { api } = hot
  const moduleId = instance.module.id
  const idsOf = (deps: Specifiers): string[] => [deps].flat().map((specifier) => dependencyOf(instance, specifier))
  const disposers = new Set<(data: Data) => unknown>()
  let isDisposed = false
  /** Who takes each dependency's updates. A later accept call replaces an earlier one. */
  const takers = new Map<string, { callback: Callback | undefined; onError: ErrorHandler | undefined }>()
  const updated = new Set<string>()
  /** The dependencies whose update an accept callback is taking. */
  let taking: string[] = []

  api.dispose((shared) => {
    isDisposed = true
    // A run that threw before it could add a handler must not lose what it was given.
    if (instance.failure && disposers.size === 0) return undefined
    const data: Data = {}
    handedOn.set(shared, data)
    return Promise.all([...disposers].map((handler) => attempt(() => handler(data))))
  })

  function acceptSelf(onError: ErrorHandler | undefined): void {
    api.accept(() => {
      const next = instance.module.instance
      return next?.failure && onError?.(next.failure.error, { moduleId, module: { id: moduleId, hot: (next.hot ?? hot).webpack } })
    })
  }

  /** Calls each callback once, with all of the module's updated dependencies. */
  function tell(): void {
    const told = (taking = [...updated])
    const called = new Set<unknown>()
    const unsettled: Promise<unknown>[] = []
    updated.clear()
    for (const dependencyId of isDisposed ? [] : told) {
      const { callback, onError } = takers.get(dependencyId) ?? {}
      if (!callback || called.has(callback)) continue
      called.add(callback)
      const handle = (error: unknown): unknown => (onError ? attempt(() => onError(error, { moduleId, dependencyId })) : reportError(error))
      try {
        unsettled.push(Promise.resolve(callback(told)).catch(handle))
      } catch (error) {
        hasFailed ||= !onError
        handle(error)
      }
    }
    // A callback may call invalidate() after an await.
    void Promise.all(unsettled).finally(() => taking === told && (taking = []))
  }

  function acceptDeps(deps: Specifiers, callback?: Callback, onError?: ErrorHandler): void {
    for (const specifier of [deps].flat()) {
      const dependencyId = dependencyOf(instance, specifier)
      const isKnown = takers.has(dependencyId)
      takers.set(dependencyId, { callback, onError })
      if (isKnown) continue
      api.accept(specifier, () => {
        const failure = modules.get(dependencyId)?.instance?.failure
        if (failure) return takers.get(dependencyId)?.onError?.(failure.error, { moduleId, dependencyId })
        updated.add(dependencyId)
        return due.add(tell)
      })
    }
  }

  /** In a dependency's accept callback, it takes back the acceptance, so that this module runs again. */
  function invalidate(): void {
    if (taking.length === 0) return api.invalidate()
    const kept = hot.acceptances.filter(({ ids }) => ids.includes(moduleId))
    hot.acceptances.splice(0, Infinity, ...kept)
    takers.clear()
    reportAccepts(instance.module)
    for (const id of taking) refuse(instanceOf(modules.get(id)), null, `${instance.module.path} called invalidate()`)
  }

  return {
    data: handedOn.get(api.data),
    get active() {
      return !isDisposed
    },
    accept(first?: Specifiers | ErrorHandler, callback?: Callback, onError?: ErrorHandler) {
      if (first === undefined || typeof first === 'function') acceptSelf(first)
      else acceptDeps(first, callback, onError)
    },
    decline(deps) {
      hot.declined.push(...(deps === undefined ? [moduleId] : idsOf(deps)))
      reportAccepts(instance.module)
    },
    dispose: (handler) => void disposers.add(handler),
    addDisposeHandler: (handler) => void disposers.add(handler),
    removeDisposeHandler: (handler) => void disposers.delete(handler),
    invalidate,
    status: (handler) => (handler ? void statusHandlers.add(handler) : status),
    addStatusHandler: (handler) => void statusHandlers.add(handler),
    removeStatusHandler: (handler) => void statusHandlers.delete(handler),
    check: () => Promise.resolve(null), // updates are pushed, so none is ever waiting
    persist: api.persist,
  }
}
