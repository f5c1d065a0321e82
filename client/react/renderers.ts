// The link to React. Each renderer announces itself and its commits to a
// global hook, which it shares with React's browser extension.

import { renderPatched } from './classes/patch.ts'
import { type Changes, type Family, familyOf } from './families.ts'
import { type Fiber, renderingOnce } from './strict.ts'

interface FiberRoot {
  current: Fiber & { memoizedState: { element: unknown } | null }
}

/** Only development builds of React 16.9 and later have these. */
interface Renderer {
  reconcilerVersion?: string
  setRefreshHandler?(resolve: (type: unknown) => Family | undefined): void
  scheduleRefresh?(root: FiberRoot, changes: Changes): void
  scheduleRoot?(root: FiberRoot, element: unknown): void
}

interface Hook {
  renderers: Map<number, Renderer>
  supportsFiber: boolean
  inject(renderer: Renderer): number
  onScheduleFiberRoot?(id: number, root: FiberRoot, element: unknown): void
  onCommitFiberRoot(id: number, root: FiberRoot, priority: unknown, didError: boolean): void
  onCommitFiberUnmount(): void
}

interface Root {
  renderer: number
  element: unknown
  /** An error that no boundary caught has unmounted it. */
  failed: boolean
}

const renderers = new Map<number, Renderer>()
const roots = new Map<FiberRoot, Root>()

function emptyHook(): Hook {
  const known = new Map<number, Renderer>()
  return {
    renderers: known,
    supportsFiber: true,
    inject: (renderer) => known.set(known.size + 1, renderer).size,
    onCommitFiberRoot() {},
    onCommitFiberUnmount() {},
  }
}

function adopt(renderer: Renderer, id: number): number {
  renderers.set(id, renderer)
  // Set from the start: React only remembers the error boundaries that it must retry while there is a handler.
  renderer.setRefreshHandler?.(familyOf)
  return id
}

export function attachToReact(): void {
  const globals = globalThis as unknown as Record<string, Hook | undefined>
  const hook = (globals['__REACT_DEVTOOLS_GLOBAL_HOOK__'] ??= emptyHook())
  const original = { ...hook }

  hook.renderers?.forEach(adopt)
  hook.inject = (renderer) => adopt(renderer, original.inject.call(hook, renderer))

  hook.onScheduleFiberRoot = (id, root, element) => {
    if (element === null) roots.delete(root)
    else roots.set(root, { renderer: id, element, failed: false })
    original.onScheduleFiberRoot?.call(hook, id, root, element)
  }

  hook.onCommitFiberRoot = (id, root, priority, didError) => {
    const element = root.current.memoizedState?.element
    const known = roots.get(root)
    if (element !== null && element !== undefined) roots.set(root, { renderer: id, element, failed: false })
    else if (known && didError) known.failed = true
    else if (!known?.failed) roots.delete(root)
    original.onCommitFiberRoot.call(hook, id, root, priority, didError)
  }
}

export function mountedRoots(): { current: unknown }[] {
  return [...roots.keys()]
}

/** Renders the new versions of components, and mounts again each root that an error took down. */
export function refreshRoots(changes: Changes): void {
  if (changes.updatedFamilies.size + changes.staleFamilies.size === 0) return
  for (const [root, { renderer, element, failed }] of Array.from(roots)) {
    const react = renderers.get(renderer)
    const refresh = (): void => react?.scheduleRefresh?.(root, changes)
    try {
      if (failed) react?.scheduleRoot?.(root, element)
      else if (react?.reconcilerVersion?.startsWith('19.')) renderingOnce(root, changes.updatedFamilies, refresh)
      else refresh()
    } catch (error) {
      reportError(error)
    }
  }
  renderPatched()
}
