// One evaluation of a class, as internal/compiler/classes.go describes it.
// A version whose instances were patched forwards every call to its successor.
// One whose instances were remounted forwards only the calls of its statics.

type Method = (this: unknown, ...args: unknown[]) => unknown

export interface Class {
  name: string
  prototype: object
}

/** A stretch of a class. `reads` gives the outer variables that it uses, and is null if they cannot be compared. */
export type Code = [hash: string, members: string[], reads: (() => unknown[]) | null, initialValue?: Method]

export interface Description {
  /** The constructor and the fields, less the state and the arrow functions. */
  construction: Code
  /** What a patch does not reach: the closures that methods give away, and the parameters of a held method. */
  lasting: Code[]
  decorators: string
  members: Record<string, Code>
  /** What makes each arrow-function field for an instance. */
  fields: Record<string, (this: unknown) => Method>
  /** Each key of the initial state. State that is no object literal is one entry with no initial value. */
  state: Record<string, Code>
}

export const versions = new WeakMap<object, Version>()
const unsettled: Version[] = []
/** The class that took the place of each, by a patch or by a remount. */
const replacements = new WeakMap<object, object>()
/** An old componentWillUnmount is running. It undoes what the old statics did, so it gets those. */
let isLeaving = false

export function noteReplacement(old: object, next: object): void {
  replacements.set(old, next).delete(next) // makeHot may go back to an earlier class
  const version = versions.get(next)
  if (version) version.next = undefined
}

export function withOldStatics<T>(run: () => T): T {
  const before = isLeaving
  isLeaving = true
  try {
    return run()
  } finally {
    isLeaving = before
  }
}

function successorOf(type: unknown): object | undefined {
  return (isLeaving ? undefined : replacements.get(type as object)) ?? versions.get(type as object)?.next?.type
}

function newestOf(type: unknown): unknown {
  for (let next = successorOf(type); next; next = successorOf(type)) type = next
  return type
}

export class Version {
  readonly description: Description
  readonly moduleId: string
  next: Version | undefined
  type!: Class
  /** The statics as its module left them. */
  statics: Map<string, unknown> | undefined
  readonly #methods = new Map<string, unknown>()

  constructor(description: Description, moduleId: string) {
    for (const table of [description.members, description.fields, description.state]) Object.setPrototypeOf(table, null)
    this.description = description
    this.moduleId = moduleId
  }

  adopt<T>(made: T): T {
    if (typeof made !== 'function' || !made.prototype) return made // another library's createClass
    this.type = made
    versions.set(made, this)
    for (const [key, value] of ownValues(made.prototype as object)) this.#methods.set(key, value)
    for (const [key, value] of ownValues(made)) this.#methods.set(`static ${key}`, value)
    if (unsettled.push(this) === 1) queueMicrotask(settleClasses)
    return made
  }

  get hasNewerStatics(): boolean {
    return successorOf(this.type) !== undefined
  }

  /** Runs the newest code of a member. One that is gone does nothing. */
  call(key: string, self: unknown, args: ArrayLike<unknown>): unknown {
    if (key.startsWith('static ')) return this.#callStatic(key, self, args)
    if (this.next) return this.next.call(key, self, args)
    const method = this.description.fields[key]?.call(self) ?? this.#methods.get(key)
    return typeof method === 'function' ? Reflect.apply(method, self, args) : undefined
  }

  /** A static method that is called on an older version of its class works on the newest. */
  #callStatic(key: string, self: unknown, args: ArrayLike<unknown>): unknown {
    const type = newestOf(this.type) as object
    const version = versions.get(type) // a class with private members has none
    const method: unknown = version ? version.#methods.get(key) : Reflect.get(type, key.slice('static '.length))
    return typeof method === 'function' ? Reflect.apply(method, newestOf(self), args) : undefined
  }

  /** The value of an arrow-function field, which stays the same through edits. */
  field(key: string, self: unknown): Method {
    const first = (this.description.fields[key] as (this: unknown) => Method).call(self)
    const run = (...args: unknown[]): unknown => (this.next ? this.next.call(key, self, args) : first(...args))
    return disguised(key === 'componentWillUnmount' ? () => withOldStatics(run) : run, first)
  }

  /** The value of a static arrow function, which follows edits wherever the app holds it. */
  staticField(key: string, first: Method): Method {
    this.#methods.set(key, first)
    return disguised((...args) => (this.hasNewerStatics ? this.#callStatic(key, undefined, args) : first(...args)), first)
  }
}

function disguised(stable: Method, first: Method): Method {
  Object.setPrototypeOf(stable, Object.getPrototypeOf(first) as object)
  return Object.defineProperties(stable, { name: { value: first.name }, length: { value: first.length } })
}

/** Own data properties. No getter runs. */
export function ownValues(target: object): Map<string, unknown> {
  const entries = Object.entries(Object.getOwnPropertyDescriptors(target))
  return new Map(entries.filter(([, property]) => 'value' in property).map(([key, { value }]) => [key, value as unknown]))
}

/** Notes the statics of new classes. What differs from this later is the app's doing. */
export function settleClasses(): void {
  for (const version of unsettled.splice(0)) version.statics = ownValues(version.type)
}
