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

/** A function's hook calls, and those of its custom hooks. It throws when they cannot be known. */
function callsOf(user: unknown, open: unknown[]): HookCall[] {
  if (typeof user !== 'function') throw new TypeError('a custom hook is no function')
  const signature = signatures.get(user)
  if (!signature || open.includes(user)) return []
  if (signature.calls === alwaysReset) throw new TypeError('a custom hook is out of reach')
  const own = signature.calls.split(' ').map((call) => {
    const colon = call.lastIndexOf(':')
    return { hook: call.slice(0, colon), variable: call.slice(colon + 1) }
  })
  const nested = (signature.customHooks?.() ?? []).flatMap((hook) => callsOf(hook, [...open, user]).concat({ hook: 'end', variable: '' }))
  return [...own, ...nested]
}

/** Renaming a state variable keeps its state. Swapping two, which the order of hooks cannot show, does not. */
export function keepsState(old: unknown, next: unknown): boolean {
  try {
    const [before, after] = [callsOf(old, []), callsOf(next, [])]
    const hasMoved = ({ variable }: HookCall, i: number): boolean =>
      variable !== '' && variable !== before[i]?.variable && before.some((call) => call.variable === variable)
    return before.length === after.length && after.every((call, i) => call.hook === before[i]?.hook && !hasMoved(call, i))
  } catch {
    return false
  }
}
