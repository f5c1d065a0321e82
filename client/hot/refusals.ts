// Boundaries that could not take their update. The server answers each
// Invalidate with the next step: another update, or a reload.

import { emit } from '../events.ts'
import type { Instance } from '../modules/registry.ts'
import { flushReport } from '../modules/report.ts'
import type { Invalidate, Refusal, Update } from '../protocol.ts'
import { send } from '../transport.ts'

/** For each instance that an update made, the request that would resume that update. */
const requests = new WeakMap<Instance, Invalidate>()
const refused = new WeakSet<Instance>()
const unanswered: Invalidate[] = []
/** While an update is being applied, refusals gather in its request. */
let gathering: Invalidate | undefined

export function beginRefusals(update: Update, instances: Instance[]): void {
  const answered = unanswered.findIndex(({ refusals }) => update.refusals?.some(({ id }) => id === refusals[0]?.id))
  if (answered >= 0) unanswered.splice(answered, 1)
  gathering = { type: 'invalidate', refusals: [], earlier: update.refusals ?? [], fresh: instances.map(({ module }) => module.id) }
  for (const instance of instances) requests.set(instance, gathering)
}

/** Sends what was gathered. */
export function endRefusals(): void {
  const request = gathering
  gathering = undefined
  if (request?.refusals.length) ask(request)
}

/**
 * Passes an update on to a module's importers, or just to those that use
 * `exports`. It counts once for each run that an update caused, and not at all
 * for a module that has already refused on the way here.
 */
export function refuse(instance: Instance, exports: string[] | null, message: string): void {
  const request = requests.get(instance)
  const { id, path } = instance.module
  const stands = (earlier: Refusal): boolean => earlier.id === id && (earlier.exports === null || exports !== null)
  if (!request || refused.has(instance) || request.earlier.some(stands)) return
  refused.add(instance)
  void emit('vite:invalidate', { path, message, firstInvalidatedBy: request.earlier[0]?.id ?? path })
  const refusal = { id, exports, message }
  if (request === gathering) request.refusals.push(refusal)
  else ask({ ...request, refusals: [refusal] })
}

function ask(request: Invalidate): void {
  unanswered.push(request)
  flushReport()
  send(request)
}

export function resendRefusals(): void {
  unanswered.forEach(send)
}

export function awaitsAnswer(): boolean {
  return unanswered.length > 0
}
