// The parts of React's internals that the refresh runtime relies on. They are
// the same from React 16.9 to 19, except where a comment says otherwise.

export interface Effect {
  tag: number
  create: () => unknown
  destroy?: (() => void) | undefined
  /** Where React 19 keeps `destroy`. */
  inst?: { destroy?: (() => void) | undefined }
  next: Effect
}

export interface HookState {
  memoizedState: unknown
  next: HookState | null
}

interface ContextRead {
  context: unknown
  next: ContextRead | null
}

export interface Fiber {
  tag: number
  type: unknown
  elementType: unknown
  stateNode: { forceUpdate?(): void; componentDidCatch?: unknown } | null
  /** Since React 17. */
  flags?: number
  return: Fiber | null
  child: Fiber | null
  sibling: Fiber | null
  alternate: Fiber | null
  key: unknown
  pendingProps: object | null
  memoizedProps: object | null
  memoizedState: HookState | null
  updateQueue: { baseState?: unknown; lastEffect?: Effect | null; shared?: { interleaved?: { lane: number } | null } } | null
  dependencies: { firstContext: ContextRead | null } | null
  _debugHookTypes: string[] | null
  _debugNeedsRemount: boolean
}

export type Dispatcher = Record<string, (...args: unknown[]) => unknown>

/** What a renderer offers to developer tools. Only development builds have it. */
export interface Internals {
  getCurrentFiber?(): Fiber | null
  scheduleUpdate?(fiber: Fiber): void
  currentDispatcherRef?: Record<string, Dispatcher | null>
}

export const CLASS = 1

/** Plain functions, those not yet rendered, forwardRef, and memo of a plain function. */
export function callsFunction({ tag }: Fiber): boolean {
  return tag === 0 || tag === 2 || tag === 11 || tag === 15
}

/** Visits the fibers below `top`, but not those below one for which `visit` returns false. */
export function eachBelow(top: Fiber, visit: (fiber: Fiber) => boolean): void {
  const open = [top]
  for (let parent = open.pop(); parent; parent = open.pop()) {
    for (let fiber = parent.child; fiber; fiber = fiber.sibling) if (visit(fiber)) open.push(fiber)
  }
}

export function effectsOf(fiber: Fiber): Set<Effect> {
  const last = fiber.updateQueue?.lastEffect
  const effects = new Set(last ? [last] : [])
  for (const effect of effects) effects.add(effect.next)
  return effects
}

export function hooksOf(fiber: Fiber): HookState[] {
  const hooks = []
  for (let hook = fiber.memoizedState; hook; hook = hook.next) hooks.push(hook)
  return hooks
}

/** React keeps two copies of a fiber, and either may be the one that it reads next. */
export function setOnBoth(fiber: Fiber, fields: Partial<Fiber>): void {
  Object.assign(fiber, fields)
  if (fiber.alternate) Object.assign(fiber.alternate, fields)
}

/** For a component stack, React calls a component without props and takes the error's outermost frame. That must not be a guard's. */
export function withoutFrame(error: unknown, { name }: { name: string }): unknown {
  if (error instanceof Error && error.stack) error.stack = error.stack.split('\n').filter((line) => !line.includes(name)).join('\n')
  return error
}
