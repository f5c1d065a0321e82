// The React plugin's `babel` option, and its preset for the React Compiler.

import { dirname } from 'node:path'
import { importFile, project, requireFrom } from '../project.ts'
import { createFilter } from './patterns.ts'
import type { Environment, Plugin, Settings } from './types.ts'

interface BabelOptions extends Settings {
  plugins?: unknown[]
  presets?: unknown[]
  overrides?: unknown[]
  parserOpts?: { plugins?: unknown[] }
}

export interface ReactOptions {
  include?: string | RegExp | (string | RegExp)[]
  exclude?: string | RegExp | (string | RegExp)[]
  babel?: BabelOptions | ((id: string, options: { ssr: boolean }) => BabelOptions)
}

interface Babel {
  transformAsync(code: string, options: object): Promise<{ code: string; map: object } | null>
}

/** Finds Babel as the React plugin would, or else as the project would. */
function loadBabel(): Promise<Babel> {
  const places = [() => dirname(requireFrom().resolve('@vitejs/plugin-react')), () => project.root]
  for (const place of places) {
    try {
      return importFile(requireFrom(place()).resolve('@babel/core'))
    } catch {
      // The next place may have it.
    }
  }
  throw new Error('The "babel" option needs Babel. Add it with: npm install -D @babel/core')
}

const hasWork = (options: BabelOptions): boolean =>
  Boolean(options.plugins?.length || options.presets?.length || options.overrides?.length || options['babelrc'] || options['configFile'])

/** Returns nothing for options that leave Babel with nothing to do. Types and JSX are left for the server. */
export function babelTransform({ babel, include = /\.[tj]sx?$/, exclude = /\/node_modules\// }: ReactOptions): Plugin['transform'] {
  if (!babel || (typeof babel !== 'function' && !hasWork(babel))) return undefined
  const isIncluded = createFilter(include, exclude)
  let compiler: Promise<Babel> | undefined
  async function handler(code: string, id: string): Promise<object | null> {
    const [file = id] = id.split('?')
    if (!isIncluded(file)) return null
    const options = typeof babel === 'function' ? babel(id, { ssr: false }) : babel
    if (!options || !hasWork(options)) return null
    const syntaxes = [...(/\.[cm]?ts$/.test(file) ? [] : ['jsx']), ...(/\.[cm]?tsx?$/.test(file) ? ['typescript'] : [])]
    const result = await (await (compiler ??= loadBabel())).transformAsync(code, {
      babelrc: false, configFile: false, ...options, root: project.root, filename: id, sourceFileName: file, sourceMaps: true,
      parserOpts: { ...options.parserOpts, sourceType: 'module', plugins: [...(options.parserOpts?.plugins ?? []), ...syntaxes] },
    })
    return result && { code: result.code, map: result.map }
  }
  return { handler }
}

/** A preset for @rolldown/plugin-babel. The filter passes any code that may name a component or a hook. */
export function reactCompilerPreset(options: Settings = {}): object {
  return {
    preset: () => ({ plugins: [[requireFrom().resolve('babel-plugin-react-compiler'), options]] }),
    rolldown: {
      filter: { code: options['compilationMode'] === 'annotation' ? /use memo/ : /\b[A-Z]|\buse[A-Z\d]|memo|forwardRef/ },
      applyToEnvironmentHook: ({ config }: Environment) => config['consumer'] === 'client',
    },
  }
}
