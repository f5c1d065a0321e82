// Whether the state of one version of a component fits the next.
// internal/compiler/signatures.go writes the signatures and gives their form.

interface Signature {
  calls: string
  customHooks: (() => unknown[]) | undefined
}

const alwaysReset = '!'
const signatures = new WeakMap<object, Signature>()

export function setSignature(user: object, calls: string, customHooks: Signature['customHooks']): void {
  signatures.set(user, { calls, customHooks })
}

interface HookCall {
  /** The hook's name and the hash of its initial value. */
  hook: string
  variable: string
}

/** A function's own hook calls, and those of each of its custom hooks. It throws when they cannot be known. */
function callsOf(user: unknown, open: unknown[]): { own: HookCall[]; nested: HookCall[][] } {
  if (typeof user !== 'function') throw new TypeError('a custom hook is no function')
  const signature = signatures.get(user)
  if (!signature || open.includes(user)) return { own: [], nested: [] }
  if (signature.calls === alwaysReset) throw new TypeError('its state never carries over')
  const own = signature.calls.split(' ').map((call) => {
    const colon = call.lastIndexOf(':')
    return { hook: call.slice(0, colon), variable: call.slice(colon + 1) }
  })
  return { own, nested: (signature.customHooks?.() ?? []).map((hook) => flatten(callsOf(hook, [...open, user]))) }
}

type Calls = ReturnType<typeof callsOf>

function flatten({ own, nested }: Calls): HookCall[] {
  return [...own, ...nested.flatMap((calls) => calls.concat({ hook: 'end', variable: '' }))]
}

/** Renaming a state variable keeps its state. Swapping two, which the order of hooks cannot show, does not. */
function areSame(old: Calls, next: Calls): boolean {
  const [before, after] = [flatten(old), flatten(next)]
  const hasMoved = ({ variable }: HookCall, i: number): boolean =>
    variable !== '' && variable !== before[i]?.variable && before.some((call) => call.variable === variable)
  return before.length === after.length && after.every((call, i) => call.hook === before[i]?.hook && !hasMoved(call, i))
}

/** No renaming is allowed here: it could not be told from a hook that came or went further up. */
function isStartOf(short: Calls, long: Calls): boolean {
  const start = { own: long.own.slice(0, short.own.length), nested: long.nested.slice(0, short.nested.length) }
  return areSame(short, start) && short.own.every((call, i) => call.variable === start.own[i]?.variable)
}

function compare(old: unknown, next: unknown, test: (before: Calls, after: Calls) => boolean): boolean {
  try {
    return test(callsOf(old, []), callsOf(next, []))
  } catch {
    return false
  }
}

export function callsSameHooks(old: unknown, next: unknown): boolean {
  return compare(old, next, areSame)
}

/** A component may also gain or lose hooks at its end; see hooks.ts. */
export function keepsState(old: unknown, next: unknown): boolean {
  return compare(old, next, (before, after) => areSame(before, after) || isStartOf(before, after) || isStartOf(after, before))
}
