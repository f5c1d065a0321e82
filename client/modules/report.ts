// Telling the server what this tab runs and accepts. Changes are gathered, and
// sent once the current script has run.

import { type Report, USES_META } from '../protocol.ts'
import { send } from '../transport.ts'
import { EVALUATED, type Module, modules, roots } from './registry.ts'

let running: Module[] = []
let pruned: Module[] = []
let pinned: Module[] = []
const accepting = new Set<Module>()
let isScheduled = false

function schedule(): void {
  if (!isScheduled) queueMicrotask(flushSoon)
  isScheduled = true
}

export function reportRunning(module: Module): void {
  running.push(module)
  schedule()
}

export function reportPruned(module: Module): void {
  pruned.push(module)
  schedule()
}

export function reportPinned(module: Module): void {
  pinned.push(module)
  schedule()
}

export function reportAccepts(module: Module): void {
  accepting.add(module)
  schedule()
}

/** Starts over, for a new socket. */
export function reportEverything(): void {
  running = [...modules.values()]
  pinned = running.filter((module) => roots.get(module) === 'pinned')
  for (const module of running) if (module.instance && module.instance.record.flags & USES_META) accepting.add(module)
  isScheduled = true
  flushSoon()
}

const manyModules = 500
/** Until it knows of a script, the server sends no update that could count on a report. */
let hasToldOfScripts = false

/** A large first report lets the app render first. */
function flushSoon(): void {
  if (!hasToldOfScripts && running.length > manyModules) setTimeout(flushReport, 50)
  else flushReport()
}

export function flushReport(): void {
  if (!isScheduled) return
  const report: Report = { type: 'report', running: [], pruned: pruned.map(({ id }) => id), pinned: pinned.map(({ id }) => id), accepts: {} }
  for (const { id, instance } of running) if (instance) report.running.push(id, instance.record.version)
  for (const { id, instance, previous } of accepting) {
    // Until an update has run to its end, the callbacks that count are still those of the last good run.
    const hot = (instance?.failure || (previous && instance?.status !== EVALUATED) ? previous : instance)?.hot
    if (instance) report.accepts[id] = hot?.summary() ?? { self: false, deps: [], exports: null }
  }
  hasToldOfScripts ||= running.some(({ instance }) => instance?.record.code)
  ;[running, pruned, pinned, isScheduled] = [[], [], [], false]
  accepting.clear()
  send(report)
}
