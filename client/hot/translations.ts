// What the module of a .i18n file needs of the runtime; see internal/i18n/hot.js.

import { type Instance, instanceOf } from '../modules/registry.ts'
import { eachBelow, type Fiber } from '../react/fibers.ts'
import { renderers } from '../react/guards.ts'
import { nonEmptyRoots } from '../react/trees.ts'
import { refuse } from './refusals.ts'

export function translationHooks({ module }: Instance): object {
  return {
    /** Runs again the importers of the keys, but not those that only use the namespace. */
    refuseKeys: (): void => refuse(instanceOf(module), ['default'], 'a key that is in use was added or removed'),
    renderTrans,
  }
}

const transName = /^(Icu)?Trans(WithoutContext)?(\$?\d+)?$/

/** react-i18next's Trans listens to nothing, and would keep its text below a parent that does not either. */
function renderTrans(): void {
  for (const [root, renderer] of nonEmptyRoots) {
    const found: Fiber[] = []
    eachBelow(root.current as Fiber, (fiber) => {
      if (typeof fiber.type === 'function' && !fiber.stateNode && transName.test(fiber.type.name)) found.push(fiber)
      return true
    })
    // React drops a render whose props and state are as before.
    for (const fiber of found) fiber.memoizedProps = { ...fiber.memoizedProps }
    for (const fiber of found) renderers.get(renderer)?.scheduleUpdate?.(fiber)
  }
}
