// The `server` of configureServer and configurePreviewServer. internal/plugin/server.go is the other end.

import { EventEmitter } from 'node:events'
import { createServer } from 'node:http'
import { join, resolve } from 'node:path'
import { callServer } from '../rpc.ts'
import { channel, receive, type TabEvent } from './channel.ts'
import { command, commandsDone } from './commands.ts'
import { type Container, container } from './container.ts'
import { transformPage } from './html.ts'
import { Middlewares } from './middlewares.ts'
import { type ModuleFacts, moduleGraph, type ModuleNode, noteModules } from './moduleGraph.ts'
import { resolveFully } from './modules.ts'
import type { Settings } from './types.ts'

interface Address {
  address: string
  port: number
  local: string[]
  network: string[]
}

let address: Address | undefined
let closing = false

const httpServer = Object.defineProperties(createServer(), {
  listening: { get: () => Boolean(address) && !closing },
  address: { value: () => (address ? { address: address.address, port: address.port, family: address.address.includes(':') ? 'IPv6' : 'IPv4' } : null) },
})

export const watcher = new EventEmitter().setMaxListeners(0)

function watcherFor(root: string): EventEmitter {
  watcher.once('newListener', () => command('watch', [root]))
  return Object.assign(watcher, {
    options: {},
    add(paths: string | string[]): EventEmitter {
      command('watch', [paths].flat().map((path) => resolve(root, path)))
      return watcher
    },
    unwatch: () => watcher, // the server may need those events itself
  })
}

const lacking = new Set(['ssrLoadModule', 'ssrTransform', 'ssrFixStacktrace', 'ssrRewriteStacktrace', 'listen', 'close', 'openBrowser'])

/** The server as one plugin sees it, so that asking for what it lacks names that plugin. */
function seenBy(name: string, server: Settings, { config }: Container): Settings {
  const refuse = (member: string) => (): never => {
    const message = `It needs server.${member}, which is not supported`
    config.logger.warnOnce(`[plugin ${name}] ${message}`)
    throw new Error(message)
  }
  return new Proxy(server, { get: (target, key: string) => target[key] ?? (lacking.has(key) ? refuse(key) : undefined) })
}

async function transformRequest(url: string): Promise<object | null> {
  const resolved = await resolveFully(url.replace(/^\/@id\//, '').replace('__x00__', '\0'), undefined)
  return resolved && { code: await callServer<string>('loadModule', resolved.id), map: null }
}

function developmentMembers({ config, environment }: Container): Settings {
  const shared = {
    hot: channel, moduleGraph, transformRequest,
    reloadModule: async ({ key }: ModuleNode) => command('rerun', [key]),
    pluginContainer: { resolveId: (id: string, importer?: string) => resolveFully(id, importer) },
    warmupRequest: async () => {}, // the server builds a page's modules ahead by itself
    waitForRequestsIdle: async () => {},
  }
  return {
    ...shared, ws: channel, watcher: watcherFor(config.root), environments: { client: Object.assign(environment, shared) },
    restart: async () => command('restart'),
    async transformIndexHtml(path: string, given: string, originalUrl?: string): Promise<string> {
      const context = { path, filename: join(config.root, path), originalUrl }
      const early = await transformPage({ html: given, stages: ['pre'], context })
      return transformPage({ html: await callServer<string>('server.addClient', early), stages: ['normal', 'post'], context })
    },
  }
}

let made: Promise<Settings> | undefined

/** Runs the hooks once in each process. */
export function devServer(): Promise<Settings> {
  return (made ??= make())
}

async function make(): Promise<Settings> {
  const plugins = await container()
  const { config } = plugins
  const { isPreview } = await callServer<{ isPreview: boolean }>('server.begin', null)
  const middlewares = new Middlewares(httpServer, config.logger)
  const server: Settings = {
    config, httpServer, middlewares: middlewares.app, resolvedUrls: null,
    printUrls: () => [...(address?.local ?? []), ...(address?.network ?? [])].forEach((url) => config.logger.info(`  ${url}`)),
    bindCLIShortcuts(): void {},
    ...(!isPreview && developmentMembers(plugins)),
  }
  const later: [string, () => unknown][] = []
  /* oxlint-disable no-await-in-loop -- the order of the hooks is that of their middlewares */
  const hooks = plugins.hooks(isPreview ? 'configurePreviewServer' : 'configureServer')
  for (const hook of hooks) {
    const { name } = hook.plugin
    middlewares.adding = { plugin: name, isLate: false }
    const after = await plugins.call(hook, [seenBy(name, server, plugins)])
    if (typeof after === 'function') later.push([name, () => plugins.call({ ...hook, handler: after as () => unknown }, [])])
  }
  for (const [plugin, after] of later) {
    middlewares.adding = { plugin, isLate: true }
    await after()
  }
  /* oxlint-enable no-await-in-loop */
  middlewares.adding = { plugin: 'unknown', isLate: true }
  if (hooks.length > 0) await middlewares.publish()
  return seenBy('unknown', server, plugins)
}

export async function configureServer(): Promise<void> {
  await devServer()
  await commandsDone()
}

interface News {
  modules?: ModuleFacts[]
  event?: TabEvent
  address?: Address
  closing?: boolean
}

/** Takes what has happened in the server, in order. */
export async function serverNews(news: News[]): Promise<void> {
  const server = await devServer()
  for (const item of news) {
    if (item.modules) noteModules(item.modules)
    if (item.event) receive(item.event)
    if (item.address && !address) {
      address = item.address
      server['resolvedUrls'] = { local: address.local, network: address.network }
      httpServer.emit('listening')
    }
    if (item.closing) {
      closing = true
      httpServer.emit('close')
    }
  }
}
