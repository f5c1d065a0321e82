// `server.ws` and `hot`: events between plugins and tabs.

import { command } from './commands.ts'
import { moduleGraph } from './moduleGraph.ts'

type Listener = (...args: unknown[]) => unknown

interface Payload {
  type: string
  event?: string
  data?: unknown
  err?: { message?: string; plugin?: string; id?: string; loc?: { file?: string; line?: number; column?: number } }
  updates?: { path: string; acceptedPath?: string }[]
}

/** Tab 0 is all of them. */
function sendTo(tab: number, first: string | Payload, second?: unknown): void {
  const { type, event, data, err = {}, updates = [] }: Payload = typeof first === 'string' ? { type: 'custom', event: first, data: second } : first
  if (type === 'custom') command('custom', { tab, event, data })
  if (type === 'full-reload') command('reload', tab)
  if (type === 'update') command('rerun', updates.flatMap(({ path, acceptedPath }) => moduleGraph.urlToModuleMap.get(acceptedPath ?? path)?.key ?? []))
  if (type === 'error') {
    const message = `${err.plugin ? `[plugin ${err.plugin}] ` : ''}${err.message}`
    command('error', { message, file: err.loc?.file ?? err.id, line: err.loc?.line, column: (err.loc?.column ?? 0) + 1 })
  }
}

const listeners = new Map<string, Set<Listener>>()
const clients = new Map<number, object>()

export const channel = {
  name: 'ws',
  get clients(): Set<object> {
    return new Set(clients.values())
  },
  send: (first: string | Payload, data?: unknown): void => sendTo(0, first, data),
  on: (event: string, listener: Listener): void => void listeners.set(event, (listeners.get(event) ?? new Set()).add(listener)),
  off: (event: string, listener: Listener): void => void listeners.get(event)?.delete(listener),
  listen(): void {},
}

function emit(event: string, ...args: unknown[]): void {
  for (const listener of listeners.get(event) ?? []) {
    const call = async (): Promise<unknown> => listener(...args)
    call().catch((error: unknown) => console.error(`A plugin's listener for "${event}" failed: ${String(error)}`))
  }
}

export interface TabEvent {
  tab: number
  event: string
  data: unknown
}

export function receive({ tab, event, data }: TabEvent): void {
  const client = clients.get(tab) ?? {
    send: (first: string | Payload, more?: unknown) => sendTo(tab, first, more),
    socket: { send: (text: string) => sendTo(tab, JSON.parse(text) as Payload) },
  }
  clients.set(tab, client)
  if (event === 'vite:client:connect') emit('connection', (client as { socket: object }).socket)
  if (event === 'vite:client:disconnect') clients.delete(tab)
  emit(event, data ?? undefined, client)
}
