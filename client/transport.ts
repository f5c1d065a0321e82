// Sending to the server, apart from connection.ts so that any part can send.

import type { Custom, TabMessage } from './protocol.ts'

let socket: WebSocket | undefined
const unsent: Custom[] = []
let token = ''

/** Keeps the page's token, which the socket and some requests must show. */
export function useToken(value: string): void {
  token = value
}

export function pageToken(): string {
  return token
}

/** Starts or stops sending. `greet` goes first, then the custom events that were waiting. */
export function useSocket(open: WebSocket | undefined, greet?: () => void): void {
  socket = open
  greet?.()
  unsent.splice(0).forEach(send)
}

/** Without a socket only custom events wait: all else is said again on connecting. */
export function send(message: TabMessage): void {
  if (socket) socket.send(JSON.stringify(message))
  else if (message.type === 'custom') unsent.push(message)
}
