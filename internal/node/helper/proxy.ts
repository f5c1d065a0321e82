// The `bypass` and `configure` functions of server.proxy. The server moves the
// bytes, so they get stand-ins that have a request's or response's head alone.

import { EventEmitter } from 'node:events'
import { validateHeaderName } from 'node:http'
import { userConfig } from './config.ts'

/** internal/proxy/hooks.go has the same shape. The body is in base64. */
interface Head {
  method?: string
  url?: string
  status?: number
  headers?: Record<string, string[]>
  body?: string
}

interface Failure {
  message: string
  code?: string
}

interface Call<Params> {
  path: string[]
  params: Params
}

interface Rule {
  bypass(request: Message, response: Reply, options: Rule): unknown
  configure(proxy: EventEmitter, options: Rule): unknown
}

type HeaderValue = string | number | string[] | undefined

class Message {
  method: string | undefined
  url: string | undefined
  originalUrl: string | undefined
  statusCode: number
  headers: Record<string, HeaderValue> = {}

  constructor({ method, url, status, headers = {} }: Head) {
    this.method = method
    this.url = this.originalUrl = url
    this.statusCode = status || 200
    for (const [name, values] of Object.entries(headers)) {
      this.setHeader(name, name === 'Set-Cookie' ? values : values.join(name === 'Cookie' ? '; ' : ', '))
    }
  }

  get path(): string | undefined {
    return this.url
  }

  set path(path: string) {
    this.url = path
  }

  getHeader(name: string): HeaderValue {
    return this.headers[name.toLowerCase()]
  }

  getHeaders(): Record<string, HeaderValue> {
    return { ...this.headers }
  }

  hasHeader(name: string): boolean {
    return this.getHeader(name) !== undefined
  }

  setHeader(name: string, value: HeaderValue): this {
    validateHeaderName(name)
    this.headers[name.toLowerCase()] = value
    return this
  }

  removeHeader(name: string): void {
    delete this.headers[name.toLowerCase()]
  }

  head(): Head {
    const status = Number(this.statusCode)
    if (!Number.isInteger(status) || status < 100 || status > 999) throw new RangeError(`${this.statusCode} is not a status code`)
    const set = Object.entries(this.headers).filter(([, value]) => value !== undefined)
    return { url: this.url, status, headers: Object.fromEntries(set.map(([name, value]) => [name, [value].flat().map(String)])) }
  }
}

class Reply extends Message {
  writableEnded = false
  readonly #chunks: Buffer[] = []

  writeHead(status: number, ...rest: unknown[]): this {
    this.statusCode = status
    const headers = rest.find((item) => typeof item === 'object') ?? {}
    for (const [name, value] of Object.entries(headers)) this.setHeader(name, value as HeaderValue)
    return this
  }

  write(chunk: string | Uint8Array): boolean {
    this.#chunks.push(Buffer.from(chunk))
    return true
  }

  end(chunk?: string | Uint8Array): this {
    if (chunk) this.write(chunk)
    this.writableEnded = true
    return this
  }

  override head(): Head {
    return { ...super.head(), ...(this.writableEnded ? { body: Buffer.concat(this.#chunks).toString('base64') } : {}) }
  }
}

/** The rule that holds the function at the path. */
async function ruleAt(path: string[]): Promise<Rule> {
  let owner: unknown = await userConfig()
  for (const key of path.slice(0, -1)) owner = (owner as Record<string, unknown>)[key]
  return owner as Rule
}

export async function proxyBypass({ path, params }: Call<Head>): Promise<unknown> {
  const rule = await ruleAt(path)
  const [request, response] = [new Message(params), new Reply({})]
  const result = await rule.bypass(request, response, rule)
  if (typeof result === 'string') request.url = result
  const action = typeof result === 'string' ? 'serve' : result === false ? 'refuse' : 'proxy'
  return { action, request: request.head(), response: response.head() }
}

const emitters = new Map<Rule, EventEmitter>()

function emitterOf(rule: Rule): EventEmitter {
  let emitter = emitters.get(rule)
  if (!emitter) {
    emitters.set(rule, (emitter = new EventEmitter()))
    rule.configure(emitter, rule)
  }
  return emitter
}

export async function proxyEvents({ path }: Call<null>): Promise<unknown> {
  return emitterOf(await ruleAt(path)).eventNames()
}

export async function proxyEmit({ path, params }: Call<{ event: string; subject: Head | Failure; request: Head }>): Promise<unknown> {
  const rule = await ruleAt(path)
  const subject = 'message' in params.subject ? Object.assign(new Error(params.subject.message), params.subject) : new Message(params.subject)
  const response = new Reply({})
  // Each is awaited, as a rejection that nothing handles would end the process.
  const request = new Message(params.request)
  await Promise.all(emitterOf(rule).rawListeners(params.event).map(async (listener) => listener(subject, request, response, rule)))
  return { subject: subject instanceof Message ? subject.head() : {}, response: response.head() }
}
