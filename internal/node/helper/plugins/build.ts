// The hooks of a production build, in the order that they run. internal/build/plugins.go is the other end.

import { resolve } from 'node:path'
import { Bundle, type ChunkFacts, chunkOf, type OutputFile } from './bundle.ts'
import { awaitChildren, noteChildren } from './children.ts'
import { type Container, container } from './container.ts'
import { type Emitted, EmittedFiles, type Source } from './emitted.ts'
import { blame, type Hook } from './hooks.ts'
import { forgetStart, infoOf, mapOf, type Output, resolveFully, startPlugins } from './modules.ts'
import type { Plugin, Settings } from './types.ts'

interface Options {
  dir: string
  assetsDir: string
  sourcemap: boolean | string
  isCheck: boolean
}

interface Build extends Options {
  plugins: Container
  emitted: EmittedFiles
  bundle: Bundle
  output: Settings
  watched: Set<string>
}

let build: Build | undefined

function current(): Build {
  if (!build) throw new Error('Node ended during the build, and what the plugins had done is lost')
  return build
}

function buildContext(plugin: Plugin): Settings {
  const { emitted, watched, plugins } = current()
  return {
    emitFile: (file: Emitted) => emitted.emit({ ...file, plugin: plugin.name }),
    setAssetSource: (reference: string, source: Source) => emitted.setSource(reference, source),
    getFileName: (reference: string) => emitted.fileName(reference),
    addWatchFile: (file: string) => void watched.add(resolve(plugins.config.root, file)),
    getWatchFiles: () => [...watched],
  }
}

async function startBuild(options: Options): Promise<object> {
  const plugins = await container()
  if (!build) plugins.contextExtras.push(buildContext)
  const { dir, assetsDir, sourcemap } = options
  const names = `${assetsDir && `${assetsDir}/`}[name]-[hash]`
  const output = { dir, format: 'es', sourcemap, entryFileNames: `${names}.js`, chunkFileNames: `${names}.js`, assetFileNames: `${names}[extname]` }
  build = { ...options, plugins, output, emitted: new EmittedFiles(assetsDir), bundle: new Bundle(), watched: new Set() }
  forgetStart()
  noteChildren()
  return startPlugins()
}

/** Lists the emitted chunks, by reference, with their IDs resolved. */
async function emittedChunks(): Promise<object> {
  const chunks = [...current().emitted.byReference].filter(([, { type }]) => type === 'chunk')
  return Object.fromEntries(await Promise.all(chunks.map(async ([reference, { id = '', importer, name, fileName, plugin }]) => {
    const found = (await resolveFully(id, importer)) ?? (await resolveFully(resolve(current().plugins.config.root, id), importer))
    if (!found) throw blame({ name: plugin }, `It emitted the chunk "${id}", which cannot be found`)
    return [reference, { id: found.id, name, fileName, plugin }]
  })))
}

interface ModuleFacts extends Settings {
  id: string
}

function nameChunks(fileNames: Record<string, string>): void {
  for (const [reference, file] of current().emitted.byReference) if (fileNames[reference]) file.fileName = fileNames[reference]
}

/* oxlint-disable no-await-in-loop -- each hook sees what those before it did */

/** Ends the loading and starts the rendering. It returns the names of the emitted files. */
async function endModules({ modules, chunks }: { modules: ModuleFacts[]; chunks: Record<string, string> }): Promise<object> {
  const { plugins, emitted, output } = current()
  emitted.takesChunks = false
  for (const info of modules.map((facts) => Object.assign(infoOf(facts.id), facts))) await plugins.run('moduleParsed', [info])
  await plugins.run('buildEnd', [])
  nameChunks(chunks)
  for (const hook of plugins.hooks('outputOptions')) {
    const given = { ...output }
    if (JSON.stringify((await plugins.call(hook, [given])) ?? given) !== JSON.stringify(output)) {
      plugins.config.logger.warnOnce(`[plugin ${hook.plugin.name}] What its outputOptions hook changes has no effect`)
    }
  }
  await plugins.run('renderStart', [output, { plugins: plugins.environment.plugins }])
  return Object.fromEntries([...emitted.byReference].map(([reference, { fileName }]) => [reference, fileName]))
}

const lineBreaks = (text: string): number => text.split('\n').length - 1

/** Returns, for each chunk, the steps that changed it and what is to go into its hash. */
async function renderChunks(files: { chunk: ChunkFacts; text: string }[]): Promise<object[]> {
  const { plugins, output } = current()
  const chunks = Object.fromEntries(files.map(({ chunk }) => [chunk.fileName, chunkOf(chunk)]))
  const results = []
  for (let { chunk: { fileName }, text } of files) {
    const chunk = chunks[fileName]
    const added = async (name: string): Promise<string> => (await plugins.run(name, [chunk])).filter(Boolean).map((line) => `${line}\n`).join('')
    const [top, bottom] = [(await added('banner')) + (await added('intro')), (await added('outro')) + (await added('footer'))]
    const steps: object[] = []
    if (top || bottom) steps.push({ code: (text = top + text + bottom), linesAbove: lineBreaks(top) })
    for (const hook of plugins.hooks('renderChunk')) {
      const answer = await plugins.call<Output>(hook, [text, chunk, output, { chunks }])
      const { code, map } = typeof answer === 'string' ? { code: answer, map: undefined } : (answer ?? {})
      if (code == null || code === text) continue
      // A null map says that nothing has moved. Minified lines are too long to guess by.
      steps.push({ code: String(code), ...(map === null ? { linesAbove: 0 } : map && mapOf(map, text, String(code))), plugin: hook.plugin.name })
      text = String(code)
    }
    results.push({ steps, salt: await added('augmentChunkHash') })
  }
  return results
}

/** These only write a report, which they do from generateBundle. */
const reporters = new Set(['visualizer'])

const followsPages = ({ order, stage }: Hook): boolean => order !== 'pre' && stage === 'post'

/** Runs the hooks that come before the pages are made, or those after. */
async function generateBundle({ files, chunks, hasPages }: { files: OutputFile[] | null; chunks: Record<string, string>; hasPages: boolean }): Promise<object> {
  const { plugins, emitted, bundle, output, isCheck } = current()
  for (const file of files ?? []) bundle.add(file)
  if (!hasPages) {
    nameChunks(chunks)
    emitted.onReady = (file) => bundle.addEmitted(file)
    for (const file of emitted.byReference.values()) if (file.source !== undefined) bundle.addEmitted(file)
  }
  for (const hook of plugins.hooks('generateBundle')) {
    if (followsPages(hook) === hasPages && !(isCheck && reporters.has(hook.plugin.name))) await plugins.call(hook, [output, bundle.items, !isCheck])
  }
  const empty = hasPages && [...emitted.byReference.values()].find(({ type, source }) => type !== 'chunk' && source === undefined)
  if (empty) throw blame({ name: empty.plugin }, `It emitted the asset "${empty.name ?? empty.fileName}" and gave it no source`)
  return bundle.changes()
}

/* oxlint-enable no-await-in-loop */

/** What transformIndexHtml is told of the output. */
export function pageOutput(file: unknown): Settings {
  const bundle = build?.bundle.items ?? {}
  const items = Object.values(bundle)
  return items.length > 0 ? { bundle, chunk: items.find((item) => item['isEntry'] && item['facadeModuleId'] === file) } : {}
}

async function failBuild(message: string): Promise<void> {
  const { plugins, emitted } = current()
  await plugins.run(emitted.takesChunks ? 'buildEnd' : 'renderError', [new Error(message)])
}

async function closeBuild(): Promise<void> {
  const { plugins, output, bundle } = current()
  await plugins.run('writeBundle', [output, bundle.items])
  await plugins.run('closeBundle', [])
}

const watchedByBuild = (): string[] => [...(build?.watched ?? [])]

export const buildMethods = { startBuild, emittedChunks, endModules, renderChunks, generateBundle, failBuild, awaitChildren, closeBuild, watchedByBuild }
