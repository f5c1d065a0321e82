// The project's PostCSS plugins. Imports are inlined first, as syntax trees, so
// that plugins see the whole sheet and each node still knows its own file.

/* oxlint-disable no-await-in-loop -- plugins load in order, and the first import of a file is the one that counts */

import { existsSync, readdirSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { run } from './config.ts'
import { folderOf, importFile, locate, project, requireTool } from './project.ts'
import { PlacedError } from './rpc.ts'
import { rebaseURLs, type StyleJob } from './styleImports.ts'

/** config/css.go has the same shape. */
export interface PostCSSFile {
  file: string
  text: string
  format: '' | 'script' | 'json' | 'yaml'
  isCommonJS: boolean
}

interface Node {
  type: string
  name: string
  params: string
  value: string
  nodes?: Node[]
  source?: { input: { file?: string } }
  append(nodes: Node[]): Node
  replaceWith(nodes: Node[]): void
  walkDecls(visit: (declaration: Node) => void): void
  error(message: string): Error
}

interface Message {
  type: string
  file?: string
  dir?: string
  glob?: string
}

interface PostCSS {
  (plugins: unknown[]): {
    process(css: string, options: object): Promise<{ css: string; map?: object; messages: Message[]; warnings(): object[] }>
  }
  parse(css: string, options: { from: string; map: false }): Node
  atRule(fields: { name: string; params: string }): Node
}

interface Setup {
  postcss: PostCSS
  plugins: unknown[]
  options: Record<string, unknown>
}

let setup: Promise<Setup> | undefined

async function evaluate({ file, text, format, isCommonJS }: PostCSSFile): Promise<unknown> {
  if (format === 'json') return JSON.parse(text)
  if (format === 'yaml') return requireTool<{ parse(text: string): unknown }>(['yaml'], 'A config in YAML', [dirname(file)]).parse(text)
  const exported = await run({ file, code: text, isCommonJS, lacksVite: false })
  return typeof exported === 'function' ? exported({ cwd: process.cwd(), env: process.env['NODE_ENV'] ?? 'development' }) : exported
}

function installedPlugins(): string[] {
  const folder = join(project.dir, 'node_modules')
  return existsSync(folder) ? readdirSync(folder).filter((name) => name.startsWith('postcss-')) : []
}

async function prepare(config: PostCSSFile, inline: unknown): Promise<Setup> {
  const { plugins: listed = [], ...options } = ((config.file ? await evaluate(config) : inline) ?? {}) as Record<string, unknown>
  const dirs = [config.file ? dirname(config.file) : project.root, project.root]
  const homes: string[] = []
  async function load(name: string): Promise<(options?: unknown) => unknown> {
    const entry = locate(name, dirs)
    if (!entry) throw new Error(`The PostCSS config names the package ${name}. Install it: npm install -D ${name}`)
    homes.push(dirname(entry))
    const module = await importFile<{ default?: { default?: unknown } }>(entry)
    return (module.default?.default ?? module.default ?? module) as () => unknown
  }
  const plugins: unknown[] = []
  const entries = Array.isArray(listed) ? listed.map((item) => (Array.isArray(item) ? item : [item])) : Object.entries(listed as object)
  for (const [plugin, given] of entries as [unknown, unknown][]) {
    if (!plugin || given === false) continue
    const made = typeof plugin === 'string' ? await load(plugin) : plugin
    plugins.push(given && Object.keys(given).length > 0 ? (made as (options: unknown) => unknown)(given) : made)
  }
  for (const key of ['parser', 'syntax', 'stringifier']) if (typeof options[key] === 'string') options[key] = await load(options[key])
  // Vite brings PostCSS with it, so a project may only have it through another package.
  const through = ['vite', '@tailwindcss/postcss', 'tailwindcss', 'autoprefixer', ...installedPlugins()].map(folderOf)
  return { postcss: requireTool<PostCSS>(['postcss'], 'A PostCSS config', [...dirs, ...through, ...homes]), plugins, options }
}

const importParams = /^(?:url\(\s*)?(?:"([^"]*)"|'([^']*)'|([^\s"')]+))\s*\)?\s*(?:(layer)\b(?:\(([^)]*)\))?)?\s*(?:supports(\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)))?\s*(.*)$/is

const isImport = (node: Node): boolean => node.type === 'atrule' && node.name === 'import'

/** `seen` holds each file that is already in, with the conditions that it is under. */
async function inlineImports(job: StyleJob, postcss: PostCSS, root: Node, chain: string[], conditions: string, seen: Set<string>): Promise<void> {
  const from = chain.at(-1) ?? job.file
  for (const rule of (root.nodes ?? []).filter(isImport)) {
    const [, double, single, bare, layer, layerName = '', supports, media] = importParams.exec(rule.params) ?? []
    const specifier = double ?? single ?? bare
    if (!specifier || /^(?:https?:|data:|\/\/)/i.test(specifier)) continue
    const found = await job.find(specifier, [dirname(from)], 'css')
    if (!found) throw rule.error(`Cannot resolve "${specifier}"`)
    const wrappers = [layer && ['layer', layerName], supports && ['supports', supports], media && ['media', media]].filter(Array.isArray)
    const under = conditions + wrappers.join()
    if (chain.includes(found.file) || seen.has(found.file + under)) {
      rule.replaceWith([])
      continue
    }
    seen.add(found.file + under)
    const text = await job.preprocess(found)
    const imported = postcss.parse(text, { from: found.file, map: false })
    await inlineImports(job, postcss, imported, [...chain, found.file], under, seen)
    let nodes = (imported.nodes ?? []).filter((node) => !isImport(node))
    const remote = (imported.nodes ?? []).filter(isImport)
    for (const [name, params] of wrappers) nodes = [postcss.atRule({ name, params }).append(nodes)]
    rule.replaceWith([...remote, ...nodes])
  }
}

export async function runPostCSS(job: StyleJob, config: PostCSSFile, inline: unknown): Promise<void> {
  const { postcss, plugins, options } = await (setup ??= prepare(config, inline)).catch((error: Error) => {
    setup = undefined // a missing package may be there next time
    throw config.file ? new PlacedError(error.message, { file: config.file }) : error
  })
  const imports = {
    postcssPlugin: 'devserver-imports',
    async Once(root: Node, { result }: { result: { messages: Message[] } }) {
      await inlineImports(job, postcss, root, [job.file], '', new Set())
      for (const file of job.found) result.messages.push({ type: 'dependency', file }) // Tailwind starts afresh when one changes
    },
  }
  const urls = {
    postcssPlugin: 'devserver-urls',
    OnceExit: (root: Node) =>
      root.walkDecls((declaration) => {
        const from = declaration.source?.input.file
        if (from && job.found.has(from)) declaration.value = rebaseURLs(declaration.value, from, job.file)
        // A plugin that brings in another file's rules may have rebased them itself.
        else if (from && declaration.value.includes('url(')) declaration.value = rebaseURLs(declaration.value, from, job.file, true)
      }),
  }
  try {
    const map = job.map || job.wantsFinalMap ? { prev: job.map ?? false, inline: false, annotation: false, absolute: true } : false
    const result = await postcss([imports, ...plugins, urls]).process(job.css, { ...options, from: job.id, to: job.id, map })
    for (const { type, file, dir, glob = '**' } of result.messages) {
      if (type === 'dependency' && file) job.files.add(resolve(file))
      if (type === 'dir-dependency' && dir) job.patterns.push({ dir: resolve(dir), glob })
    }
    for (const warning of result.warnings()) console.warn(String(warning))
    job.css = result.css
    job.map = JSON.stringify(result.map)
  } catch (error) {
    const { reason, file, line, column } = error as { reason?: string; file?: string; line?: number; column?: number }
    throw reason ? new PlacedError(reason, { file: !file || file === job.id ? job.file : file, line, column }) : error
  }
}
