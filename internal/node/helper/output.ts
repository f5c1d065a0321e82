// The helper writes to the same terminal as the server, whose progress line leaves the cursor at its start.

import { isatty } from 'node:tty'

const eraseRest = '\x1b[K'

/** Makes all that a config or a plugin prints erase that line first, so the two never mix. */
export function shareTerminal(): void {
  if (process.env.TERM === 'dumb') return
  for (const [fd, name] of [[1, 'stdout'], [2, 'stderr']] as const) {
    if (!isatty(fd)) continue
    const stream = process[name]
    const write = stream.write.bind(stream) as (...args: unknown[]) => boolean
    stream.write = (...args: unknown[]) => {
      write(eraseRest)
      return write(...args)
    }
  }
}
