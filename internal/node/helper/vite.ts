// The exports of "vite" and "vitest/config" that configs use, so that neither is loaded.

import { spawnSync } from 'node:child_process'
import { posix, resolve } from 'node:path'
import { defaultClientConditions, defaultClientMainFields, searchForWorkspaceRoot, viteVersion } from './plugins/defaults.ts'
import { parseAst } from './plugins/installed.ts'
import { createLogger } from './plugins/logger.ts'
import { mergeAlias, mergeConfig } from './plugins/mergeConfig.ts'
import { createFilter, slashed } from './plugins/patterns.ts'
import { transformWithEsbuild, transformWithOxc } from './plugins/transformWith.ts'
import type { Settings } from './plugins/types.ts'
import { project, requireFrom } from './project.ts'

/** The env files that the config has asked for. An edit to one restarts the server. */
export const envFilesRead: string[] = []

/** internal/config/env.go has the same shape. */
interface EnvFiles {
  paths: string[]
  values: Record<string, string>
  nodeEnv: string
}

// The rules of env files are the server's. This call cannot wait for a message, so it runs the binary.
function loadEnv(mode: string, dir: string | false, prefixes: string | string[] = 'VITE_'): Record<string, string> {
  const run = spawnSync(project.binary, ['env-files', '--', dir === false ? '' : resolve(dir), mode], { encoding: 'utf8', env: process.env })
  if (run.status !== 0) throw new Error(`loadEnv failed: ${run.error?.message ?? run.stderr.trim().replace(/^error /, '')}`)
  const { paths, values, nodeEnv } = JSON.parse(run.stdout) as EnvFiles
  envFilesRead.push(...paths)
  if (nodeEnv) process.env['VITE_USER_NODE_ENV'] ??= nodeEnv
  const all = Object.entries({ ...values, ...process.env }) as [string, string][]
  return Object.fromEntries(all.filter(([name]) => [prefixes].flat().some((prefix) => name.startsWith(prefix))))
}

/** Leaves a function to the project's own Vite, which is loaded only if it is called. */
function fromVite(name: string): (...args: unknown[]) => unknown {
  return (...args) => {
    let file: string
    try {
      file = requireFrom().resolve('vite')
    } catch {
      throw new Error(`${name} is part of Vite, which is not installed`)
    }
    return (requireFrom()(file) as Record<string, (...args: unknown[]) => unknown>)[name]?.(...args)
  }
}

const leftToVite = `build buildErrorMessage createBuilder createIdResolver createRunnableDevEnvironment createServer
  esmExternalRequirePlugin formatPostcssSourceMap isFileLoadingAllowed isFileServingAllowed isRunnableDevEnvironment
  loadConfigFromFile minify minifySync optimizeDeps parse parseSync preprocessCSS
  preview resolveConfig runnerImport send sortUserPlugins`.split(/\s+/)

/** Gives a plugin's hooks the filters that are named for them. */
function withFilter(option: unknown, filters: Settings): unknown {
  if (option instanceof Promise) return option.then((plugin) => withFilter(plugin, filters))
  if (Array.isArray(option)) return option.map((plugin) => withFilter(plugin, filters))
  const plugin = option as Settings | undefined
  for (const name of ['resolveId', 'load', 'transform']) {
    const hook = plugin?.[name]
    if (hook && filters[name]) plugin[name] = { ...(typeof hook === 'function' ? { handler: hook } : hook), filter: filters[name] }
  }
  return plugin
}

function perEnvironmentState<State>(initial: (environment: object) => State): (context: { environment: object }) => State {
  let state: State | undefined // there is one environment
  return ({ environment }) => (state ??= initial(environment))
}

const same = (value: unknown): unknown => value

export const vite = {
  ...Object.fromEntries(leftToVite.map((name) => [name, fromVite(name)])),
  version: viteVersion,
  defineConfig: same,
  loadEnv,
  mergeConfig,
  mergeAlias,
  searchForWorkspaceRoot,
  createLogger,
  createFilter,
  withFilter,
  parseAst,
  parseAstAsync: async (code: string, options?: object) => parseAst(code, options),
  transformWithEsbuild,
  transformWithOxc,
  perEnvironmentState,
  perEnvironmentPlugin: (name: string, applyToEnvironment: unknown) => ({ name, applyToEnvironment }),
  splitVendorChunkPlugin: () => ({ name: 'vite:split-vendor-chunk', apply: 'build' }),
  normalizePath: (path: string) => posix.normalize(slashed(path)),
  isCSSRequest: (id: string) => /\.(?:p?css|postcss|less|s[ac]ss|sss|styl(?:us)?)(?:\?|$)/.test(id),
  resolveEnvPrefix: ({ envPrefix = 'VITE_' }: { envPrefix?: string | string[] }) => [envPrefix].flat(),
  defaultClientConditions,
  defaultServerConditions: ['module', 'node', 'development|production'],
  defaultExternalConditions: ['node', 'module-sync'],
  defaultClientMainFields,
  defaultServerMainFields: ['module', 'jsnext:main', 'jsnext'],
  defaultAllowedOrigins: /^https?:\/\/(?:\[::1\]|127\.0\.0\.1|(?:[^:]+\.)?localhost)(?::\d+)?$/,
}

// These go under the `test` key, which only Vitest reads, so they need no more than its shapes.
const testDefaults = { include: [], exclude: [], forceRerunTriggers: [], watchExclude: [], coverage: { include: [], exclude: [], reporter: [] } }

export const vitest = {
  ...vite,
  defineProject: same,
  defineWorkspace: same,
  configDefaults: testDefaults,
  coverageConfigDefaults: testDefaults.coverage,
  defaultInclude: testDefaults.include,
  defaultExclude: testDefaults.exclude,
}
