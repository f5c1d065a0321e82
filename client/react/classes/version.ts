// One evaluation of a class, as internal/compiler/classes.go describes it.
// A version whose instances were patched forwards every call to its successor.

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

  /** Runs the newest code of a member. One that is gone does nothing. */
  call(key: string, self: unknown, args: ArrayLike<unknown>): unknown {
    if (this.next) return this.next.call(key, self, args)
    const method = this.description.fields[key]?.call(self) ?? this.#methods.get(key)
    if (typeof method !== 'function') return undefined
    return Reflect.apply(method, self === undefined ? undefined : this.#receiver(key, self), args)
  }

  /** A static method that is called on an older version of its class works on this one. */
  #receiver(key: string, self: unknown): unknown {
    let version = key.startsWith('static ') ? versions.get(self as object) : undefined
    while (version?.next) version = version.next
    return version?.type ?? self
  }

  /** The value of an arrow-function field, which stays the same through edits. */
  field(key: string, self: unknown): Method {
    return this.#following(key, self, (this.description.fields[key] as (this: unknown) => Method).call(self))
  }

  /** The value of a static arrow function, which follows edits wherever the app holds it. */
  staticField(key: string, first: Method): Method {
    this.#methods.set(key, first)
    return this.#following(key, undefined, first)
  }

  #following(key: string, self: unknown, first: Method): Method {
    const stable = (...args: unknown[]): unknown => (this.next ? this.next.call(key, self, args) : first(...args))
    Object.setPrototypeOf(stable, Object.getPrototypeOf(first) as object)
    return Object.defineProperties(stable, { name: { value: first.name }, length: { value: first.length } })
  }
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
