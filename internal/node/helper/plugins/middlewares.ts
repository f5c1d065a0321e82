// `server.middlewares`. The server sends a request here only if a route may match, and `next()` at
// the end of the list sends it back. internal/plugin/middlewares.go is the other end.

import { once } from 'node:events'
import { createServer, type IncomingMessage, request, type Server, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { callServer } from '../rpc.ts'
import { command } from './commands.ts'
import type { Logger } from './types.ts'

type Request = IncomingMessage & { originalUrl?: string | undefined }
type Next = (error?: unknown) => void
type Handle = (...args: unknown[]) => unknown

interface Layer {
  route: string
  handle: Handle
  isLate?: boolean
  plugin?: string
}

const passHeader = 'x-devserver-pass'

function isBelow(route: string, url: string): boolean {
  return url.toLowerCase().startsWith(route.toLowerCase()) && (route === '' || /^(?:$|[/.?])/.test(url.slice(route.length)))
}

function run(layers: Layer[], req: Request, res: ServerResponse, done: (error?: unknown, plugin?: string) => void): void {
  let index = 0
  let removed = ''
  let addedSlash = false
  let culprit: string | undefined
  req.originalUrl ??= req.url
  const next: Next = (error) => {
    req.url = removed + (req.url ?? '').slice(addedSlash ? 1 : 0)
    removed = ''
    addedSlash = false
    const layer = layers[index++]
    if (!layer) return done(error, culprit)
    if (!isBelow(layer.route, req.url) || Boolean(error) !== (layer.handle.length === 4)) return next(error)
    removed = req.url.slice(0, layer.route.length)
    addedSlash = req.url[removed.length] !== '/'
    req.url = (addedSlash ? '/' : '') + req.url.slice(removed.length)
    culprit = layer.plugin
    try {
      Promise.resolve(error ? layer.handle(error, req, res, next) : layer.handle(req, res, next)).catch(next)
    } catch (thrown) {
      next(thrown)
    }
  }
  next()
}

export class Middlewares {
  /** Whose hook is adding layers, and whether they follow the server's own files. */
  adding = { plugin: '', isLate: false }
  readonly #stack: Layer[] = []
  readonly #logger: Logger
  readonly #httpServer: Server
  #back = { port: 0, secret: '' }
  #port = 0
  #opening: Promise<void> | undefined

  readonly app = Object.assign(
    (req: Request, res: ServerResponse, next?: Next): void => run(this.#stack, req, res, next ?? (() => res.writeHead(404).end())),
    {
      stack: this.#stack,
      use: (first: string | Handle, second?: Handle): unknown => {
        const [route, handle] = typeof first === 'string' ? [first.replace(/\/$/, ''), second] : ['', first]
        if (typeof handle !== 'function') throw new TypeError('middlewares.use takes a function')
        this.#stack.push({ route, handle, ...this.adding })
        if (this.#opening) void this.publish()
        return this.app
      },
    },
  )

  constructor(httpServer: Server, logger: Logger) {
    this.#httpServer = httpServer
    this.#logger = logger
  }

  /** Tells the server which requests are wanted. */
  async publish(): Promise<void> {
    await (this.#opening ??= this.#open())
    const routes = (isLate: boolean): string[] => this.#layers(isLate).map(({ route }) => route.toLowerCase())
    command('routes', { port: this.#port, early: routes(false), late: routes(true), upgrades: this.#httpServer.listenerCount('upgrade') > 0 })
  }

  #layers(isLate: boolean): Layer[] {
    return this.#stack.filter((layer) => Boolean(layer.isLate) === isLate)
  }

  async #open(): Promise<void> {
    this.#back = await callServer('server.wayBack', null)
    const listener = createServer({ requestTimeout: 0, keepAliveTimeout: 0, maxHeaderSize: 1 << 20 }, (req, res) => this.#serve(req, res))
    listener.on('upgrade', (req, socket, head) => {
      socket.on('error', () => socket.destroy())
      if (this.#admit(req)) this.#httpServer.emit('upgrade', req, socket, head)
      else socket.destroy()
    })
    await once(listener.listen(0, '127.0.0.1'), 'listening')
    this.#port = (listener.address() as AddressInfo).port
  }

  /** Returns the stage of a request that the server sent, and so has checked. */
  #admit(req: Request): string | undefined {
    const [secret, stage, originalUrl] = String(req.headers[passHeader]).split(' ')
    delete req.headers[passHeader]
    req.originalUrl = originalUrl
    return secret === this.#back.secret ? stage : undefined
  }

  #serve(req: Request, res: ServerResponse): void {
    const stage = this.#admit(req)
    if (!stage) return void res.writeHead(403).end()
    run(this.#layers(stage === 'late'), req, res, (error, plugin) => {
      if (!error) return this.#sendBack(req, res, stage)
      const message = `[plugin ${plugin}] Its middleware failed on ${req.originalUrl}: ${error instanceof Error ? error.message : String(error)}`
      this.#logger.error(message)
      if (res.headersSent) res.destroy()
      else res.writeHead(500, { 'content-type': 'text/plain; charset=utf-8' }).end(message)
    })
  }

  /** The answer goes through `res`, so a middleware that has wrapped it sees the body. */
  #sendBack(req: Request, res: ServerResponse, stage: string): void {
    if (res.headersSent) return
    const headers = { ...req.headers, [passHeader]: `${this.#back.secret} ${stage} ${req.originalUrl}` }
    if (req.readableDidRead) delete headers['content-length']
    const path = (req.url ?? '/').replaceAll(/[^!-~]+/g, encodeURI)
    const onward = request({ host: '127.0.0.1', port: this.#back.port, method: req.method, path, headers }, (answer) => {
      if (res.headersSent) return void answer.resume()
      res.statusCode = answer.statusCode ?? 502
      for (const [name, value = ''] of Object.entries(answer.headers)) if (!res.hasHeader(name)) res.setHeader(name, value)
      answer.on('error', () => res.destroy()).pipe(res)
    })
    onward.on('error', () => res.destroy())
    res.on('close', () => res.writableFinished || onward.destroy())
    req.pipe(onward)
  }
}
