// Running linked modules in the order that the language specifies, with cycles
// and top-level await. The steps are those of its Cyclic Module Records.

import { ASYNC, USES_META } from '../protocol.ts'
import { mirrorExports } from './bindings.ts'
import { EVALUATED, EVALUATING, EVALUATING_ASYNC, type Instance, instanceOf, LINKED, type Waiting } from './registry.ts'
import { reportAccepts } from './report.ts'

let nextIndex = 0
let nextOrder = 0

/** Runs a module and what it imports. It returns a promise only if it has to wait. */
export function evaluate(instance: Instance): Promise<void> | undefined {
  const stack: Instance[] = []
  try {
    visit(instance, stack)
  } catch (error) {
    for (const unfinished of stack) finish(unfinished, { error })
    throw error
  }
  const { waiting, failure } = instance.cycleRoot
  if (failure) throw failure.error
  if (!waiting) return undefined
  return (waiting.done ??= new Promise((resolve, fail) => {
    waiting.settle = (outcome) => (outcome ? fail(outcome.error) : resolve())
  }))
}

/**
 * Runs one module of an update, whose order is already settled. A dependency
 * that has not run yet is then a later member of its cycle.
 */
export async function evaluateInPlace(instance: Instance): Promise<void> {
  if (instance.status !== LINKED) return evaluate(instance)
  instance.status = EVALUATING
  try {
    for (const dep of instance.deps.map(instanceOf)) {
      // oxlint-disable-next-line no-await-in-loop -- imports finish in order
      if (dep.status === EVALUATING_ASYNC) await evaluate(dep)
      if (dep.failure) throw dep.failure.error
    }
    const result = execute(instance)
    if (instance.record.flags & ASYNC) await result
    finish(instance, undefined)
  } catch (error) {
    finish(instance, { error })
    throw error
  }
}

function visit(instance: Instance, stack: Instance[]): void {
  if (instance.failure) throw instance.failure.error
  if (instance.status !== LINKED) return
  instance.status = EVALUATING
  instance.index = instance.ancestorIndex = nextIndex++
  instance.stack = stack
  stack.push(instance)

  let pendingDeps = 0
  for (const module of instance.deps) {
    let dep = instanceOf(module)
    visit(dep, stack)
    if (dep.status !== EVALUATING) {
      dep = dep.cycleRoot
      if (dep.failure) throw dep.failure.error
    } else if (dep.stack === stack) {
      // One on another stack is further up a require() call, and no part of this cycle.
      instance.ancestorIndex = Math.min(instance.ancestorIndex, dep.ancestorIndex)
    }
    if (dep.commonJS && dep.status === EVALUATING) mirrorExports(dep) // in a cycle, what it has exported so far
    if (dep.waiting) {
      pendingDeps++
      dep.waiting.parents.push(instance)
    }
  }

  if (pendingDeps > 0 || instance.record.flags & ASYNC) {
    instance.waiting = { order: nextOrder++, pendingDeps, parents: [], done: undefined, settle: undefined }
    if (pendingDeps === 0) executeAsync(instance)
  } else {
    execute(instance)
  }

  if (instance.ancestorIndex !== instance.index) return
  for (let member; member !== instance && (member = stack.pop()); ) {
    member.cycleRoot = instance
    if (member.waiting) member.status = EVALUATING_ASYNC
    else finish(member, undefined)
  }
}

function execute(instance: Instance): unknown {
  const { body } = instance
  instance.body = undefined
  return body?.()
}

function finish(instance: Instance, failure: Instance['failure']): Waiting | undefined {
  const { waiting } = instance
  instance.status = EVALUATED
  instance.failure = failure
  instance.stack = instance.waiting = undefined
  if (!failure) {
    instance.module.persisted?.settle()
    if (instance.record.flags & USES_META) reportAccepts(instance.module)
  }
  waiting?.settle?.(failure)
  return waiting
}

function executeAsync(instance: Instance): void {
  void (execute(instance) as Promise<unknown>).then(
    () => fulfil(instance),
    (error: unknown) => reject(instance, error),
  )
}

function fulfil(instance: Instance): void {
  if (instance.status === EVALUATED) return
  const ready: [order: number, instance: Instance][] = []
  gatherReady(finish(instance, undefined), ready)
  for (const [, next] of ready.toSorted(([a], [b]) => a - b)) {
    if (next.status === EVALUATED) continue
    if (next.record.flags & ASYNC) {
      executeAsync(next)
      continue
    }
    try {
      execute(next)
      finish(next, undefined)
    } catch (error) {
      reject(next, error)
    }
  }
}

function gatherReady(finished: Waiting | undefined, ready: [number, Instance][]): void {
  for (const parent of finished?.parents ?? []) {
    const { waiting } = parent
    if (!waiting || parent.cycleRoot.failure || --waiting.pendingDeps > 0) continue
    ready.push([waiting.order, parent])
    if (!(parent.record.flags & ASYNC)) gatherReady(waiting, ready)
  }
}

function reject(instance: Instance, error: unknown): void {
  if (instance.status === EVALUATED) return
  for (const parent of finish(instance, { error })?.parents ?? []) reject(parent, error)
}
