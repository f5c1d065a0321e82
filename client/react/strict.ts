// StrictMode renders a component twice. React 19 forgets in the second render that
// the component was edited, and so leaves its effects with the old code running.
// An edited component is therefore taken out of StrictMode for that one render.

import { type Family, familyOf } from './families.ts'

export interface Fiber {
  type: unknown
  mode: number
  child: Fiber | null
  sibling: Fiber | null
  alternate: Fiber | null
}

/** StrictLegacyMode, among the bits of a fiber's mode in React 19. */
const strict = 8

function eachBelow(top: Fiber, visit: (fiber: Fiber, parent: Fiber) => void): void {
  const open = [top]
  for (let parent = open.pop(); parent; parent = open.pop()) {
    for (let fiber = parent.child; fiber; fiber = fiber.sibling) {
      visit(fiber, parent)
      open.push(fiber)
    }
  }
}

function setStrict(fiber: Fiber, isStrict: boolean): void {
  fiber.mode = isStrict ? fiber.mode | strict : fiber.mode & ~strict
  if (fiber.alternate) fiber.alternate.mode = isStrict ? fiber.alternate.mode | strict : fiber.alternate.mode & ~strict
}

/** Calls `refresh`, which renders at once, with the components of `edited` rendering a single time. */
export function renderingOnce(root: { current: Fiber }, edited: Set<Family | undefined>, refresh: () => void): void {
  let lifted = false
  eachBelow(root.current, (fiber) => {
    if (!(fiber.mode & strict) || !edited.has(familyOf(fiber.type))) return
    setStrict(fiber, false)
    lifted = true
  })
  try {
    refresh()
  } finally {
    // The mode is inherited, so this also reaches the children that the render made.
    if (lifted) eachBelow(root.current, (fiber, parent) => parent.mode & strict && setStrict(fiber, true))
  }
}
