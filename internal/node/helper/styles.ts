// A stylesheet's way through the project's compilers. load/style_compile.go is the other end.

import { extname } from 'node:path'
import { userConfig } from './config.ts'
import { type PostCSSFile, runPostCSS } from './postcss.ts'
import { type PreprocessorOptions, preprocessors } from './preprocessors.ts'
import { type CallBack, PlacedError } from './rpc.ts'
import type { Imported, StyleJob } from './styleImports.ts'
import { runTailwind } from './tailwind.ts'

interface Request {
  file: string
  id: string
  text: string
  language: string
  postcss: PostCSSFile | null
  tailwind: boolean
  afresh: boolean
  sourceMap: boolean
}

interface Settings {
  postcss?: unknown
  preprocessorOptions?: Record<string, PreprocessorOptions>
}

/** A failure is part of the answer, since the files that led to it must be watched for the fix. */
export async function compileStyle(request: Request, callBack: CallBack): Promise<unknown> {
  const settings = ((await userConfig()).settings['css'] ?? {}) as Settings
  async function preprocess(target: StyleJob, language: string): Promise<string> {
    const options = settings.preprocessorOptions ?? {}
    const shared = language.startsWith('styl') ? (options['styl'] ?? options['stylus']) : undefined
    await preprocessors[language]?.(target, options[language] ?? shared ?? {})
    return target.css
  }
  const job: StyleJob = {
    file: request.file,
    id: request.id,
    css: request.text,
    map: undefined,
    wantsMap: request.sourceMap || request.postcss !== null, // PostCSS places its errors by it
    wantsFinalMap: request.sourceMap,
    files: new Set(),
    patterns: [],
    found: new Set(),
    async find(specifier, dirs, language) {
      const found = await callBack<Imported | null>('find', { specifier, dirs, language })
      if (found) job.found.add(found.file)
      return found ?? null
    },
    preprocess: ({ file, text }) => preprocess({ ...job, file, css: text, wantsMap: false }, extname(file).slice(1)),
  }
  let failure: object | undefined
  try {
    await preprocess(job, request.language)
    if (request.tailwind) await runTailwind(job, request.afresh)
    if (request.postcss) await runPostCSS(job, request.postcss, settings.postcss)
  } catch (error) {
    failure = { message: error instanceof Error ? error.message : String(error), ...(error instanceof PlacedError && error.place) }
  }
  job.files.delete(job.file)
  return { css: job.css, map: request.sourceMap ? job.map : undefined, files: [...job.files], patterns: job.patterns, failure }
}
