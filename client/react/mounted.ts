// React finds an edited component by searching the whole mounted tree. Function
// components say when they render (see outdated.ts), so the fibers of most edits
// are known without that, and an edit takes no longer in a larger app.

import type { Instance } from '../modules/registry.ts'
import { type Changes, familyOf } from './families.ts'
import type { Fiber } from './fibers.ts'
import { functionOf } from './guards.ts'

/** A longer list is given up, since it would keep unmounted fibers alive. */
const maxFibers = 64

export function noteFiber(instance: Instance, fiber: Fiber): void {
  const { fibers } = instance
  if (fibers === undefined) instance.fibers = [fiber]
  else if (fibers && !fibers.includes(fiber) && !fibers.includes(fiber.alternate ?? fiber) && fibers.push(fiber) > maxFibers) instance.fibers = null
}

/** For a run that has ended. Its fibers lead to other old runs, and those to theirs. */
export function forgetFibers(instance: Instance): void {
  instance.fibers = null
}

/** internal/compiler/outdated.go writes this call. */
function saysWhenItRenders(component: unknown): boolean {
  return typeof component !== 'function' || /\$\d*\.runs\("/.test(Function.prototype.toString.call(component))
}

/** The fibers that have rendered an edited component, mounted or not. It is undefined if React has to search. */
export function editedFibers(replaced: Instance[], { updatedFamilies, staleFamilies }: Changes): Fiber[] | undefined {
  if (staleFamilies.size > 0 || replaced.some(({ fibers }) => fibers === null)) return undefined
  const isEdited = (component: unknown): boolean => updatedFamilies.has(familyOf(component) as never)
  const before = replaced.flatMap(({ components }) => components?.map(([component]) => component).filter(isEdited) ?? [])
  const after = Array.from(updatedFamilies, ({ current }) => current)
  if (![...before, ...after].every(saysWhenItRenders)) return undefined
  return replaced.flatMap(({ fibers }) => (fibers as Fiber[] | undefined) ?? []).filter(({ type }) => isEdited(functionOf(type)))
}

/** The side of a fiber that is on the page below `top`, if it is. */
export function mountedBelow(top: Fiber, fiber: Fiber): Fiber | undefined {
  const isSide = (other: Fiber): boolean => other === fiber || other === fiber.alternate
  if (!fiber.return) return isSide(top) ? top : undefined
  let child = mountedBelow(top, fiber.return)?.child
  while (child && !isSide(child)) child = child.sibling
  return child ?? undefined
}
