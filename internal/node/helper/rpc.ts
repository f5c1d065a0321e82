// Calls between the server and the helper, as lines of JSON. process.go is the other end.

import { connect } from 'node:net'

interface Message {
  id: number
  method?: string
  during?: number
  value?: unknown
  error?: Failure
}

interface Failure {
  message: string
  stack?: string
  file?: string
  line?: number
  column?: number
}

/** An error with a place in a file. Lines and columns count from 1. */
export class PlacedError extends Error {
  readonly place: Pick<Failure, 'file' | 'line' | 'column'>

  constructor(message: string, place: PlacedError['place']) {
    super(message)
    this.place = place
  }
}

/** Calls one of the callbacks that the server gave with the current call. */
export type CallBack = <Result>(method: string, params: unknown) => Promise<Result>

/** The way to the server's standing methods (Helper.Handle in node.go), which need no call to be under way. */
export let callServer: CallBack

export function linkToServer(callBack: CallBack): void {
  callServer = callBack
}

export type Method = (params: never, callBack: CallBack) => unknown

function failureOf(error: unknown): Failure {
  if (!(error instanceof Error)) return { message: String(error) }
  return { message: error.message, stack: error.stack, ...(error instanceof PlacedError ? error.place : {}) }
}

export function serve(methods: Record<string, Method>): void {
  const [port, secret = ''] = (process.env['DEVSERVER_HELPER'] ?? '').split(' ')
  delete process.env['DEVSERVER_HELPER']
  process.on('SIGINT', () => {}) // Ctrl-C reaches both processes; the server ends this one

  const socket = connect({ host: '127.0.0.1', port: Number(port), noDelay: true })
  socket.write(secret)
  socket.on('error', () => process.exit())
  socket.on('close', () => process.exit())
  const send = (message: Message): void => void socket.write(`${JSON.stringify(message)}\n`)

  let lastId = 0
  const waiting = new Map<number, (answer: Message) => void>()
  async function ask(during: number, method: string, value: unknown): Promise<unknown> {
    const id = ++lastId
    send({ id, during, method, value })
    const answer = await new Promise<Message>((resolve) => waiting.set(id, resolve))
    waiting.delete(id)
    if (answer.error) throw new Error(answer.error.message)
    return answer.value
  }

  async function receive(message: Message): Promise<void> {
    const { id, method } = message
    if (!method) return waiting.get(id)?.(message)
    try {
      const run = methods[method]
      if (!run) throw new Error(`The Node helper has no method ${method}`)
      const value = await run(message.value as never, ((name, params) => ask(id, name, params)) as CallBack)
      if (id) send({ id, value })
    } catch (error) {
      if (id) send({ id, error: failureOf(error) })
    }
  }

  let partial = ''
  socket.setEncoding('utf8').on('data', (data: string) => {
    const lines = data.split('\n')
    lines[0] = partial + lines[0]
    partial = lines.pop() ?? ''
    for (const line of lines) void receive(JSON.parse(line) as Message)
  })
}
