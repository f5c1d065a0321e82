// The processes that plugins start during a build. A plugin may leave one
// running, as a type checker does, and count on Node to outlast it.

import type { ChildProcess } from 'node:child_process'
import { subscribe } from 'node:diagnostics_channel'

let started: ChildProcess[] | undefined

export function noteChildren(): void {
  if (!started) subscribe('child_process', (message) => started?.push((message as { process: ChildProcess }).process))
  started = []
}

/** One that is fed through its input is a service, such as a Sass compiler, and never ends by itself. */
function isRunning(child: ChildProcess): boolean {
  return child.pid !== undefined && child.exitCode === null && child.signalCode === null && !child.stdin
}

/** Resolves when they have ended, and their plugins have had a turn to fail the build. */
export async function awaitChildren(): Promise<void> {
  for (const child of started ?? []) {
    // oxlint-disable-next-line no-await-in-loop -- the end of one may start another
    if (isRunning(child) && process.getActiveResourcesInfo().includes('ProcessWrap')) await new Promise((resolve) => child.once('exit', () => setImmediate(resolve)))
  }
}
