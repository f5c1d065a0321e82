// The hooks that find and make modules: resolveId, load and transform. internal/plugin/modules.go is the other end.

import { extname } from 'node:path'
import { inspect } from 'node:util'
import { callServer } from '../rpc.ts'
import { type Container, container, listHooks } from './container.ts'
import { blame, type Hook, type Stage } from './hooks.ts'
import { matches } from './patterns.ts'
import type { Plugin, Settings } from './types.ts'

interface Resolved extends Settings {
  id: string
  external?: boolean | string
  meta?: Settings
}

interface ResolveOptions extends Settings {
  skipSelf?: boolean
}

/** A plugin that is waiting for `this.resolve` of a specifier, and so is not asked about it again. */
interface Asking {
  plugin: Plugin
  id: string
  importer: string | undefined
}

export interface ModuleInfo {
  id: string
  code: string | null
  meta: Settings
  isEntry: boolean
  isExternal: boolean
}

/** A build fills these in once all is linked. */
const noImports = (): object => ({ importedIds: [], dynamicallyImportedIds: [], importers: [], dynamicImporters: [] })

const moduleInfos = new Map<string, ModuleInfo>()

export function infoOf(id: string, meta?: Settings): ModuleInfo {
  const info = moduleInfos.get(id) ?? { id, code: null, meta: {}, isEntry: false, isExternal: false, ...noImports() }
  moduleInfos.set(id, info)
  Object.assign(info.meta, meta)
  return info
}

let starting: Promise<Container> | undefined

/** Runs `options` and `buildStart`: once in each process, and again after they fail. */
export function started(): Promise<Container> {
  return (starting ??= start().catch((error: unknown) => {
    starting = undefined
    throw error
  }))
}

/** Has the next build start from nothing. */
export function forgetStart(): void {
  starting = undefined
  moduleInfos.clear()
}

/** The options that decide what a build holds, as text. */
const shapeOf = ({ input, external, plugins }: Settings): string => inspect([input, external ?? [], [plugins ?? []].flat().length], { depth: 4 })

/** Only a filter shows that a hook is meant for stylesheets: most hooks take every module and pass over them. */
const isForStyles = ({ id }: Hook): boolean => id.include.length > 0 && matches(id, '/src/a.css') && !matches(id, '/src/a.js')

async function start(): Promise<Container> {
  const plugins = await container()
  let options = { ...((plugins.config['build'] as Settings)['rollupOptions'] as Settings) }
  const { command, logger } = plugins.config
  for (const hook of plugins.hooks('options')) {
    const before = shapeOf(options)
    // oxlint-disable-next-line no-await-in-loop -- each hook sees what the one before it gave
    options = (await plugins.call<Settings | null>(hook, [options])) ?? options
    if (command === 'build' && shapeOf(options) !== before) logger.warnOnce(`[plugin ${hook.plugin.name}] What its options hook changes has no effect`)
  }
  plugins.forgetHooks()
  for (const { plugin } of plugins.hooks('transform').filter((hook) => hook.stage === 'post' && isForStyles(hook))) {
    logger.warnOnce(`[plugin ${plugin.name}] Its post transform is not called for stylesheets`)
  }
  await plugins.run('buildStart', [{ plugins: plugins.environment.plugins, ...options }])
  return plugins
}

export async function startPlugins(): Promise<object> {
  await started()
  return listHooks()
}

const loading = new Set<string>()

/** The members of a context that deal with modules. */
export function moduleContext(plugin: Plugin, asking: Asking[] = []) {
  return {
    resolve: (id: string, importer?: string, { skipSelf = true, ...options }: ResolveOptions = {}): Promise<Resolved | null> =>
      resolveFully(id, importer, options, skipSelf ? [...asking, { plugin, id, importer }] : asking),
    async load({ id, meta }: Resolved): Promise<ModuleInfo> {
      const info = infoOf(id, meta)
      if (loading.has(`${plugin.name}\0${id}`)) return info // modules that load each other would never end
      loading.add(`${plugin.name}\0${id}`)
      info.code = await callServer<string>('loadModule', id).finally(() => loading.delete(`${plugin.name}\0${id}`))
      return info
    },
    getModuleInfo: (id: string): ModuleInfo | null => moduleInfos.get(id) ?? null,
    getModuleIds: () => moduleInfos.keys(),
    addWatchFile: (file: string): void => void callServer('watchFile', file).catch(() => {}), // before the graph exists, nothing is watched
  }
}

const hooksAt = (plugins: Container, name: string, stages: Stage[], id: string): Hook[] =>
  plugins.hooks(name).filter((hook) => stages.includes(hook.stage) && matches(hook.id, id))

async function resolveBy(stages: Stage[], id: string, importer: string | undefined, options: Settings, asking: Asking[]): Promise<Resolved | null> {
  const plugins = await container()
  for (const hook of hooksAt(plugins, 'resolveId', stages, id)) {
    if (asking.some((other) => other.plugin === hook.plugin && other.id === id && other.importer === importer)) continue
    const args = [id, importer, { attributes: {}, custom: {}, isEntry: false, ssr: false, ...options }]
    // oxlint-disable-next-line no-await-in-loop -- the first answer wins
    const answer = await plugins.call<Resolved | string | false | null>(hook, args, moduleContext(hook.plugin, asking))
    if (answer === false) return { id, external: true }
    if (!answer) continue
    const resolved = typeof answer === 'string' ? { id: answer } : answer
    return { ...resolved, external: Boolean(resolved.external), meta: infoOf(resolved.id, resolved.meta).meta }
  }
  return null
}

export async function resolveFully(given: string, importer: string | undefined, options: Settings = {}, asking: Asking[] = []): Promise<Resolved | null> {
  const id = await callServer<string>('applyAliases', given)
  const waiting = [...asking, ...asking.filter((other) => other.id === given).map(({ plugin }) => ({ plugin, id, importer }))]
  const early = await resolveBy(['pre'], id, importer, options, waiting)
  if (early) return early
  const found = await callServer<string>('resolveNatively', { id: given, importer })
  if (found) return { id: found, external: /^(?:https?:)?\/\//.test(found), meta: {} }
  return resolveBy(['normal', 'post'], id, importer, options, waiting)
}

export async function resolveId({ id, importer, stages }: { id: string; importer: string; stages: Stage[] }): Promise<object | null> {
  await started()
  const resolved = await resolveBy(stages, id, importer, {}, [])
  return resolved && { id: resolved.id, external: resolved.external }
}

interface Request {
  id: string
  code: string
  /** The language of the code, unless the ID's extension gives it. */
  type: string
  load: Stage[] | null
  transform: Stage[] | null
}

interface SourceMap {
  mappings?: string
  names?: string[]
}

export type Output = string | { code?: unknown; map?: SourceMap | string | null; meta?: Settings; moduleType?: string } | null | undefined

const lineCount = (text: string): number => text.split('\n').length

/** Without a map, lines are taken to stay in place if there are as many as before. */
export function mapOf(given: SourceMap | string | null | undefined, before: string, after: string): SourceMap {
  const map = typeof given === 'string' && given ? (JSON.parse(given) as SourceMap) : given
  if (map && typeof map === 'object' && typeof map.mappings === 'string') return { mappings: map.mappings, names: map.names ?? [] }
  const lines = lineCount(before)
  return { mappings: lines === lineCount(after) ? `AAAA${';AACA'.repeat(lines - 1)}` : '' }
}

function placeIn(code: string, position: number | { line: number; column: number }): object {
  if (typeof position !== 'number') return position
  const before = code.slice(0, position)
  return { line: lineCount(before), column: before.length - before.lastIndexOf('\n') - 1 }
}

/** Loads and transforms a module. A failure is part of the answer, since the files to watch count even then. */
export async function processModule({ id, code, type, load, transform }: Request): Promise<object> {
  const isAskedFor = [...loading].some((entry) => entry.endsWith(`\0${id}`)) // perhaps by buildStart, which waits for it
  const plugins = await (isAskedFor ? container() : started())
  const result = { loaded: null as string | null, type: '', steps: [] as object[], files: [] as string[], failure: null as object | null }
  let moduleType = type || extname(id.split('?')[0] ?? '').replace(/^\.(?:[cm](?=[jt]s$))?/, '') || 'js'
  const extras = {
    addWatchFile: (file: string): void => void result.files.push(file),
    error(given: string | object, position?: Parameters<typeof placeIn>[1]): never {
      const error = (typeof given === 'string' ? new Error(given) : given) as { pos?: number; loc?: object }
      const at = position ?? (error.loc ? undefined : error.pos)
      throw at === undefined ? error : Object.assign(error, { loc: placeIn(code, at) })
    },
  }
  let current: Hook | undefined
  async function run(hook: Hook, args: unknown[]): Promise<{ code: string; map?: SourceMap | string | null } | null> {
    const answer = await plugins.call<Output>((current = hook), args, extras)
    const output = typeof answer === 'string' ? { code: answer } : answer
    infoOf(id, output?.meta)
    if (output?.code == null) return null
    if (output.moduleType) result.type = moduleType = output.moduleType
    return { code: String(output.code), map: output.map ?? null }
  }
  infoOf(id)
  /* oxlint-disable no-await-in-loop -- each hook depends on what those before it gave */
  try {
    for (const hook of hooksAt(plugins, 'load', load ?? [], id)) {
      const output = await run(hook, [id, { ssr: false }])
      if (!output) continue
      result.loaded = code = output.code
      break
    }
    for (const hook of hooksAt(plugins, 'transform', transform ?? [], id)) {
      if (!matches(hook.code, code) || (hook.moduleTypes.length > 0 && !hook.moduleTypes.includes(moduleType))) continue
      const output = await run(hook, [code, id, { ssr: false, moduleType }])
      if (!output || output.code === code) continue
      result.steps.push({ code: output.code, ...mapOf(output.map, code, output.code) })
      code = output.code
    }
  } catch (error) {
    if (!current) throw error
    const { message, place } = blame(current.plugin, error)
    result.failure = { message, ...place }
  }
  /* oxlint-enable no-await-in-loop */
  return result
}
