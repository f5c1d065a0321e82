// The config that `configResolved` gets: the user's, over Vite's defaults, with what the server has settled.

import { join, resolve } from 'node:path'
import { project } from '../project.ts'
import { callServer } from '../rpc.ts'
import { defaultClientConditions, defaultClientMainFields, searchForWorkspaceRoot } from './defaults.ts'
import { hooksOf } from './hooks.ts'
import { createLogger } from './logger.ts'
import { mergeAlias } from './mergeConfig.ts'
import { createFilter, slashed } from './patterns.ts'
import type { Logger, Plugin, ResolvedConfig, Settings } from './types.ts'

/** internal/config/plugins.go has the same shape. */
interface Settled extends Settings {
  root: string
  logLevel: string
  server: Settings
  build: Settings
}

const assetTypes = /\.(?:a?png|bmp|jpe?g|jfif|gif|svg|ico|webp|avif|cur|jxl|mp[34]|webm|ogg|wav|flac|aac|opus|mov|m4a|vtt|woff2?|eot|[ot]tf|webmanifest|pdf|txt)(?:\?|$)/i

const steps = (...names: string[]): Plugin[] => names.map((name) => ({ name }))

/** The steps that the server does itself. Plugins find their place by these names. */
function withOwnSteps(plugins: Plugin[]): Plugin[] {
  const pre = plugins.filter(({ enforce }) => enforce === 'pre')
  const post = plugins.filter(({ enforce }) => enforce === 'post')
  return [
    ...steps('alias'), ...pre,
    ...steps('vite:resolve', 'vite:css', 'vite:esbuild', 'vite:json', 'vite:worker', 'vite:asset'),
    ...plugins.filter((plugin) => !pre.includes(plugin) && !post.includes(plugin)),
    ...steps('vite:define', 'vite:css-post', 'vite:import-glob'), ...post,
    ...steps('vite:import-analysis'),
  ]
}

const over = (defaults: Settings, ...given: unknown[]): Settings =>
  Object.fromEntries([defaults, ...given].flatMap((layer) => Object.entries(layer || {}).filter(([, value]) => value !== undefined)))

function buildOptions(given: Settings = {}, settled: Settings): Settings {
  const bundlerOptions = given['rolldownOptions'] ?? given['rollupOptions'] ?? {}
  const defaults = {
    target: 'esnext', assetsDir: 'assets', assetsInlineLimit: 4096, cssCodeSplit: true, sourcemap: false, minify: 'esbuild',
    cssMinify: true, write: true, emptyOutDir: null, copyPublicDir: true, manifest: false, lib: false, ssr: false,
    ssrManifest: false, emitAssets: true, modulePreload: { polyfill: true }, watch: null, chunkSizeWarningLimit: 500,
    commonjsOptions: { include: [/node_modules/], extensions: ['.js', '.cjs'] }, dynamicImportVarsOptions: { exclude: [/node_modules/] },
  }
  return over(defaults, given, settled, { rollupOptions: bundlerOptions, rolldownOptions: bundlerOptions })
}

export function resolveConfig(settings: Settings, plugins: Plugin[]): ResolvedConfig {
  const settled = project.settled as Settled
  const { root } = settled
  const given = (key: string): Settings => (settings[key] || {}) as Settings
  const isListedAsset = settings['assetsInclude'] ? createFilter(settings['assetsInclude'] as string[], null, { resolve: root }) : () => false
  const server = over(
    { strictPort: false, open: false, headers: {}, middlewareMode: false, allowedHosts: [], preTransformRequests: true },
    settings['server'], settled.server,
    { fs: over({ strict: true, allow: [searchForWorkspaceRoot(root)], deny: [] }, given('server')['fs']) },
  )
  const client = {
    consumer: 'client',
    define: settings['define'],
    dev: over({ warmup: [], sourcemap: { js: true } }, settings['dev']),
    build: buildOptions(given('build'), settled.build),
    optimizeDeps: over({ include: [], exclude: [], esbuildOptions: {}, rolldownOptions: {} }, settings['optimizeDeps']),
    resolve: over(
      {
        mainFields: defaultClientMainFields, conditions: defaultClientConditions, dedupe: [], external: [], noExternal: [],
        extensions: ['.mjs', '.js', '.mts', '.ts', '.jsx', '.tsx', '.json'], preserveSymlinks: false, builtins: [],
      },
      settings['resolve'],
      { alias: mergeAlias([], given('resolve')['alias']) },
    ),
  }
  const config = over({ appType: 'spa', esbuild: {}, oxc: {}, css: {}, json: {}, html: {}, experimental: {} }, settings, settled, client, {
    configFile: slashed(project.config?.file ?? ''),
    inlineConfig: {},
    envDir: settings['envDir'] !== false && slashed(resolve(root, String(settings['envDir'] ?? ''))),
    cacheDir: slashed(resolve(root, String(settings['cacheDir'] ?? join('node_modules', '.vite')))),
    isWorker: false,
    server,
    preview: over({ port: 4173, host: server['host'], headers: server['headers'] }, settings['preview']),
    ssr: over({ target: 'node', external: [], noExternal: [], optimizeDeps: {}, resolve: {} }, settings['ssr']),
    worker: over({ format: 'iife', rollupOptions: {} }, settings['worker']),
    environments: { client },
    plugins: withOwnSteps(plugins),
    logger: (settings['customLogger'] ?? createLogger(settled.logLevel)) as Logger,
    assetsInclude: (file: string) => assetTypes.test(file) || isListedAsset(file),
    createResolver: () => async (id: string, importer?: string) => (await callServer<string>('resolveNatively', { id, importer })) || undefined,
    getSortedPlugins: (name: string) => hooksOf(config.plugins, name).map(({ plugin }) => plugin),
    getSortedPluginHooks: (name: string) => hooksOf(config.plugins, name).map(({ handler }) => handler),
  }) as ResolvedConfig
  return config
}
