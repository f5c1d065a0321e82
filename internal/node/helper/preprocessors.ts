// Sass, Less, Stylus and SugarSS, with the project's own packages.

import { dirname, extname, resolve } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { project, requireTool } from './project.ts'
import { PlacedError } from './rpc.ts'
import { type Imported, rebaseURLs, type StyleJob } from './styleImports.ts'

export interface PreprocessorOptions {
  additionalData?: string | ((text: string, file: string) => string | { content: string } | Promise<string | { content: string }>)
  loadPaths?: string[]
  includePaths?: string[]
  paths?: string[]
  importers?: unknown[]
  plugins?: unknown[]
  imports?: string[]
  define?: Record<string, unknown>
}

/** Returns the text to compile, and a function that places errors as if nothing had been put before the file's own. */
async function withAdditionalData(job: StyleJob, { additionalData = '' }: PreprocessorOptions, separator = '') {
  const made = typeof additionalData === 'string' ? additionalData + (additionalData && separator) + job.css : await additionalData(job.css, job.file)
  const text = typeof made === 'string' ? made : made.content
  const added = text.slice(0, Math.max(text.lastIndexOf(job.css), 0)).split('\n')
  function placed(message: string, file: string, line: number, column: number): Error {
    if (file !== job.file) return new PlacedError(message, { file, line, column })
    line -= added.length - 1
    if (line === 1) column -= added.at(-1)?.length ?? 0
    return line < 1 || column < 1 ? new Error(`${message} (in additionalData)`) : new PlacedError(message, { file, line, column })
  }
  return { text, placed }
}

interface Sass {
  compileStringAsync(text: string, options: object): Promise<{ css: string; sourceMap?: object; loadedUrls: URL[] }>
  initAsyncCompiler?(): Promise<Sass>
}

interface SassError {
  sassMessage?: string
  span?: { url?: URL; start: { line: number; column: number } }
}

let sass: Promise<Sass> | undefined

const sassSyntax = (file: string): string => ({ '.sass': 'indented', '.css': 'css' })[extname(file)] ?? 'scss'

async function compileSass(job: StyleJob, options: PreprocessorOptions): Promise<void> {
  if (!sass) {
    const tool = requireTool<Sass>(['sass-embedded', 'sass'], 'A Sass file', [project.root, dirname(job.file)])
    sass = tool.initAsyncCompiler?.() ?? Promise.resolve(tool)
  }
  const { text, placed } = await withAdditionalData(job, options)
  const loadPaths = (options.loadPaths ?? options.includePaths ?? []).map((path) => resolve(path))
  const texts = new Map<string, string>()
  const importer = {
    async canonicalize(url: string, { containingUrl }: { containingUrl?: URL | null }): Promise<URL | null> {
      const from = containingUrl?.protocol === 'file:' ? fileURLToPath(containingUrl.href) : job.file
      const found = await job.find(url.startsWith('file:') ? fileURLToPath(url) : decodeURI(url), [dirname(from), ...loadPaths], 'sass')
      if (found) texts.set(found.file, found.text)
      return found && pathToFileURL(found.file)
    },
    load(url: URL) {
      const file = fileURLToPath(url.href)
      return { contents: rebaseURLs(texts.get(file) ?? '', file, job.file), syntax: sassSyntax(file), sourceMapUrl: url }
    },
  }
  try {
    const result = await (await sass).compileStringAsync(text, {
      ...options,
      url: pathToFileURL(job.file),
      syntax: sassSyntax(job.file),
      importer,
      importers: [...(options.importers ?? []), importer],
      sourceMap: job.wantsMap,
      charset: false,
    })
    for (const url of result.loadedUrls) if (url.protocol === 'file:') job.files.add(fileURLToPath(url.href))
    job.css = result.css
    job.map = JSON.stringify(result.sourceMap)
  } catch (error) {
    const { sassMessage, span } = error as SassError
    if (!sassMessage || span?.url?.protocol !== 'file:') throw error
    throw placed(sassMessage, fileURLToPath(span.url.href), span.start.line + 1, span.start.column + 1)
  }
}

interface Less {
  FileManager: new () => { loadFile(...args: unknown[]): Promise<unknown> }
  render(text: string, options: object): Promise<{ css: string; map?: string; imports: string[] }>
}

async function compileLess(job: StyleJob, options: PreprocessorOptions): Promise<void> {
  const less = requireTool<Less>(['less'], 'A Less file', [project.root, dirname(job.file)])
  const { text, placed } = await withAdditionalData(job, options)
  const paths = (options.paths ?? []).map((path) => resolve(path))
  class Files extends less.FileManager {
    supports = (name: string): boolean => !/^(?:https?:)?\/\//.test(name)
    supportsSync = (): boolean => false
    override async loadFile(name: string, dir: string, how: { ext?: string }, ...rest: unknown[]): Promise<unknown> {
      const found: Imported | null = how.ext === '.js' ? null : await job.find(name, [resolve(dir), ...paths], 'less')
      if (!found) return super.loadFile(name, dir, how, ...rest)
      return { filename: found.file, contents: rebaseURLs(found.text, found.file, job.file) }
    }
  }
  const plugin = { install: (_: unknown, manager: { addFileManager(files: Files): void }) => manager.addFileManager(new Files()) }
  try {
    const result = await less.render(text, {
      ...options,
      filename: job.file,
      plugins: [plugin, ...(options.plugins ?? [])],
      ...(job.wantsMap && { sourceMap: { disableSourcemapAnnotation: true } }),
    })
    for (const file of result.imports) job.files.add(resolve(file))
    job.css = result.css
    job.map = result.map
  } catch (error) {
    const { message, filename, line, column = 0 } = error as { message: string; filename?: string; line?: number; column?: number }
    throw filename && line ? placed(message, filename, line, column + 1) : new Error(message)
  }
}

interface Stylus {
  define(name: string, value: unknown): void
  deps(): string[]
  render(): string
  sourcemap?: object
}

async function compileStylus(job: StyleJob, options: PreprocessorOptions): Promise<void> {
  const stylus = requireTool<(text: string, options: object) => Stylus>(['stylus'], 'A Stylus file', [project.root, dirname(job.file)])
  const { text, placed } = await withAdditionalData(job, options, '\n')
  const imports = options.imports ?? []
  // Stylus adds to the lists that it is given, and its cache of parsed files outlives an edit.
  const start = (source: string): Stylus =>
    stylus(source, { ...options, imports: [...imports], paths: [...(options.paths ?? [])], filename: job.file, cache: false, sourcemap: job.wantsMap && { comment: false } })
  try {
    const all = imports.map((name) => `@import ${JSON.stringify(name)}\n`).join('') + text
    for (const file of start(all).deps()) job.files.add(resolve(file))
  } catch {
    // Rendering meets the same fault, and places it.
  }
  try {
    const renderer = start(text)
    for (const [name, value] of Object.entries(options.define ?? {})) renderer.define(name, value)
    job.css = renderer.render()
    job.map = JSON.stringify(renderer.sourcemap)
  } catch (error) {
    // The message is the place, a code frame, an empty line and the cause.
    const [, file, line, column, cause] = /^(.+):(\d+):(\d+)\n[^]*?\n\n(.+)/.exec((error as Error).message) ?? []
    throw file && cause ? placed(cause, resolve(file), Number(line), Number(column)) : error
  }
}

async function compileSugarSS(job: StyleJob): Promise<void> {
  const sugarss = requireTool<{ parse(text: string, options: object): object }>(['sugarss'], 'A SugarSS file', [project.root, dirname(job.file)])
  try {
    job.css = String(sugarss.parse(job.css, { from: job.file }))
  } catch (error) {
    const { reason, line, column } = error as { reason?: string; line?: number; column?: number }
    throw reason ? new PlacedError(reason, { file: job.file, line, column }) : error
  }
}

/** By language, which is the file's extension. */
export const preprocessors: Record<string, (job: StyleJob, options: PreprocessorOptions) => Promise<void>> = {
  scss: compileSass,
  sass: compileSass,
  less: compileLess,
  styl: compileStylus,
  stylus: compileStylus,
  sss: compileSugarSS,
}
