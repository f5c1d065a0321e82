// The socket: what a tab does with each message, and how it gets back in touch.

import { emit } from './events.ts'
import { noteUpdate } from './feedback.ts'
import { resendRefusals } from './hot/refusals.ts'
import { enqueueUpdate } from './hot/update.ts'
import { retryBlockedImports } from './modules/loader.ts'
import { reportEverything } from './modules/report.ts'
import { showDiagnostics } from './overlay/overlay.ts'
import type { Diagnostic, Page, ServerMessage } from './protocol.ts'
import { reload } from './reload.ts'
import { hmr, route } from './settings.ts'
import { send, useSocket, useToken } from './transport.ts'

function socketURL(token: string): URL {
  const { protocol, host, port } = hmr
  const url = new URL(route(`socket?token=${token}`).replace('http', 'ws'))
  if (protocol) url.protocol = protocol
  if (host) url.hostname = host
  if (port) url.port = String(port)
  return url
}

export function connect(page: Page): void {
  useToken(page.token)
  if (!hmr.connect) return
  const socket = new WebSocket(socketURL(page.token))
  let opened = false
  socket.addEventListener('open', () => {
    opened = true
    useSocket(socket, () => {
      send({ type: 'hello', id: page.id, version: page.version, blocked: page.blocked })
      reportEverything()
      resendRefusals()
    })
    void emit('vite:ws:connect', { webSocket: socket })
  })
  socket.addEventListener('message', (event: MessageEvent<string>) => receive(JSON.parse(event.data) as ServerMessage))
  socket.addEventListener('close', () => {
    useSocket(undefined)
    if (opened) void emit('vite:ws:disconnect', { webSocket: socket })
    void reconnect(page, opened ? 0 : longestPause)
  })
}

function receive(message: ServerMessage): void {
  if (!hmr.updates && (message.type === 'update' || message.type === 'reload')) return
  switch (message.type) {
    case 'update':
      noteUpdate(message)
      return enqueueUpdate(message)
    case 'reload':
      return void reload(message.reason, message.file, true)
    case 'custom':
      return void emit(message.event, message.data)
    case 'diagnostics':
      if (hmr.overlay) showDiagnostics(message.list ?? [])
      else for (const { file, line, column, message: text } of message.list ?? []) console.error(`${file}:${line}:${column}: ${text}`)
      retryBlockedImports()
      message.list?.forEach(emitError)
  }
}

function emitError({ file, line, column, message, frame }: Diagnostic): void {
  const err = { message, stack: '', id: file, loc: { file, line, column }, frame: frame?.map((row) => row.text).join('\n') }
  void emit('vite:error', { type: 'error', err })
}

const longestPause = 1000

// The same server catches the tab up. A new one may have another config, so
// the tab reloads. Anything else that answers, such as a proxy's error page, is neither.
async function reconnect(page: Page, pause: number): Promise<void> {
  await new Promise((resolve) => setTimeout(resolve, pause))
  const server = await fetch(route('ping')).then(
    (response) => (response.headers.get('Content-Type') === 'text/x-devserver' ? response.text() : undefined),
    () => undefined,
  )
  if (server === undefined) return reconnect(page, Math.min(pause * 2 + 50, longestPause))
  if (server === page.server) return connect(page)
  return reload('the server restarted', page.id)
}
