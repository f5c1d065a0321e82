// Whether the instances of one version of a class fit the next, and what becomes of their state.

import { type Class, type Code, type Version, versions } from './version.ts'

/** A class and its edited bases, each with its successor. The most derived comes first. */
export type Lineage = [old: Version, next: Version][]

const mounting = ['componentWillMount', 'UNSAFE_componentWillMount', 'componentDidMount']
const remembered = new WeakMap<Code, unknown[] | undefined>()

function read([, , reads]: Code): unknown[] | undefined {
  try {
    return reads?.()
  } catch {
    return undefined
  }
}

function ancestry(type: unknown): Version[] {
  const version = versions.get(type as object)
  return typeof type === 'function' ? [...(version ? [version] : []), ...ancestry(Object.getPrototypeOf(type))] : []
}

/** Notes what old code sees, before its imports are forwarded to their new versions. */
export function rememberReads(type: object): void {
  for (const { description } of ancestry(type)) {
    const { construction, lasting, members, state } = description
    for (const code of [construction, ...lasting, ...Object.values(members), ...Object.values(state)]) remembered.set(code, read(code))
  }
}

function isSameCode(old: Code | undefined, next: Code | undefined, equal: (a: unknown, b: unknown) => boolean = Object.is): boolean {
  if (!old || !next || old === next) return old === next
  const [before, after] = [remembered.get(old), read(next)]
  return old[0] === next[0] && !!before && !!after && before.every((value, i) => equal(value, after[i]))
}

/** Deeper data counts as changed, which also ends a cycle. */
const maxDepth = 12

export function isSameData(a: unknown, b: unknown, depth = 0): boolean {
  if (Object.is(a, b)) return true
  if (!a || !b || depth > maxDepth) return false
  const prototype: unknown = Object.getPrototypeOf(a)
  if (prototype !== Object.getPrototypeOf(b) || (prototype !== Object.prototype && prototype !== Array.prototype)) return false
  const [before, after] = [Object.entries(a), Object.entries(b)]
  return before.length === after.length && before.every(([key, value], i) => key === after[i]?.[0] && isSameData(value, after[i]?.[1], depth + 1))
}

export function lineageOf(old: object, next: object): Lineage | undefined {
  const lineage: Lineage = []
  for (let [a, b] = [old, next]; a !== b; [a, b] = [Object.getPrototypeOf(a) as Class, Object.getPrototypeOf(b) as Class]) {
    const [before, after] = [versions.get(a), versions.get(b)]
    if (!before || !after || before.moduleId !== after.moduleId) return undefined
    if (lineage.length > 0 && before.type.name !== after.type.name) return undefined
    lineage.push([before, after])
  }
  return lineage
}

/** The keys of the state that take a new initial value, or undefined if instances must be made again. */
export function stateChanges(lineage: Lineage, type: object): [key: string, code: Code][] | undefined {
  const all = ancestry(type)
  const owner = all.find(({ description }) => Object.keys(description.state).length > 0)
  const changes: [string, Code][] = []
  for (const [{ description: old }, version] of lineage) {
    const next = version.description
    if (old.decorators !== next.decorators || !isSameCode(old.construction, next.construction)) return undefined
    if (!old.lasting.every((code) => next.lasting.some((other) => isSameCode(code, other)))) return undefined
    if (old.state[''] && !next.state['']) return undefined
    for (const [key, code] of Object.entries(next.state)) {
      if (isSameCode(old.state[key], code, isSameData)) continue
      if (!code[3] || version !== owner) return undefined
      changes.push([key, code])
    }
  }

  // What construction and mounting call is part of them, in whichever class it is defined.
  const setup = new Set(mounting)
  for (const { description } of all) for (const code of [description.construction, ...Object.values(description.state)]) for (const name of code[1]) setup.add(name)
  for (const name of setup) {
    if (lineage.some(([old, next]) => !isSameCode(old.description.members[name], next.description.members[name]))) return undefined
    for (const { description } of all) for (const used of description.members[name]?.[1] ?? []) setup.add(used)
  }
  return changes.length > 0 && setup.has('get state') ? undefined : changes
}
