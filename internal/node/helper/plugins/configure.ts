// The hooks that shape the config before the server reads it.

import { basicContext } from './context.ts'
import { callHook, hooksOf } from './hooks.ts'
import { createLogger } from './logger.ts'
import { mergeConfig } from './mergeConfig.ts'
import type { ConfigEnv, Logger, Plugin, Settings } from './types.ts'

/** Options for the "ssr" environment alone are harmless: many plugins give them in case there is one. */
function needsServer({ environments, build, builder }: Settings): boolean {
  const names = Object.keys(environments ?? {})
  return Boolean(builder || (build as Settings | undefined)?.['ssr']) || names.some((name) => name !== 'client' && name !== 'ssr')
}

/** Runs `config` and `configEnvironment`, and lays the client's options over the top-level ones. */
export async function configure(given: Settings, plugins: Plugin[], env: ConfigEnv): Promise<Settings> {
  const logger = createLogger(given['logLevel'] as string | undefined) as Logger
  async function fold(name: string, first: Settings, ...leading: unknown[]): Promise<Settings> {
    let settings = first
    for (const hook of hooksOf(plugins, name)) {
      const needed = needsServer(settings)
      // oxlint-disable-next-line no-await-in-loop -- each hook sees what the one before it gave
      const more = await callHook<Settings | undefined>(hook, basicContext(hook.plugin, logger), [...leading, settings, env])
      if (more && more !== settings) settings = mergeConfig(settings, more)
      if (!needed && needsServer(settings)) {
        logger.warn(`[plugin ${hook.plugin.name}] It sets up code to run on a server (SSR), which is not supported; only the browser's part runs`)
      }
    }
    return settings
  }
  const { environments, ...settings } = await fold('config', given)
  const { client = {}, ssr: _ssr, ...others } = (environments ?? {}) as Record<string, Settings>
  if (Object.keys(others).length > 0) settings['environments'] = others // so that the server warns of them

  const inherited = Object.entries(settings).filter(([key]) => ['define', 'resolve', 'build', 'optimizeDeps'].includes(key))
  const { consumer: _consumer, dev: _dev, ...options } = await fold('configEnvironment', mergeConfig(Object.fromEntries(inherited), client), 'client')
  return { ...settings, ...options }
}
