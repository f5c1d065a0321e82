// A guard stands between React and a component's function, from the first edit
// that reaches it. It is the type of the fiber only: elements, names and the tree
// stay as they are. During an update it keeps an error inside the component that
// threw it; at any other time errors pass through.

import { clearRuntimeError, reportRuntimeError } from '../overlay/runtime.ts'
import { classGuard, type Containment, type Instance, isGuardable, retire, unwrapRenders, wrapRender } from './classes/guard.ts'
import { checkRendered } from './elements.ts'
import { callsFunction, CLASS, eachBelow, effectsOf, type Fiber, hooksOf, type Internals, setOnBoth, withoutFrame } from './fibers.ts'
import { noteEdited } from './held.ts'
import { abandon, renderEdited } from './hooks.ts'
import { postponeUnchanged } from './postponed.ts'

type Render = (...args: unknown[]) => unknown

interface Failure {
  react: Internals
  type: unknown
  error: Error
  /** Whether a fresh mount is worth a try: it had state, or there has been an edit since. */
  retries: boolean
}

export const renderers = new Map<number, Internals>()

const guards = new WeakMap<object, object>()
const originals = new WeakMap<object, object>()
/** The components that render nothing because they threw. */
const failures = new Map<Fiber, Failure>()
let update: { rendered: Set<Fiber>; retried: Set<unknown> } | undefined

export function originalOf(type: unknown): unknown {
  return originals.get(type as object) ?? type
}

function isForwardRef(type: unknown): type is { render: Render } {
  return (type as { $$typeof?: symbol } | null | undefined)?.$$typeof === Symbol.for('react.forward_ref')
}

function isFunctionComponent(type: unknown): type is Render {
  return typeof type === 'function' && !(type.prototype as { isReactComponent?: unknown } | undefined)?.isReactComponent
}

function canGuard(type: unknown): boolean {
  return isFunctionComponent(type) || isForwardRef(type) || isGuardable(type)
}

function withRender(type: object, render: unknown): object {
  return Object.create(type, { render: { value: render } }) as object
}

/** The guard for a function, a forwardRef or a class. Any other type is returned as it is. */
export function guarded<T>(type: T): T {
  if (originals.has(type as object) || !canGuard(type)) return type
  let guard = guards.get(type as object)
  if (!guard) {
    if (isGuardable(type)) guard = classGuard(type, containment)
    else guard = isForwardRef(type) ? withRender(type, guarded(type.render)) : new Proxy(type as Render, { apply: renderGuarded })
    guards.set(type as object, guard)
    originals.set(guard, type as object)
  }
  return guard as T
}

/** Whether a type that React is about to mount lies below an edit, and so needs a guard. */
export function needsGuard(type: unknown): boolean {
  // React asks about every mounted type as an update starts, before anything has rendered. That must cost nothing.
  if (!update || update.rendered.size + update.retried.size === 0) return false
  if (originals.has(type as object) || !canGuard(type)) return false
  if (update.retried.has(type)) return true
  for (const react of renderers.values()) {
    let fiber = react.getCurrentFiber?.()
    while (fiber && !callsFunction(fiber) && !update.rendered.has(fiber)) fiber = fiber.return
    if (fiber) return update.rendered.has(fiber)
  }
  return false
}

/** Guards a class until the current update ends. Any other type is left as it is. */
export function guardClass(type: unknown): void {
  if (update && isGuardable(type)) wrapRender(type.prototype, renderInstance)
}

/** The same for an instance whose `render` is a field. */
export function guardInstance(instance: Instance): void {
  if (update && Object.hasOwn(instance, 'render') && isGuardable(instance.constructor)) wrapRender(instance, renderInstance)
}

function classAtWork(): [Internals, Fiber] | [] {
  for (const react of renderers.values()) {
    const fiber = react.getCurrentFiber?.()
    if (fiber?.tag === CLASS) return [react, fiber]
  }
  return []
}

const containment: Containment = {
  current: () => classAtWork()[1]?.stateNode,
  constructed(instance) {
    const [, fiber] = classAtWork()
    if (fiber) fiber.elementType = originalOf(fiber.elementType) // before 19, a remount takes it from the type
    guardInstance(instance)
  },
  contains(error, standIn) {
    const [react, fiber] = classAtWork()
    if (!update || !react || !fiber || !isFault(error) || isForBoundary(fiber)) return false
    const isMounted = !standIn && fiber.alternate !== null
    if (!retire(standIn ?? (fiber.stateNode as Instance), isMounted)) return false
    fiber.elementType = originalOf(fiber.elementType)
    failures.set(fiber, { react, type: fiber.type, error, retries: isMounted })
    return true
  },
}

function renderInstance(instance: Instance, render: () => unknown): unknown {
  for (const react of renderers.values()) {
    const fiber = react.getCurrentFiber?.()
    if (!update || !fiber || fiber.stateNode !== instance) continue
    const last = fiber.alternate
    update.rendered.add(fiber)
    if (last) guardChildren(last)
    try {
      const children = checkRendered(render())
      if (last) postponeUnchanged(react, last, children)
      return children
    } catch (error) {
      if (!containment.contains(error)) throw error
      return null
    }
  }
  return render()
}

export function functionOf(type: unknown): unknown {
  return originalOf(isForwardRef(type) ? type.render : type)
}

function renderGuarded(component: Render, self: unknown, args: unknown[]): unknown {
  if (args.length === 0) {
    try {
      return Reflect.apply(component, self, args)
    } catch (error) {
      throw withoutFrame(error, renderGuarded)
    }
  }
  for (const react of renderers.values()) {
    const fiber = react.getCurrentFiber?.()
    if (fiber && callsFunction(fiber)) return renderFiber(react, fiber, component, self, args)
  }
  return Reflect.apply(component, self, args)
}

function call(component: Render, self: unknown, args: unknown[]): unknown {
  const children = Reflect.apply(component, self, args)
  return update ? checkRendered(children) : children
}

/** An edit near the root comes here for each component of the app, so the usual path makes no closure. */
function renderFiber(react: Internals, fiber: Fiber, component: Render, self: unknown, args: unknown[]): unknown {
  const last = fiber.alternate
  if (failures.size > 0 && (failures.has(fiber) || (last && failures.has(last)))) return renderNothing(fiber)
  fiber.elementType = originalOf(fiber.elementType) // before 19, a remount takes it from the type
  if (update) {
    update.rendered.add(fiber)
    if (last) guardChildren(last)
  }
  try {
    const isEdited = last && last.type !== fiber.type
    const children = isEdited ? renderEdited(react, last, fiber, call.bind(undefined, component, self, args)) : call(component, self, args)
    if (isEdited) noteEdited(react, fiber)
    if (last) postponeUnchanged(react, last, children)
    return children
  } catch (error) {
    if (!update || !isFault(error) || isForBoundary(fiber)) throw error
    failures.set(fiber, { react, type: fiber.type, error, retries: last !== null })
    if (last) effectsOf(last).forEach(abandon)
    // React checks that no hook of the last render is left over. This state is never used again.
    for (const hook of last ? hooksOf(last) : []) hook.next = null
    return renderNothing(fiber)
  }
}

/** An edit can make a child throw. Changing the type of the mounted fiber hides the guard from React's comparison. */
function guardChildren(parent: Fiber): void {
  for (let fiber = parent.child; fiber; fiber = fiber.sibling) {
    if (callsFunction(fiber) || fiber.tag === CLASS) fiber.type = guarded(fiber.type)
    if (fiber.tag === CLASS) {
      guardClass(fiber.type)
      if (fiber.stateNode) guardInstance(fiber.stateNode as Instance)
    }
    if (!callsFunction(fiber)) guardChildren(fiber)
  }
}

/** Suspending and a router's redirects are thrown too. */
function isFault(thrown: unknown): thrown is Error {
  return thrown instanceof Error && !thrown.message.startsWith('Suspense Exception')
}

/**
 * React remounts a boundary that was showing an error. That error is the app's own, and no state is at stake.
 * An AppContainer with an error display asks for the errors of an update.
 */
function isForBoundary(fiber: Fiber): boolean {
  for (let above = fiber.return; above; above = above.return) {
    if (above.tag === CLASS && 'takesHotErrors' in (above.type as object)) return true
    if (above.tag === CLASS && ('getDerivedStateFromError' in (above.type as object) || above.stateNode?.componentDidCatch)) return !above.alternate
  }
  return false
}

/** The effects that were declared before the error must not start. */
function renderNothing(fiber: Fiber): null {
  fiber.updateQueue = null
  return null
}

function componentStack(fiber: Fiber): string {
  let stack = ''
  for (let at: Fiber | null = fiber; at; at = at.return) {
    const type = functionOf(at.type)
    if (typeof type === 'function') stack += `\n    at ${(type as { displayName?: string }).displayName ?? (type.name || 'Anonymous')}`
  }
  return stack
}

/** Mounts afresh each failed component that is due another try, and forgets those that have left the tree. */
function retry(tops: Fiber[], retried: Set<unknown>): void {
  const due = new Map([...failures].filter(([, { retries }]) => retries))
  const found: [Fiber, Failure][] = []
  for (const top of tops) {
    eachBelow(top, (fiber) => {
      const failure = due.get(fiber) ?? due.get(fiber.alternate ?? fiber)
      if (failure) found.push([fiber, failure])
      return !failure
    })
  }
  for (const fiber of due.keys()) failures.delete(fiber)
  for (const [fiber, { type }] of found) {
    retried.add(originalOf(type)).add(functionOf(type))
    setOnBoth(fiber, { _debugNeedsRemount: true })
  }
  for (const [fiber, { react }] of found) react.scheduleUpdate?.(fiber)
}

export function hasFailures(): boolean {
  return failures.size > 0
}

let reported: string[] = []

/** Runs `refresh`, which renders an update at once. `flush` renders what is scheduled, and `tops` gives the root fibers. */
export function containErrors(refresh: () => void, flush: () => void, tops: () => Fiber[]): void {
  for (const failure of failures.values()) failure.retries = true
  reported.forEach((key) => clearRuntimeError(key))
  update = { rendered: new Set(), retried: new Set() }
  try {
    refresh()
    if ([...failures.values()].some(({ retries }) => retries)) {
      retry(tops(), update.retried)
      flush()
    }
  } finally {
    update = undefined
    unwrapRenders()
  }
  // Every row of a list fails in the same way.
  const distinct = new Map([...failures].map(([fiber, { error }]) => [`render ${error.stack}`, { fiber, error }]))
  reported = [...distinct.keys()]
  for (const [key, { fiber, error }] of distinct) {
    console.error(error)
    reportRuntimeError(error, { componentStack: componentStack(fiber), key })
  }
}
