// "devserver/hot", and the types of the hot objects.
/* oxlint-disable typescript/no-explicit-any -- exports, data and payloads are the app's own, and code written for Vite reads them unchecked */

type Key = string | number | symbol

/** A key, or a key and a function that gets a value when it is remade or dropped. */
export type PersistOptions<T> = Key | { key?: Key; cleanup?: (old: T) => unknown }

/** Returns the same value in every run of a module, until an item of `deps` differs by `Object.is`. */
export type Persist = <T>(factory: () => T, deps?: readonly unknown[] | null, options?: PersistOptions<T>) => T

/** What `import.meta.hot` has beyond Vite's types. */
export interface HotAdditions {
  persist: Persist
  /** Keeps the state of a class component that is made at run time. It returns the class itself. */
  makeHot<T>(type: T, id?: string): T
  /** Does nothing. */
  decline(): void
}

interface Updates {
  type: 'update'
  updates: { type: string; path: string; acceptedPath: string; timestamp: number }[]
}

/** The payload of each event. Add your own by merging with this interface. */
export interface HotEvents {
  'vite:beforeUpdate': Updates
  'vite:afterUpdate': Updates
  'vite:beforeFullReload': { type: 'full-reload'; path?: string }
  'vite:beforePrune': { type: 'prune'; paths: string[] }
  'vite:invalidate': { path: string; message?: string }
  'vite:error': { type: 'error'; err: { message: string; stack: string; id?: string; frame?: string } }
  'vite:ws:connect': { webSocket: WebSocketOfPage }
  'vite:ws:disconnect': { webSocket: WebSocketOfPage }
}

/** A config's project may have no DOM types. */
type WebSocketOfPage = typeof globalThis extends { WebSocket: { prototype: infer Socket } } ? Socket : unknown
type EventName = keyof HotEvents | (string & {})
type Payload<Name> = Name extends keyof HotEvents ? HotEvents[Name] : any
/** Undefined if the new code threw, or if this is not the import that was updated. */
type Exports = Record<string, any> | undefined

/** `import.meta.hot` */
export interface HotContext extends HotAdditions {
  /** An object that all runs of the module share. */
  readonly data: any
  /** The module takes its own updates. */
  accept(callback?: (module: Exports) => unknown): void
  /** The module takes the updates of direct imports, and does not run again for them. */
  accept(dep: string, callback?: (module: Exports) => unknown): void
  accept(deps: readonly string[], callback?: (modules: Exports[]) => unknown): void
  /** Accepts itself for importers that use only these names. */
  acceptExports(names: string | readonly string[], callback?: (module: Exports) => unknown): void
  /** Called before the module runs again or is pruned. A returned promise is awaited. */
  dispose(callback: (data: any) => unknown): void
  /** Called when nothing imports the module any more. */
  prune(callback: (data: any) => unknown): void
  /** Passes an accepted update on to the importers. */
  invalidate(message?: string): void
  on<Name extends EventName>(event: Name, listener: (payload: Payload<Name>) => unknown): void
  off<Name extends EventName>(event: Name, listener: (payload: Payload<Name>) => unknown): void
  send<Name extends EventName>(event: Name, data?: Payload<Name>): void
}

type Status = 'idle' | 'check' | 'prepare' | 'dispose' | 'apply' | 'fail'
type ErrorHandler = (error: unknown, place: { moduleId: string; dependencyId?: string }) => unknown

/** `import.meta.webpackHot` and `module.hot` */
export interface WebpackHot {
  readonly data: any
  readonly active: boolean
  accept(onError?: ErrorHandler): void
  accept(deps: string | readonly string[], callback?: (updated: string[]) => unknown, onError?: ErrorHandler): void
  decline(deps?: string | readonly string[]): void
  dispose(handler: (data: any) => unknown): void
  addDisposeHandler(handler: (data: any) => unknown): void
  removeDisposeHandler(handler: (data: any) => unknown): void
  invalidate(): void
  status(): Status
  addStatusHandler(handler: (status: Status) => unknown): void
  removeStatusHandler(handler: (status: Status) => unknown): void
  check(): Promise<null>
  persist: Persist
}

/** Any hot object, also one that is typed by Vite or webpack alone. */
type Hot = { accept: unknown } | null | undefined

/**
 * Takes a hot object, what has one (`module`, `import.meta`) or a getter of one.
 * In a build, and under another tool, the function that it returns just calls the factory.
 */
export function persist(owner: Hot | (() => Hot) | ImportMeta | { hot?: Hot } | { exports: unknown }): Persist
