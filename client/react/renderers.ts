// The link to React. Each renderer announces itself and its commits to a
// global hook, which it shares with React's browser extension.

import type { Instance } from '../modules/registry.ts'
import { renderPatched } from './classes/patch.ts'
import { renderConsumers, takeNewDefaults } from './contexts.ts'
import { type Changes, type Family, familyOf } from './families.ts'
import { eachBelow, type Fiber, type Internals } from './fibers.ts'
import { containErrors, guardClass, guarded, guardInstance, hasFailures, needsGuard, renderers as internals } from './guards.ts'
import { cleanUpAbandoned, learnToMountHooks } from './hooks.ts'
import { editedFibers, mountedBelow } from './mounted.ts'
import { afterPaint, hasPostponed, schedulePostponed, whilePostponing } from './postponed.ts'
import { replaceWrappers } from './shapes.ts'

interface FiberRoot {
  current: Fiber & { memoizedState: { element: unknown } | null }
  /** Since React 19. */
  onCaughtError?: (...args: unknown[]) => void
}

/** Only development builds of React 16.9 and later have these. */
interface Renderer extends Internals {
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

const renderers: Map<number, Renderer> = internals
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

const views = new WeakMap<Family, Family>()

/** A family as React sees it, with a guard around the current version. React tells families apart by identity. */
function viewOf(family: Family): Family {
  const view = views.get(family) ?? { current: family.current }
  view.current = guarded(family.current)
  views.set(family, view)
  return view
}

function viewsOf(families: Set<Family>): Set<Family> {
  return new Set(Array.from(families, viewOf))
}

function resolveFamily(type: unknown): Family | undefined {
  const family = familyOf(type)
  if (!family && !needsGuard(type)) return undefined
  guardClass(family?.current ?? type)
  return family ? viewOf(family) : { current: guarded(type as object) }
}

function adopt(renderer: Renderer, id: number): number {
  renderers.set(id, renderer)
  // Set from the start: React only remembers the error boundaries that it must retry while there is a handler.
  renderer.setRefreshHandler?.(resolveFamily)
  learnToMountHooks(renderer)
  return id
}

/** For each root whose caught errors are reported, whether a boundary has caught one since React last searched it. */
const hasCaught = new WeakMap<FiberRoot, boolean>()

function watchBoundaries(root: FiberRoot): void {
  const report = root.onCaughtError
  if (!report || hasCaught.has(root)) return
  hasCaught.set(root, root.current.child !== null) // a hydrated root is not announced before it renders
  root.onCaughtError = (...args) => {
    hasCaught.set(root, true)
    report(...args)
  }
}

/** Only React's own search finds the error boundaries that it must retry. */
function refreshRoot(react: Renderer, root: FiberRoot, changes: Changes, fibers: Fiber[] | undefined): void {
  if (!fibers || hasCaught.get(root) !== false) {
    watchBoundaries(root)
    if (hasCaught.has(root)) hasCaught.set(root, false)
    return react.scheduleRefresh?.(root, changes)
  }
  for (const fiber of fibers.flatMap((each) => mountedBelow(root.current, each) ?? [])) react.scheduleUpdate?.(fiber)
  react.scheduleRefresh?.(emptyRoot, changes) // which renders them at once
}

const emptyRoot = { current: { alternate: null, child: null, sibling: null } } as FiberRoot

export function attachToReact(): void {
  const globals = globalThis as unknown as Record<string, Hook | undefined>
  const hook = (globals['__REACT_DEVTOOLS_GLOBAL_HOOK__'] ??= emptyHook())
  const original = { ...hook }

  hook.renderers?.forEach(adopt)
  hook.inject = (renderer) => adopt(renderer, original.inject.call(hook, renderer))

  hook.onScheduleFiberRoot = (id, root, element) => {
    watchBoundaries(root)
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
    cleanUpAbandoned()
    original.onCommitFiberRoot.call(hook, id, root, priority, didError)
  }
}

export function rootFibers(): Fiber[] {
  return Array.from(roots.keys(), (root) => root.current)
}

function eachRoot(visit: (react: Renderer, root: FiberRoot, known: Root) => void): void {
  for (const [root, known] of Array.from(roots)) {
    try {
      visit(renderers.get(known.renderer) ?? {}, root, known)
    } catch (error) {
      reportError(error)
    }
  }
}

/** A refresh with no changes renders what has been scheduled, at once. */
function flush(): void {
  eachRoot((react, root) => react.scheduleRefresh?.(root, { updatedFamilies: new Set(), staleFamilies: new Set() }))
}

/** From React 18 a forced update waits for a later task. This has the next flush render it, while the guards are up. */
function hurry(react: Renderer, top: Fiber, instances: Set<unknown>): void {
  eachBelow(top, (fiber) => {
    if (!instances.has(fiber.stateNode)) return true
    // React 18 renders one lane at a time, but an update with no lane belongs to each.
    const forced = fiber.updateQueue?.shared?.interleaved
    if (forced) forced.lane = 0
    react.scheduleUpdate?.(fiber)
    return true
  })
}

function renderPostponed(): void {
  schedulePostponed(rootFibers())
  flush()
}

/** Ends a refresh that has put subtrees off. */
async function finishRefresh(): Promise<void> {
  if (!hasPostponed()) return
  await afterPaint()
  containErrors(renderPostponed, flush, rootFibers)
}

/**
 * Renders the new versions of components at once, and mounts again each root that an error took down.
 * `replaced` has the runs that the old versions came from. The result settles when the subtrees that were put off have rendered too.
 */
export function refreshRoots(changes: Changes, replaced?: Instance[]): Promise<void> | undefined {
  const contexts = takeNewDefaults()
  if (changes.updatedFamilies.size + changes.staleFamilies.size + contexts.size === 0) return undefined
  const seen = { updatedFamilies: viewsOf(changes.updatedFamilies), staleFamilies: viewsOf(changes.staleFamilies) }
  const fibers = replaced && editedFibers(replaced, changes)
  function bridgeFor(type: unknown): object | undefined {
    const family = familyOf(type)
    return family?.isBridge && changes.staleFamilies.has(family) ? family.current : undefined
  }
  function refresh(): void {
    if ([...changes.staleFamilies].some(({ isBridge }) => isBridge)) eachRoot((_, root) => replaceWrappers(root.current, bridgeFor))
    eachRoot((react, root, { element, failed }) => (failed ? react.scheduleRoot?.(root, element) : refreshRoot(react, root, seen, fibers)))
    const forced = renderPatched(guardInstance)
    if (forced.size > 0) eachRoot((react, root) => hurry(react, root.current, forced))
    if (contexts.size > 0) eachRoot((react, root) => renderConsumers(react, root.current, contexts))
    if (forced.size + contexts.size > 0) flush()
  }
  function refreshWhatChanged(): void {
    whilePostponing(refresh)
    if (hasPostponed() && hasFailures()) renderPostponed() // a second pass would retry and report them again
  }
  containErrors(refreshWhatChanged, flush, rootFibers)
  return finishRefresh()
}
