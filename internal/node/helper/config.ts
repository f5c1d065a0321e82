// Running the user's config. It is run again in each helper process that needs
// something from it, since functions cannot leave the process that made them.

import Module from 'node:module'
import { describe } from './describe.ts'
import { configure } from './plugins/configure.ts'
import { flatten, sortPlugins } from './plugins/hooks.ts'
import { placeholdersFor } from './plugins/native.ts'
import type { Plugin, Settings } from './plugins/types.ts'
import { type ConfigFile, project } from './project.ts'
import { NativePlugin, provideStandIns, standInForMissingVite } from './standIns.ts'
import { envFilesRead } from './vite.ts'

export interface UserConfig {
  /** The config without its plugins. */
  settings: Settings
  /** The options of each plugin that the server does natively, by its package. */
  native: Record<string, unknown>
  /** The plugins that apply to the command, in order, with placeholders for the native ones. */
  plugins: Plugin[]
  /** Whether any of them is more than a placeholder. */
  hasPlugins: boolean
}

let loaded: Promise<UserConfig> | undefined

export function userConfig(): Promise<UserConfig> {
  return (loaded ??= load())
}

async function load(): Promise<UserConfig> {
  if (!project.config) return { settings: {}, native: {}, plugins: [], hasPlugins: false }
  const { mode } = project.config
  const isPreview = project.config.command === 'preview'
  const command = isPreview ? 'serve' : project.config.command
  const env = { command, mode, isSsrBuild: false, isPreview }
  let exported = await run(project.config)
  if (typeof exported === 'function') exported = exported(env)
  exported = await exported
  if (!exported || typeof exported !== 'object') throw new Error('The config must export or return an object')

  const given = exported as Settings
  const native: Settings = {}
  const applied: Plugin[] = []
  let hasPlugins = false
  for (const plugin of await flatten(given['plugins'])) {
    // `{ ...solid(), enforce: 'pre' }` holds the plugin under the key 0.
    const own = [plugin, plugin[0]].find((candidate) => candidate instanceof NativePlugin)
    const { apply = command } = plugin
    if (own) {
      native[own.name] = own.options
      const placeholders = placeholdersFor(own.name, own.options)
      applied.push(...placeholders)
      hasPlugins ||= placeholders.some(({ transform }) => transform)
    } else if (typeof apply === 'function' ? apply({ ...given, mode }, env) : apply === command) {
      applied.push(plugin)
      hasPlugins = true
    }
  }
  const plugins = sortPlugins(applied)
  const { plugins: _plugins, ...settings } = await configure(given, plugins, env)
  const linkers = command === 'build' ? await linkerPlugins(settings) : []
  return { settings, native, plugins: sortPlugins([...plugins, ...linkers]), hasPlugins: hasPlugins || linkers.length > 0 }
}

/** The plugins in `build.rollupOptions` and in its `output`. They follow the normal ones. */
async function linkerPlugins(settings: Settings): Promise<Plugin[]> {
  const { rollupOptions, rolldownOptions } = (settings['build'] ?? {}) as Record<string, Settings | undefined>
  const owners = [rollupOptions, rolldownOptions].flatMap((options) => [options, options?.['output']].flat()) as (Settings | undefined)[]
  return [...new Set(await flatten(owners.map((owner) => owner?.['plugins'])))].filter((plugin) => !(plugin instanceof NativePlugin))
}

/** Runs the bundle, and returns its default export. internal/config/thrown.go finds its name in stacks. */
export async function run({ file, code, isCommonJS, lacksVite }: Omit<ConfigFile, 'command' | 'mode'>): Promise<unknown> {
  provideStandIns()
  if (lacksVite) standInForMissingVite()
  const source = `${code}\n//# sourceURL=devserver-config`
  let exported: Settings | undefined
  if (isCommonJS) {
    const module = Object.assign(new Module(file), { filename: file }) as Module & { _compile(code: string, file: string): void }
    module['_compile'](source, file)
    exported = module.exports as Settings
  } else {
    const url = `data:text/javascript;base64,${Buffer.from(source).toString('base64')}`
    exported = ((await import(url)) as { default?: Settings }).default
  }
  return exported?.['__esModule'] ? exported['default'] : exported
}

/** In `define`, a string is code and any other value stands for itself. */
function asCode(define: unknown): unknown {
  if (!define || typeof define !== 'object') return define
  const entries = Object.entries(define)
  return Object.fromEntries(entries.map(([name, value]) => [name, typeof value === 'string' ? value : JSON.stringify(value)]))
}

export async function readConfig(): Promise<unknown> {
  const { settings, native, hasPlugins } = await userConfig()
  return {
    settings: describe({ ...settings, define: asCode(settings['define']) }),
    native: Object.fromEntries(Object.entries(native).map(([name, options]) => [name, describe(options)])),
    hasPlugins,
    environ: process.env,
    envFiles: envFilesRead,
  }
}

export async function callConfig({ path, args }: { path: (string | number)[]; args: unknown[] | null }): Promise<unknown> {
  let [owner, target]: unknown[] = [undefined, await userConfig()]
  for (const key of path) [owner, target] = [target, (target as Settings)[key]]
  return Reflect.apply(target as () => unknown, owner, args ?? [])
}
