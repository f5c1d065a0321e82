// What `this` is in a hook.

import { project } from '../project.ts'
import { viteVersion } from './defaults.ts'
import { installedVersions, parseAst } from './installed.ts'
import type { Logger, Plugin } from './types.ts'

type Log = string | { message: string } | (() => string | { message: string })

function textOf(log: Log): string {
  const given = typeof log === 'function' ? log() : log
  return typeof given === 'string' ? given : given.message
}

const isWatching = (): boolean => project.config?.command === 'serve' || Boolean((project.settled as { build?: { watch?: unknown } } | undefined)?.build?.watch)

/** The context of the hooks that run before there is an environment. */
export function basicContext(plugin: Plugin, logger: Logger) {
  return {
    meta: { viteVersion, rollupVersion: '4.23.0', watchMode: isWatching(), ...installedVersions() },
    parse: parseAst,
    debug(): void {},
    info: (log: Log): void => logger.info(`[plugin ${plugin.name}] ${textOf(log)}`),
    warn: (log: Log): void => logger.warn(`[plugin ${plugin.name}] ${textOf(log)}`),
    error(error: string | object): never {
      throw typeof error === 'string' ? new Error(error) : error
    },
  }
}
