// The order of plugins and of their hooks, and the one way to call a hook.

import { timeHook } from '../costs.ts'
import { PlacedError } from '../rpc.ts'
import { fromGlob, fromText, type Matcher, matcherOf, type StringFilter } from './patterns.ts'
import type { Plugin } from './types.ts'

/** Where a hook runs: before the server's own step, after it, or last. */
export type Stage = 'pre' | 'normal' | 'post'

export interface Hook {
  name: string
  plugin: Plugin
  stage: Stage
  /** The hook's own `order`, which outranks the plugin's `enforce`. */
  order: Stage
  handler: (...args: unknown[]) => unknown
  id: Matcher
  code: Matcher
  moduleTypes: string[]
}

interface HookObject {
  handler: Hook['handler']
  order?: Stage | null
  /** The names that transformIndexHtml had for `handler` and `order` before Vite 4. */
  transform?: Hook['handler']
  enforce?: Stage
  filter?: { id?: StringFilter; code?: StringFilter; moduleType?: string[] | { include?: string[] } }
}

function staged<Item>(items: Item[], stageOf: (item: Item) => Stage): Item[] {
  return ['pre', 'normal', 'post'].flatMap((stage) => items.filter((item) => stageOf(item) === stage))
}

const stageFrom = (given: unknown): Stage => (given === 'pre' || given === 'post' ? given : 'normal')

export const sortPlugins = (plugins: Plugin[]): Plugin[] => staged(plugins, ({ enforce }) => stageFrom(enforce))

export async function flatten(option: unknown): Promise<Plugin[]> {
  const plugin = await option
  if (Array.isArray(plugin)) return (await Promise.all(plugin.map(flatten))).flat()
  return plugin ? [plugin as Plugin] : []
}

/** The hooks of that name, in the order that they run. The plugins are sorted already. */
export function hooksOf(plugins: Plugin[], name: string): Hook[] {
  const hooks = plugins.flatMap((plugin): Hook[] => {
    const given = plugin[name] as HookObject | Hook['handler'] | string | undefined
    if (typeof given === 'string') return hooksOf([{ name: plugin.name, [name]: () => given }], name) // a banner, say
    if (name === 'transformIndexHtml' && typeof given === 'object' && given?.transform && !given.handler) {
      return hooksOf([{ ...plugin, [name]: { handler: given.transform, order: given.order ?? (given.enforce === 'pre' ? 'pre' : null) } }], name)
    }
    const { handler, order, filter }: Partial<HookObject> = typeof given === 'function' ? { handler: given } : (given ?? {})
    if (typeof handler !== 'function') return []
    const types = filter?.moduleType
    return [{
      name, plugin, handler,
      order: stageFrom(order),
      stage: stageFrom(order ?? plugin.enforce),
      id: matcherOf(filter?.id, (glob) => fromGlob(glob, '')),
      code: matcherOf(filter?.code, fromText),
      moduleTypes: (Array.isArray(types) ? types : types?.include) ?? [],
    }]
  })
  return staged(hooks, ({ order }) => order)
}

/** What a hook threw, with the name of its plugin. */
class PluginError extends PlacedError {}

interface Thrown {
  message?: string
  stack?: string
  id?: string
  loc?: { file?: string; line?: number; column?: number }
  line?: number
  column?: number
}

export function blame(plugin: Plugin, error: unknown): PluginError {
  if (error instanceof PluginError) return error
  const { message = String(error), stack, id, loc, line, column } = Object(error) as Thrown
  const place = loc ? { line: loc.line, column: (loc.column ?? 0) + 1 } : { line, column } // `loc` counts columns from 0
  const isPlaced = Number.isInteger(place.line) && Number.isInteger(place.column)
  const file = loc?.file ?? id
  const blamed = new PluginError(`[plugin ${plugin.name}] ${message}`, { ...(isPlaced && place), ...(typeof file === 'string' && { file }) })
  return Object.assign(blamed, { stack })
}

export async function callHook<Result>({ name, plugin, handler }: Hook, context: unknown, args: unknown[]): Promise<Result> {
  const stop = timeHook(plugin.name, name, args)
  try {
    const result = handler.apply(context, args)
    return (result instanceof Promise ? await result : result) as Result
  } catch (error) {
    throw blame(plugin, error)
  } finally {
    stop()
  }
}
