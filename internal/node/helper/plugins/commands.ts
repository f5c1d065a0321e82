// What plugins tell the server to do. internal/server/plugins.go is the other end.

import { callServer } from '../rpc.ts'

let last: Promise<unknown> = Promise.resolve()

/** Commands take effect in order. No hook waits for one, since the server may be waiting for that hook. */
export function command(name: string, value: unknown = null): void {
  const copy: unknown = JSON.parse(JSON.stringify(value))
  last = last.then(() => callServer(`server.${name}`, copy)).catch((error: unknown) => console.error(`A plugin's request to the server failed: ${String(error)}`))
}

export const commandsDone = (): Promise<unknown> => last
