// Applying an update: dispose of the stale modules, run them again in the order
// of a fresh load, prune what nothing imports now, and tell the boundaries.

import { bindStars, exportsOf, retire, starSources } from '../modules/bindings.ts'
import { evaluateInPlace } from '../modules/evaluate.ts'
import { link } from '../modules/link.ts'
import { crashed, importChunk } from '../modules/loader.ts'
import { inOrder, survey } from '../modules/order.ts'
import {
  define,
  discardLater,
  EVALUATED,
  EVALUATING_ASYNC,
  type Instance,
  instanceOf,
  type Module,
  type ModuleRecord,
  modules,
  needs,
  roots,
} from '../modules/registry.ts'
import { attempt, emit } from '../events.ts'
import { reportAccepts, reportPruned } from '../modules/report.ts'
import { arrangeStyles, removeStyle } from '../modules/styles.ts'
import { showUpdateError } from '../overlay/runtime.ts'
import { type Boundary, type Chunk, type Update, USES_META } from '../protocol.ts'
import { pairComponents, takeChanges, unswappedExports } from '../react/families.ts'
import { forgetFibers } from '../react/mounted.ts'
import { noteRendered, noteReplaced } from '../react/outdated.ts'
import { refreshRoots } from '../react/renderers.ts'
import { reload } from '../reload.ts'
import { hmr, route } from '../settings.ts'
import { swapGuarded } from '../solid/errors.ts'
import { exportsBeyondSolid } from '../solid/exports.ts'
import { endHydration, registryOf } from '../solid/runtime.ts'
import { awaitsAnswer, beginRefusals, endRefusals, refuse } from './refusals.ts'
import { enterStatus, finishWebpackUpdate } from './webpack.ts'

/** How long an update may wait for an earlier one, stuck in an await of the app's. */
const patience = 5000

let queue = Promise.resolve()

export function enqueueUpdate(update: Update): void {
  const file = update.stale?.[0] ?? ''
  const timer = setTimeout(() => void reload('an earlier update never finished', file), patience)
  queue = queue
    .then(() => {
      clearTimeout(timer)
      return apply(update)
    })
    .catch((error: unknown) => {
      console.error(error)
      return reload('the update could not be applied', file)
    })
}

/** What an update that threw left undone. The next one takes it over. */
let unfinished: { stale: Module[]; boundaries: Boundary[]; importsChanged: boolean } | undefined

/** Replaced instances. Importers go on seeing them until all that follows from an edit has run. */
const retiring = new Set<Instance>()

async function apply(update: Update): Promise<void> {
  if (update.chunk) define(await chunkOf(update), true)
  const named = (update.stale ?? []).flatMap((id) => modules.get(id) ?? [])
  let stale = [...new Set([...(unfinished?.stale ?? []), ...named])].filter((module) => module.instance)
  const interrupted = stale.find((module) => crashed.has(module) || module.instance?.status === EVALUATING_ASYNC)
  if (interrupted) return reload('it never finished running', interrupted.id)

  const boundaries = uniqueBoundaries([...(unfinished?.boundaries ?? []), ...(update.boundaries ?? [])])
  const payload = viteUpdate(boundaries)
  if (stale.length > 0) await emit('vite:beforeUpdate', payload)

  const importsChanged = unfinished?.importsChanged || stale.some((module) => !sameImports(instanceOf(module).record, module.record))
  const live = importsChanged ? new Set(survey()) : undefined
  stale = inOrder(live ? stale.filter((module) => live.has(module)) : stale)

  const failure = await runAgain(stale, update)
  unfinished = failure && { stale, boundaries, importsChanged }
  if (hmr.overlay) showUpdateError(failure)
  if (!failure) {
    if (importsChanged) await prune()
    pairComponents(stale)
  }
  tellBoundaries(boundaries, new Set(stale), new Set(update.refusals?.map(({ id }) => id)))
  endRefusals()
  if (failure) return enterStatus('fail')

  for (const module of stale) module.previous = undefined
  if (!awaitsAnswer()) {
    for (const { module } of retiring) module.visible = undefined
    const retired = [...retiring].filter(({ module }) => module.instance)
    retiring.clear()
    noteReplaced(retired)
    retired.forEach(retire)
    const rendered = refreshRoots(takeChanges(), retired)
    finishWebpackUpdate()
    await rendered
    void noteRendered(retired)
  }
  if (stale.length === 0) return
  for (const { path } of payload.updates) console.debug(`[devserver] hot updated: ${path}`)
  await emit('vite:afterUpdate', payload)
}

let canEval = true

/** The code comes in the message, to save a request. A page whose policy forbids eval imports it instead. */
async function chunkOf({ chunk, code }: Update): Promise<Chunk> {
  const url = route(`chunks/${chunk}.js`)
  try {
    // oxlint-disable-next-line no-eval -- the server's own code, from its own socket
    if (canEval) return (0, eval)(`${code}//# sourceURL=${url}\n//# sourceMappingURL=${url}.map`) as Chunk
  } catch (error) {
    if (!(error instanceof EvalError || error instanceof TypeError)) throw error
    canEval = false
  }
  return importChunk(chunk)
}

function uniqueBoundaries(all: Boundary[]): Boundary[] {
  return [...new Map(all.map((boundary) => [`${boundary.id}\0${boundary.accepted}`, boundary])).values()]
}

function pathOf(id: string): string {
  return modules.get(id)?.path.replace(/\?direct$/, '') ?? id
}

function viteUpdate(boundaries: Boundary[]): { type: 'update'; updates: { path: string }[] } {
  const timestamp = Date.now()
  const updates = boundaries.map(({ id, accepted }) => {
    const isLink = modules.get(id)?.record.css === null
    return { type: isLink ? 'css-update' : 'js-update', path: pathOf(id), acceptedPath: pathOf(accepted), timestamp }
  })
  return { type: 'update', updates }
}

function importsOf(record: ModuleRecord): string[] {
  return [...needs(record), '', ...Object.values(record.links.imports ?? {})]
}

function sameImports(a: ModuleRecord, b: ModuleRecord): boolean {
  const [before, after] = [importsOf(a), importsOf(b)]
  return a === b || (before.length === after.length && before.every((id, i) => id === after[i]))
}

/** Returns the first error that a module threw, if any did. */
async function runAgain(stale: Module[], update: Update): Promise<{ path: string; error: unknown } | undefined> {
  // A module that is required only inside a function may not have run yet, and then stays so.
  const due = new Set(stale.filter((module) => module.previous || instanceOf(module).status === EVALUATED))
  enterStatus('check', 'prepare', 'dispose')
  for (const module of stale.toReversed()) {
    const old = instanceOf(module)
    // oxlint-disable-next-line no-await-in-loop -- importers are taken down before what they import
    if (old.hot) await old.hot.dispose()
    if (!old.failure && !module.previous) module.previous = old
    if (old.record.flags & USES_META) reportAccepts(module)
    module.persisted?.restart()
    if (registryOf(module)) endHydration()
    module.visible ??= module.previous
    retiring.add(old)
  }

  enterStatus('apply')
  const { instances, ready } = link(stale)
  beginRefusals(update, instances)
  rebindStars(stale)
  await ready
  for (const module of due) for (const dep of instanceOf(module).deps) if (instanceOf(dep).body) due.add(dep)

  let failure: { path: string; error: unknown } | undefined
  for (const module of inOrder([...due])) {
    try {
      // oxlint-disable-next-line no-await-in-loop -- modules run one after another
      await evaluateInPlace(instanceOf(module))
    } catch (error) {
      if (!failure || failure.error !== error) reportError(error)
      failure ??= { path: module.path, error }
    }
    if (module.previous?.hot || module.instance?.hot) reportAccepts(module) // only now is it known which run counts
  }
  return failure
}

async function prune(): Promise<void> {
  const live = new Set(survey()) // again, since the modules that just ran may have loaded more
  const dead = [...modules.values()].filter((module) => module.instance && !live.has(module))
  if (dead.length > 0) await emit('vite:beforePrune', { type: 'prune', paths: dead.map(({ path }) => path) })
  dead.forEach(removeStyle)
  arrangeStyles([...live])
  for (const module of dead.toSorted((a, b) => b.place - a.place)) {
    const { hot } = instanceOf(module)
    forgetFibers(instanceOf(module))
    // oxlint-disable-next-line no-await-in-loop -- importers are taken down before what they import
    if (hot) await hot.dispose().then(() => hot.prune())
    module.persisted?.clear()
    module.instance = module.previous = module.data = module.persisted = undefined
    roots.delete(module)
    crashed.delete(module)
    reportPruned(module)
  }
  discardLater(dead)
}

/** A barrel that did not run again must still pass on a name that is new behind it. */
function rebindStars(stale: Module[]): void {
  const grown = stale.filter(({ instance, previous }) => Object.keys(instance?.bindings ?? {}).some((name) => previous && !(name in previous.bindings)))
  if (grown.length === 0) return
  for (const { instance } of modules.values()) {
    if (instance?.record.links.stars && grown.some((module) => starSources(instance).has(instanceOf(module)))) bindStars(instance)
  }
}

function tellBoundaries(boundaries: Boundary[], stale: Set<Module>, refused: Set<string>): void {
  const acceptedBy = new Map<Module, Module[]>()
  for (const boundary of boundaries) {
    const [module, accepted] = [modules.get(boundary.id), modules.get(boundary.accepted)]
    // One that refused ran in an earlier step. One that ran again has already seen the new version of its dependency.
    const isNew = accepted && (stale.has(accepted) || (module !== accepted && refused.has(accepted.id)))
    if (module?.instance && isNew && (module === accepted || !stale.has(module))) {
      acceptedBy.set(module, [...(acceptedBy.get(module) ?? []), accepted])
    }
  }
  for (const [module, updated] of acceptedBy) {
    const listener = module.previous ?? instanceOf(module)
    const acceptances = listener.hot?.acceptances ?? []
    if (unfinished && registryOf(module)) continue // Solid would give up on it, where the fix can still be swapped in
    const beyondSolid = updated.includes(module) ? exportsBeyondSolid(module) : []
    for (const { ids, callback } of acceptances) {
      const targets = ids.map((id) => updated.find((accepted) => accepted.id === id)?.instance)
      if (!targets.some(Boolean)) continue
      const tell = (): unknown => callback(targets.map((target) => (target && !target.failure ? exportsOf(listener, target) : undefined)))
      void attempt(() => swapGuarded(module, tell))
    }
    if (unfinished) continue
    if (beyondSolid.length > 0) refuse(instanceOf(module), beyondSolid, `Solid cannot swap its export ${beyondSolid.join(', ')}`)
    for (const accepted of updated.filter(({ id }) => !acceptances.some(({ ids }) => ids.includes(id)))) {
      const names = accepted === module ? unswappedExports(module) : null
      if (names?.length === 0) continue
      refuse(instanceOf(accepted), names, names ? `Fast Refresh cannot swap its export ${names.join(', ')}` : 'its importer no longer accepts it')
    }
  }
}
