// The config's `server` and `preview`.

import type { Awaitable, Ignored, OneOrMany, Patterns } from './config.cjs'

type Headers = Record<string, OneOrMany<string | number | boolean> | undefined>
/** PEM text, a buffer or a path. */
type Pem = OneOrMany<string | Uint8Array>
/** Digits in a string are what an env variable gives. */
type Port = number | `${number}`

/** Each key of `preview` but the port falls back on that of `server`. */
export interface PreviewOptions {
  /** `true` means all addresses. The default is loopback. */
  host?: string | boolean
  port?: Port
  /** Exit when the port is taken, rather than try the next. */
  strictPort?: boolean
  /** Open the app in the browser, at this path if one is given. */
  open?: boolean | string
  https?: { key: Pem; cert: Pem; ca?: Pem } | false
  /** Added to every response that is not proxied. */
  headers?: Headers
  /** More names to answer under. `.example.test` covers its subdomains, and `true` turns the check off. */
  allowedHosts?: readonly string[] | boolean
  cors?: boolean | CorsOptions
  /** A key is a prefix of the path, or a regular expression if it starts with `^`. */
  proxy?: Record<string, string | ProxyOptions | false | undefined>
}

export interface ServerOptions extends PreviewOptions, Ignored<'warmup' | 'preTransformRequests' | 'sourcemapIgnoreList'> {
  /** Goes before asset URLs, for pages that another server sends. */
  origin?: string
  /** Which files the browser may be given. */
  fs?: { allow?: readonly string[]; deny?: readonly string[]; strict?: boolean } & Ignored<'cachedChecks'>
  /** `false` leaves open pages as they are. `overlay: false` sends diagnostics to the console. */
  hmr?: boolean | (SocketOptions & { overlay?: boolean })
  /** `false` opens no socket. */
  ws?: boolean | SocketOptions
  /** `null` stops watching all but the config and the env files. */
  watch?: WatchOptions | false | null
}

/** Where the page connects. */
interface SocketOptions extends Ignored<'timeout'> {
  protocol?: 'ws' | 'wss'
  host?: string
  clientPort?: Port
}

interface CorsOptions extends Ignored<'optionsSuccessStatus'> {
  origin?: boolean | Patterns
  methods?: OneOrMany<string>
  allowedHeaders?: OneOrMany<string>
  exposedHeaders?: OneOrMany<string>
  credentials?: boolean
  maxAge?: number
}

interface WatchOptions
  extends Ignored<'binaryInterval' | 'useFsEvents' | 'atomic' | 'followSymlinks' | 'ignoreInitial'>,
    Ignored<'ignorePermissionErrors' | 'persistent' | 'disableGlobbing' | 'alwaysStat'> {
  usePolling?: boolean
  /** Milliseconds between rounds of polling. */
  interval?: number
  ignored?: Patterns
  awaitWriteFinish?: boolean | ({ stabilityThreshold?: number } & Ignored<'pollInterval'>)
}

export interface ProxyOptions extends Ignored<'logLevel' | 'preserveHeaderKeyCase'> {
  /** An `http`, `https`, `ws` or `wss` URL. */
  target: string | { protocol?: string; host?: string; hostname?: string; port?: Port; path?: string } | undefined
  rewrite?: (path: string) => string
  prependPath?: boolean
  ignorePath?: boolean
  /** Send the target's name as `Host`. */
  changeOrigin?: boolean
  ws?: boolean
  rewriteWsOrigin?: boolean
  /** `false` accepts any certificate from the target. */
  secure?: boolean
  headers?: Headers
  /** `user:password` */
  auth?: string
  xfwd?: boolean
  cookieDomainRewrite?: string | Record<string, string> | false
  cookiePathRewrite?: string | Record<string, string> | false
  autoRewrite?: boolean
  protocolRewrite?: string
  /** Milliseconds to wait for the reply to start. */
  proxyTimeout?: number
  timeout?: number
  /** Return a path to serve that here, or `false` for a 404, or answer with `response.end()`. */
  bypass?(request: RequestHead, response: Reply, options: ProxyOptions): Awaitable<string | false | null | undefined | void>
  configure?(proxy: ProxyEvents, options: ProxyOptions): unknown
}

// These are the parts of Node's objects that a proxy function gets, so a config needs no @types/node.

export interface RequestHead {
  url?: string
  method?: string
  headers: { accept?: string; cookie?: string; host?: string; origin?: string } & Record<string, string | string[] | undefined>
}

interface OutgoingHead {
  getHeader(name: string): string | number | string[] | undefined
  setHeader(name: string, value: string | number | readonly string[]): unknown
  removeHeader(name: string): void
}

export interface Reply extends OutgoingHead {
  statusCode: number
  readonly headersSent: boolean
  writeHead(status: number, headers?: Record<string, string | number | string[]>): this
  write(text: string | Uint8Array): unknown
  end(text?: string | Uint8Array): unknown
}

interface ProxyEvents {
  on(event: 'proxyReq' | 'proxyReqWs', listener: (outgoing: OutgoingHead & { path: string; method: string }, request: RequestHead, response: Reply) => unknown): this
  on(event: 'proxyRes', listener: (incoming: Pick<RequestHead, 'headers'> & { statusCode?: number }, request: RequestHead, response: Reply) => unknown): this
  on(event: 'error', listener: (error: Error, request: RequestHead, response: Reply) => unknown): this
}
