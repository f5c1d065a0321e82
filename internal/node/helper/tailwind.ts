// Tailwind 4 for a config with @tailwindcss/vite, through the packages that the plugin itself uses.
// A sheet keeps its compiler and scanner, so an edit to markup only costs a scan of what changed.

import { statSync } from 'node:fs'
import { dirname } from 'node:path'
import { folderOf, project, requireFrom, requireTool } from './project.ts'
import type { StyleJob } from './styleImports.ts'

interface Glob {
  base: string
  pattern: string
}

interface Compiler {
  root: 'none' | Glob | null
  sources: Glob[]
  features: number
  build(candidates: string[]): string
}

interface Scanner {
  scan(): string[]
  files: string[]
  globs: Glob[]
}

interface TailwindNode {
  compile(css: string, options: object): Promise<Compiler>
  Features: { Utilities: number }
}

interface Sheet {
  css: string
  /** The state of each file that the compiler was made from. */
  stamps: Map<string, string>
  compiler: Compiler
  scanner: Scanner | undefined
}

const sheets = new Map<string, Sheet>()

function stamp(file: string): string {
  const stats = statSync(file, { throwIfNoEntry: false })
  return `${stats?.ctimeMs} ${stats?.mtimeMs} ${stats?.size}`
}

async function prepare(job: StyleJob): Promise<Sheet> {
  const dirs = [folderOf('@tailwindcss/vite')]
  if (!dirs[0]) throw new Error('The config uses the package @tailwindcss/vite. Install it: npm install -D @tailwindcss/vite tailwindcss')
  const tailwind = requireTool<TailwindNode>(['@tailwindcss/node'], 'Tailwind', dirs)
  const { Scanner } = requireTool<{ Scanner: new (options: object) => Scanner }>(['@tailwindcss/oxide'], 'Tailwind', dirs)
  for (const file of sheets.get(job.id)?.stamps.keys() ?? []) delete requireFrom().cache[file]
  const stamps = new Map<string, string>()
  const compiler = await tailwind.compile(job.css, {
    base: dirname(job.file),
    shouldRewriteUrls: true,
    onDependency(file: string) {
      stamps.set(file, stamp(file))
      job.files.add(file)
    },
    customCssResolver: async (specifier: string, dir: string) => (await job.find(specifier, [dir], 'css'))?.file,
  })
  const roots = compiler.root === 'none' ? [] : [{ negated: false, ...(compiler.root ?? { base: project.root, pattern: '**/*' }) }]
  const scanner = compiler.features & tailwind.Features.Utilities ? new Scanner({ sources: [...roots, ...compiler.sources] }) : undefined
  return { css: job.css, stamps, compiler, scanner }
}

export async function runTailwind(job: StyleJob, afresh: boolean): Promise<void> {
  let sheet = afresh ? undefined : sheets.get(job.id)
  if (sheet?.css !== job.css || [...sheet.stamps].some(([file, known]) => stamp(file) !== known)) {
    sheet = await prepare(job)
    sheets.set(job.id, sheet)
  }
  job.css = sheet.compiler.build(sheet.scanner?.scan() ?? [])
  job.map = undefined
  for (const file of [...sheet.stamps.keys(), ...(sheet.scanner?.files ?? [])]) job.files.add(file)
  for (const { base, pattern } of sheet.scanner?.globs ?? []) if (!pattern.startsWith('!')) job.patterns.push({ dir: base, glob: pattern })
}
