// Running the user's config. It is run again in each helper process that needs
// something from it, since functions cannot leave the process that made them.

import { describe } from './describe.ts'
import { project } from './project.ts'
import { NativePlugin, provideStandIns } from './standIns.ts'

type Settings = Record<string, unknown>

export interface UserConfig {
  /** The config without its plugins. */
  settings: Settings
  /** The options of each plugin that the server does natively, by its package. */
  native: Record<string, unknown>
  otherPlugins: { name?: string }[]
}

let loaded: Promise<UserConfig> | undefined

export function userConfig(): Promise<UserConfig> {
  return (loaded ??= load())
}

async function load(): Promise<UserConfig> {
  if (!project.config) return { settings: {}, native: {}, otherPlugins: [] }
  const { file, code, command, mode } = project.config
  provideStandIns()
  const source = Buffer.from(`${code}\n//# sourceURL=${encodeURI(file)}`).toString('base64')
  let { default: exported } = (await import(`data:text/javascript;base64,${source}`)) as { default: unknown }
  if (typeof exported === 'function') exported = exported({ command, mode, isSsrBuild: false, isPreview: false })
  exported = await exported
  if (!exported || typeof exported !== 'object') throw new Error('The config must export or return an object')

  const { plugins, ...settings } = exported as Settings
  const config: UserConfig = { settings, native: {}, otherPlugins: [] }
  for (const plugin of await flatten(plugins)) {
    if (plugin instanceof NativePlugin) config.native[plugin.name] = plugin.options
    else config.otherPlugins.push(plugin)
  }
  return config
}

async function flatten(option: unknown): Promise<object[]> {
  const plugin = await option
  if (Array.isArray(plugin)) return (await Promise.all(plugin.map(flatten))).flat()
  return plugin ? [plugin as object] : []
}

/** In `define`, a string is code and any other value stands for itself. */
function asCode(define: unknown): unknown {
  if (!define || typeof define !== 'object') return define
  const entries = Object.entries(define)
  return Object.fromEntries(entries.map(([name, value]) => [name, typeof value === 'string' ? value : JSON.stringify(value)]))
}

export async function readConfig(): Promise<unknown> {
  const { settings, native, otherPlugins } = await userConfig()
  return {
    settings: describe({ ...settings, define: asCode(settings['define']) }),
    native: Object.fromEntries(Object.entries(native).map(([name, options]) => [name, describe(options)])),
    otherPlugins: otherPlugins.map(({ name }) => name ?? 'unnamed'),
  }
}

export async function callConfig({ path, args }: { path: (string | number)[]; args: unknown[] | null }): Promise<unknown> {
  let [owner, target]: unknown[] = [undefined, await userConfig()]
  for (const key of path) [owner, target] = [target, (target as Settings)[key]]
  return Reflect.apply(target as () => unknown, owner, args ?? [])
}
