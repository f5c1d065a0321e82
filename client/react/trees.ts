// What the error panel and the inspector read of React's trees. Nothing here changes a fiber.

import { messageOf } from '../overlay/stack.ts'
import type { Fiber } from './fibers.ts'

interface Root {
  current: Fiber
  /** From React 19 on. */
  onUncaughtError?: (error: unknown, info: { componentStack?: string }) => void
}

interface Hook {
  renderers?: Map<number, { getCurrentFiber?: () => Fiber | null }>
  onScheduleFiberRoot?(id: number, root: Root, ...rest: unknown[]): void
  onCommitFiberRoot(id: number, root: Root, ...rest: unknown[]): void
}

/** Each with the ID of its renderer. */
export const nonEmptyRoots = new Map<Root, number>()
const watched = new WeakSet<Root>()
const componentStacks = new WeakMap<object, string>()
/** React before 19 renders a component that threw again, which makes another error with the same message. */
let replayed: { message: string; stack: string } | undefined
let hook: Hook | undefined

/** Follows React's commits, through the hook that attachToReact has set up. */
export function watchCommits(onCommit: () => void): void {
  hook = (globalThis as unknown as Record<string, Hook>)['__REACT_DEVTOOLS_GLOBAL_HOOK__'] as Hook
  const original = { ...hook }
  hook.onScheduleFiberRoot = (id, root, ...rest) => {
    watchErrors(root)
    original.onScheduleFiberRoot?.call(hook, id, root, ...rest)
  }
  hook.onCommitFiberRoot = (id, root, ...rest) => {
    watchErrors(root) // a hydrated root is never announced
    if (root.current.child) nonEmptyRoots.set(root, id)
    else nonEmptyRoots.delete(root)
    onCommit()
    original.onCommitFiberRoot.call(hook, id, root, ...rest)
  }
}

function watchErrors(root: Root): void {
  const handle = root.onUncaughtError
  if (!handle || watched.has(root)) return
  watched.add(root)
  root.onUncaughtError = (error, info) => {
    // For a component that an edit has reached, React's stack may name the runtime's guard in its place.
    const stack = info.componentStack?.includes(import.meta.url) ? renderingNames() : info.componentStack
    if (stack) componentStacks.set(Object(error) as object, stack)
    handle(error, info)
  }
}

export function renderingFiber(): Fiber | undefined {
  for (const renderer of hook?.renderers?.values() ?? []) {
    const fiber = renderer.getCurrentFiber?.()
    if (fiber) return fiber
  }
  return undefined
}

/** A component stack with no places, from the component that React is at. */
function renderingNames(): string {
  let stack = ''
  for (let fiber: Fiber | null | undefined = renderingFiber(); fiber; fiber = fiber.return) {
    const component = functionOf(fiber.type)
    if (component) stack += `\n    at ${nameOf(component)}`
  }
  return stack
}

/** Remembers the components that React is rendering as an error is thrown. React before 19 tells only boundaries. */
export function noteRenderingComponent(error: unknown): void {
  const stack = renderingNames()
  if (stack) replayed = { message: messageOf(error), stack }
}

export function componentStackOf(error: unknown): string | undefined {
  return replayed?.message === messageOf(error) ? replayed.stack : componentStacks.get(Object(error) as object)
}

/** The function or class of a fiber's type, which forwardRef wraps. */
export function functionOf(type: unknown): object | undefined {
  const inner = typeof type === 'object' ? (type as { render?: unknown } | null)?.render : type
  return typeof inner === 'function' ? inner : undefined
}

export function nameOf(component: object): string {
  const { displayName, name } = component as { displayName?: string; name?: string }
  return displayName || name || 'Anonymous'
}
