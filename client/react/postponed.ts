// React renders everything below an edited component again, which for an edit
// near the root is the whole app. A large subtree whose props are unchanged is
// put off until the edit has been painted. It is not left out, since it may
// read something that the edited component changes as it renders.

import { eachBelow, type Fiber, type Internals, setOnBoth } from './fibers.ts'

/** A subtree with fewer fibers than this renders within a millisecond or two. */
const manyFibers = 200

const FUNCTION = 0

interface Element {
  type?: unknown
  key?: unknown
  props?: Record<string, unknown>
}

const postponed = new Map<Fiber, Internals>()
let isAllowed = false

/** Runs `render`, during which subtrees may be put off. A hidden tab has no paint to hurry, and its timers are slowed. */
export function whilePostponing(render: () => void): void {
  isAllowed = !document.hidden
  try {
    render()
  } finally {
    isAllowed = false
  }
}

export function hasPostponed(): boolean {
  return postponed.size > 0
}

/** Counts down from `left` for each fiber below this one, and stops at zero. */
function countDown(top: Fiber, left: number): number {
  for (let fiber = top.child; fiber && left > 0; fiber = fiber.sibling) left = countDown(fiber, left - 1)
  return left
}

function largeChildren(parent: Fiber, found: Fiber[]): Fiber[] {
  for (let fiber = parent.child; fiber; fiber = fiber.sibling) {
    if (countDown(fiber, manyFibers) > 0) continue
    if (fiber.tag === FUNCTION) found.push(fiber)
    else largeChildren(fiber, found)
  }
  return found
}

function haveSameValues(a: Record<string, unknown>, b: Record<string, unknown>): boolean {
  const keys = Object.keys(a)
  return keys.length === Object.keys(b).length && keys.every((key) => Object.hasOwn(b, key) && Object.is(a[key], b[key]))
}

/**
 * Compares what a component has just returned with the fibers of its last render.
 * React skips a fiber whose props are the very object that it has, so this gives it that object.
 */
export function postponeUnchanged(react: Internals, last: Fiber, returned: unknown): void {
  if (!isAllowed) return
  const large = largeChildren(last, [])
  function visit(node: unknown): void {
    if (Array.isArray(node)) return node.forEach(visit)
    const { type, key, props } = (node ?? {}) as Element
    if (!props || large.length === 0) return
    const at = large.findIndex((fiber) => fiber.elementType === type && fiber.key === key && haveSameValues({ ...fiber.memoizedProps }, props))
    const [fiber] = at < 0 ? [] : large.splice(at, 1)
    if (!fiber) return visit(props['children'])
    if (fiber.memoizedProps !== props) postponed.set(fiber, react)
    fiber.memoizedProps = props
  }
  visit(returned)
}

/** Schedules the subtrees that were put off and are still below one of the `tops`. */
export function schedulePostponed(tops: Fiber[]): void {
  const due: [Fiber, Internals][] = []
  for (const top of tops) {
    eachBelow(top, (fiber) => {
      const react = postponed.get(fiber) ?? postponed.get(fiber.alternate ?? fiber)
      if (react) due.push([fiber, react])
      return true
    })
  }
  postponed.clear()
  for (const [fiber] of due) setOnBoth(fiber, { pendingProps: { ...fiber.memoizedProps } })
  for (const [fiber, react] of due) react.scheduleUpdate?.(fiber)
}

/** Waits for the next frame to be painted. A tab that gets hidden paints none. */
export function afterPaint(): Promise<void> {
  return new Promise((resolve) => {
    requestAnimationFrame(() => setTimeout(resolve))
    setTimeout(resolve, 100)
  })
}
