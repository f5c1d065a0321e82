// The "devserver" command of the npm package. It never touches process.stdin, and
// process.stderr only to fail, since Node changes the modes of streams that it opens.

import { findBinary } from './binary.ts'

/** Node has this from 22.15 on. */
const { execve } = process as { execve?: (file: string, args: string[], env: NodeJS.ProcessEnv) => never }
const isWindows = process.platform === 'win32'

function fail(error: unknown): never {
  console.error(`devserver: ${(error as Error).message}`)
  process.exit(1)
}

/** Runs the binary as a child, and ends as it does. */
function supervise(binary: string, args: string[]): void {
  const { spawn } = require('node:child_process') as typeof import('node:child_process') // execve need not wait for it to load
  const signals: NodeJS.Signals[] = isWindows ? ['SIGINT', 'SIGBREAK'] : ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT']
  // A Windows console signals the child itself, and kill() there would leave it no time to clean up.
  for (const signal of signals) process.on(signal, () => isWindows || child.kill(signal))
  const child = spawn(binary, args, { stdio: 'inherit' })
  child.on('error', fail)
  child.on('exit', (code, signal) => {
    process.exitCode = code ?? 1
    if (!signal) return
    process.removeAllListeners(signal)
    process.kill(process.pid, signal)
  })
}

try {
  const binary = findBinary()
  const args = process.argv.slice(2)
  if (execve && !isWindows) execve(binary, [binary, ...args], process.env)
  else supervise(binary, args)
} catch (error) {
  fail(error)
}
