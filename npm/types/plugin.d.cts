// Plugins. One that is written in the config gets the types of its hooks from here.
/* oxlint-disable typescript/no-explicit-any -- Vite's and Rollup's large objects are left unchecked, so that neither need be installed */

import type { Awaitable, ConfigEnv, UserConfig } from './config.cjs'
import type { Reply, RequestHead } from './server.cjs'

/** A plugin from a package has the types of some version of Vite or Rollup, so only its name is checked. */
type AnyPlugin = (Plugin | { name: string }) & NoFunction
/** A function has a name too. */
type NoFunction = { bind?: never }

export type PluginOption = Awaitable<AnyPlugin | false | null | undefined | readonly PluginOption[]>

type Unchecked = Record<string, any>
type Hook<Args extends unknown[], Result = unknown> = Handler<Args, Result> | { handler: Handler<Args, Result>; order?: 'pre' | 'post' | null; filter?: object; sequential?: boolean }
type Handler<Args extends unknown[], Result> = (this: PluginContext, ...args: Args) => Awaitable<Result | null | undefined | void>
type Code = string | { code?: string; map?: unknown; [more: string]: unknown }
type Addon = string | Hook<[chunk: Unchecked], string>

export interface Plugin {
  name: string
  enforce?: 'pre' | 'post'
  apply?: 'serve' | 'build' | ((config: UserConfig, env: ConfigEnv) => boolean)
  applyToEnvironment?: (environment: Unchecked) => unknown
  api?: unknown

  config?: Hook<[config: UserConfig, env: ConfigEnv], UserConfig>
  configEnvironment?: Hook<[name: string, options: Unchecked, env: ConfigEnv]>
  configResolved?: Hook<[config: any]>
  options?: Hook<[options: Unchecked]>
  buildStart?: Hook<[options: Unchecked]>
  resolveId?: Hook<[specifier: string, importer: string | undefined, options: Unchecked], string | false | { id: string; [more: string]: unknown }>
  load?: Hook<[id: string, options?: Unchecked], Code>
  transform?: Hook<[code: string, id: string, options?: Unchecked], Code>
  transformIndexHtml?: Hook<[html: string, context: Unchecked], string | HtmlTag[] | { html?: string; tags?: HtmlTag[] }>

  configureServer?: Hook<[server: DevServer]>
  configurePreviewServer?: Hook<[server: DevServer]>
  watchChange?: Hook<[file: string, change: { event: 'create' | 'update' | 'delete' }]>
  handleHotUpdate?: Hook<[update: HotUpdate], Unchecked[]>
  hotUpdate?: Hook<[update: HotUpdate & { type: 'create' | 'update' | 'delete' }], Unchecked[]>

  moduleParsed?: Hook<[module: Unchecked]>
  buildEnd?: Hook<[error?: Error]>
  renderStart?: Hook<[output: Unchecked, input: Unchecked]>
  banner?: Addon
  intro?: Addon
  outro?: Addon
  footer?: Addon
  renderChunk?: Hook<[code: string, chunk: Unchecked, output: Unchecked], Code>
  augmentChunkHash?: Hook<[chunk: Unchecked], string>
  renderError?: Hook<[error?: Error]>
  generateBundle?: Hook<[output: Unchecked, bundle: Record<string, Unchecked>, isWrite: boolean]>
  writeBundle?: Hook<[output: Unchecked, bundle: Record<string, Unchecked>]>
  closeBundle?: Hook<[]>
  closeWatcher?: Hook<[]>
}

interface PluginContext extends Unchecked {
  resolve(specifier: string, importer?: string, options?: object): Promise<{ id: string; external?: boolean } | null>
  addWatchFile(file: string): void
  emitFile(file: { type: 'asset' | 'chunk' | 'prebuilt-chunk'; [more: string]: unknown }): string
  info(message: string | object): void
  warn(message: string | object): void
  error(message: string | object): never
}

interface HtmlTag {
  tag: string
  attrs?: Record<string, string | boolean | undefined>
  children?: string | HtmlTag[]
  injectTo?: 'head' | 'head-prepend' | 'body' | 'body-prepend'
}

interface HotUpdate {
  file: string
  timestamp: number
  modules: Unchecked[]
  read(): Awaitable<string>
  server: DevServer
}

type Middleware = (request: RequestHead & Unchecked, response: Reply & Unchecked, next: (error?: unknown) => void) => unknown
/** One from a package asks for Node's own types. */
type PackagedMiddleware = (request: never, response: never, next: never) => unknown

interface Channel extends Unchecked {
  on(event: string, listener: (data: any, client: Unchecked) => unknown): void
  send(eventOrPayload: string | { type: string; [more: string]: unknown }, data?: unknown): void
}

export interface DevServer extends Unchecked {
  middlewares: {
    use(middleware: Middleware): unknown
    use(path: string, middleware: Middleware): unknown
    use(...args: [PackagedMiddleware] | [string, PackagedMiddleware]): unknown
  }
  ws: Channel
  hot: Channel
  watcher: Unchecked & { on(event: string, listener: (...paths: string[]) => unknown): unknown }
}

export interface Logger {
  hasWarned: boolean
  info(message: string, options?: object): void
  warn(message: string, options?: object): void
  warnOnce(message: string, options?: object): void
  error(message: string, options?: { error?: object | null }): void
  hasErrorLogged(error: object): boolean
  clearScreen(): void
}
