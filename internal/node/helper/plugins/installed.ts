// What plugins get from the project's own packages: Vite's version, and a parser.

import { dirname } from 'node:path'
import { locate, project, requireFrom } from '../project.ts'

const versionIn = (manifest?: string): string | undefined => manifest && (requireFrom()(manifest) as { version: string }).version

/** Finds a package as the project's Vite would, or else as the project would. */
const findBesideVite = (specifier: string): string | undefined => {
  const vite = locate('vite/package.json', [project.root])
  return locate(specifier, [vite ? dirname(vite) : project.root])
}

let known: { viteVersion?: string; rolldownVersion?: string } | undefined

/** Plugins choose by these which of Vite's functions to call, so they describe the Vite that their imports get. */
export function installedVersions(): NonNullable<typeof known> {
  if (known) return known
  const viteVersion = versionIn(locate('vite/package.json', [project.root]))
  if (!viteVersion) return (known = {})
  const rolldownVersion = Number.parseInt(viteVersion) >= 8 && versionIn(findBesideVite('rolldown/package.json'))
  return (known = { viteVersion, ...(rolldownVersion && { rolldownVersion }) })
}

type Parse = (code: string, options?: object) => unknown

let parser: Parse | undefined

function loadParser(): Parse {
  const bundler = findBesideVite(installedVersions().rolldownVersion ? 'rolldown/parseAst' : 'rollup/parseAst')
  if (bundler) return (requireFrom()(bundler) as { parseAst: Parse }).parseAst
  const acorn = locate('acorn', [project.root])
  if (!acorn) throw new Error('It needs a JavaScript parser, and neither Vite nor Acorn is installed. Add one with: npm install -D acorn')
  const { parse } = requireFrom()(acorn) as { parse: Parse }
  return (code, options) => parse(code, { ecmaVersion: 'latest', sourceType: 'module', ...options })
}

export const parseAst: Parse = (code, options) => (parser ??= loadParser())(code, options)
