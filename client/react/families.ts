// A family is the versions of one component. React treats its members as one
// type and renders the current one. Families are made only for edited modules,
// by pairing what the old and the new run registered under the same name.

import { read, valuesOf } from '../modules/bindings.ts'
import { isCold } from '../modules/hotLoader.ts'
import { type Bindings, type Instance, instanceOf, type Module, modules } from '../modules/registry.ts'
import { isSameData } from './classes/compare.ts'
import { patchClass, prepareClass } from './classes/patch.ts'
import { originalOf } from './guards.ts'
import { callersOf } from './outdated.ts'
import { bridgeTo, isImportedByEntry } from './shapes.ts'
import { callsSameHooks, keepsState } from './signatures.ts'
import { checkWrites } from './writes.ts'

export interface Family {
  current: object
  /** Its earlier versions, if it is a memo. React mounts those as they are. */
  memos?: WeakRef<Wrapper>[]
  /** It is a wrapper that now renders a component of another shape. */
  isBridge?: boolean
}

/** The argument of React's scheduleRefresh. */
export interface Changes {
  updatedFamilies: Set<Family>
  staleFamilies: Set<Family>
}

const families = new WeakMap<object, Family>()
/** New versions that React has not been told of. */
const upcoming = new Map<Family, { next: object; remounts: boolean }>()

export function familyOf(type: unknown): Family | undefined {
  return families.get(originalOf(type) as object)
}

export function takeChanges(): Changes {
  const changes: Changes = { updatedFamilies: new Set(), staleFamilies: new Set() }
  for (const [family, { next, remounts }] of upcoming) {
    const isClass = shapeOf(next) === 'class'
    // React remounts an updated class. A family with no members still makes it retry what has failed.
    if (isClass && !remounts && patchClass(family.current, next)) changes.updatedFamilies.add({ current: next })
    else changes[remounts || isClass ? 'staleFamilies' : 'updatedFamilies'].add(family)
    family.current = next
    // Before 19, React goes on asking the memo that it mounted whether props are equal.
    for (const memo of family.memos ?? []) Object.assign(memo.deref() ?? {}, { compare: (next as Wrapper).compare })
  }
  upcoming.clear()
  return changes
}

/** Makes one class the next version of another, whatever their names. */
export function replaceClass(old: object, next: object): void {
  const family = familyOf(old) ?? { current: old }
  prepareClass(old, next)
  families.set(old, family).set(next, family)
  upcoming.set(family, { next, remounts: upcoming.get(family)?.remounts === true })
}

/** The fields of memo, forwardRef and lazy objects. */
interface Wrapper {
  $$typeof?: symbol
  type?: unknown
  compare?: unknown
  render?: unknown
  _payload?: { _result?: unknown }
  _result?: unknown
}

type Shape = 'function' | 'class' | 'memo' | 'forward_ref' | 'lazy'

function shapeOf(value: unknown): Shape | undefined {
  if (typeof value === 'function') {
    const prototype = value.prototype as { isReactComponent?: unknown } | undefined
    if (prototype?.isReactComponent) return 'class'
    const isPlain = !prototype || (Object.getPrototypeOf(prototype) === Object.prototype && Object.getOwnPropertyNames(prototype).length <= 1)
    return isPlain ? 'function' : undefined
  }
  const tag = (value as Wrapper | null | undefined)?.$$typeof
  return (['memo', 'forward_ref', 'lazy'] as const).find((shape) => tag === Symbol.for(`react.${shape}`))
}

function isSame(old: unknown, next: unknown): boolean {
  return Object.is(old, next) || (familyOf(old) !== undefined && familyOf(old) === familyOf(next))
}

/** One run of a module, as pairing sees it. */
class Run {
  readonly instance: Instance
  /** Each component under the first name that it was registered with. */
  readonly names = new Map<unknown, string>()
  #imported: Set<unknown> | undefined

  constructor(instance: Instance) {
    this.instance = instance
    for (const [value, name] of instance.components ?? []) if (shapeOf(value) && !this.names.has(value)) this.names.set(value, name)
  }

  /** A call may return another module's component, which this one must not replace. */
  imports(value: unknown): boolean {
    return (this.#imported ??= new Set(this.instance.deps.flatMap((dep) => valuesOf(dep.instance)))).has(value)
  }
}

/** For each old component that is now a bridge, the one that it renders. */
const bridges = new WeakMap<object, unknown>()

function replace(old: object, next: object): Family {
  const family = familyOf(old) ?? { current: old }
  families.set(old, family).set(next, family)
  upcoming.set(family, { next, remounts: true })
  return family
}

function bridge(old: Wrapper, next: unknown): void {
  bridges.set(old, next)
  const render = bridgeTo(next)
  if (typeof old === 'function') return void replace(old, (props: object) => render(props))
  replace(render, render)
  const forwarding = { $$typeof: Symbol.for('react.forward_ref'), render }
  const holds = { type: forwarding, compare: () => false }
  const isMemo = shapeOf(old) === 'memo'
  const family = replace(old, isMemo ? Object.assign(old, holds) : forwarding)
  family.isBridge = true
  for (const memo of family.memos ?? []) Object.assign(memo.deref() ?? {}, holds)
}

class Pairing {
  readonly #old: Run
  readonly #next: Run
  readonly #pairs: { name: string; old: unknown; next: unknown }[] = []

  constructor(old: Instance, next: Instance) {
    this.#old = new Run(old)
    this.#next = new Run(next)
    const unpaired = new Map([...this.#old.names].map(([value, name]) => [name, value]))
    const newcomers = new Set<unknown>()
    for (const [value, name] of this.#next.names) {
      if (unpaired.has(name)) this.#pairs.push({ name, old: unpaired.get(name), next: value })
      else newcomers.add(value)
      unpaired.delete(name)
    }
    // A renamed component is still the same one if it is the same export.
    const leavers = new Set(unpaired.values())
    for (const name of newcomers.size > 0 ? Object.keys(next.bindings) : []) {
      const pair = { name, old: read(old.bindings, name), next: read(next.bindings, name) }
      if (shapeOf(pair.next) !== 'lazy' && leavers.has(pair.old) && newcomers.has(pair.next)) this.#pairs.push(pair)
    }
  }

  /** Bridges each export that had one of `from` and now has one of `to`, and is not paired; see shapes.ts. */
  bridge(from: Shape[], to: Shape[]): void {
    const { bindings, module } = this.#next.instance
    for (const name of Object.keys(bindings)) {
      const [old, next] = [read(this.#old.instance.bindings, name), read(bindings, name)]
      if (!from.includes(shapeOf(old) as Shape) || !to.includes(shapeOf(next) as Shape) || isSame(old, next)) continue
      if (this.#old.names.has(old) && !this.#old.imports(old) && isImportedByEntry(module)) bridge(old as Wrapper, next)
    }
  }

  join(shapes: Shape[]): void {
    for (const { name, old, next } of this.#pairs) {
      if (!shapes.includes(shapeOf(next) as Shape)) continue
      // A higher-order component may call the function that it was given, and so hold that one's state.
      const innerChanged = this.#pairs.some(
        (inner) => inner.name.startsWith(`${name}/`) && typeof inner.next === 'function' && !callsSameHooks(inner.old, inner.next),
      )
      this.#join(old, next, this.#next.instance.resetsComponents || isCold(next) || innerChanged)
    }
  }

  #join(old: unknown, next: unknown, remounts: boolean): boolean {
    if (isSame(old, next)) return true
    if (bridges.has(old as object) || familyOf(next) || this.#old.imports(old) || this.#next.imports(next)) return false
    const shape = shapeOf(next)
    if (typeof old === 'function' && typeof next === 'function') {
      if (shape === 'class') prepareClass(old, next)
      remounts ||= (shape === 'class') !== (shapeOf(old) === 'class') || !keepsState(old, next)
    } else if (!shape || shape !== shapeOf(old) || !this.#joinWrapped(shape, old as Wrapper, next as Wrapper, remounts)) {
      return false
    }
    const family = familyOf(old) ?? { current: old as object }
    if (shape === 'memo') (family.memos ??= []).push(new WeakRef(old as Wrapper))
    families.set(old as object, family).set(next as object, family)
    upcoming.set(family, { next: next as object, remounts: remounts || upcoming.get(family)?.remounts === true })
    return true
  }

  /** React keeps what a mounted wrapper holds, so two wrappers are one only if they hold the same. */
  #joinWrapped(shape: Shape, old: Wrapper, next: Wrapper, remounts: boolean): boolean {
    if (shape === 'lazy') {
      const result = old['_payload'] ? old['_payload']['_result'] : old['_result']
      const loaded = (result as Bindings | null | undefined)?.['default'] ?? result
      const targets = Object.values(this.#next.instance.record.links.imports ?? {})
      return targets.some((id) => valuesOf(modules.get(id)?.instance).some((value) => isSame(loaded, value)))
    }
    if (String(old.compare) !== String(next.compare)) return false
    const [before, after] = shape === 'memo' ? [old.type, next.type] : [old.render, next.render]
    const namesDiffer = this.#old.names.get(before) !== this.#next.names.get(after)
    return isSame(before, after) || (!namesDiffer && this.#join(before, after, remounts))
  }
}

/** Pairs the components of modules that have just run again with those they replace. */
export function pairComponents(stale: Module[]): void {
  const pairings = stale.flatMap(({ previous, instance }) => (previous?.components && instance ? new Pairing(previous, instance) : []))
  // What a wrapper holds is paired before the wrapper.
  for (const pairing of pairings) {
    pairing.bridge(['function'], ['memo', 'forward_ref']) // first, or it would be paired with what the wrapper holds
    pairing.join(['function', 'class'])
    pairing.join(['memo', 'forward_ref'])
    pairing.bridge(['memo', 'forward_ref'], ['function', 'class', 'memo', 'forward_ref'])
  }
  for (const pairing of pairings) pairing.join(['lazy'])
  checkWrites(stale, (old, next) => Object.is(old, next) || (isSame(old, next) && !hasOtherCallers(old)))
}

/** Whether a component has been called as a function by code that this update does not replace. */
function hasOtherCallers(component: unknown): boolean {
  return callersOf(component).some((caller) => !upcoming.has(familyOf(caller) as Family))
}

/** The properties of a component that only React reads. */
const readByReact = new Set(
  `$$typeof type render compare displayName propTypes contextType contextTypes childContextTypes getDerivedStateFromProps
  getDerivedStateFromError getDefaultProps _payload _init _debugInfo _ctor _status _result`.split(/\s+/),
)

function haveSameProperties(old: unknown, next: unknown): boolean {
  const [before, after] = [Object(old) as Bindings, Object(next) as Bindings]
  return Object.keys({ ...before, ...after }).every((key) => {
    if (key === 'defaultProps') return isSameData(before[key], after[key]) || haveSameProperties(before[key], after[key])
    return (shapeOf(next) && readByReact.has(key)) || isSame(before[key], after[key])
  })
}

/** React swaps what a component renders, but not what importers read from it, as in Card.Title or styled(Button). */
function isSwapped(old: unknown, next: unknown): boolean {
  if (Object.is(old, next)) return true
  return (isSame(old, next) || (next !== undefined && bridges.get(old as object) === next)) && haveSameProperties(old, next) && !hasOtherCallers(old)
}

/** The exports that importers would see stale: all that differ, other than as versions of one component. */
export function unswappedExports(module: Module): string[] {
  const [before, after] = [(module.previous ?? instanceOf(module)).bindings, instanceOf(module).bindings]
  const names = new Set([...Object.keys(before), ...Object.keys(after)])
  return [...names].filter((name) => !(name in before && name in after && isSwapped(read(before, name), read(after, name))))
}
