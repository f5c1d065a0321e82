// Vite's defaults that plugins see in the resolved config, and can also import.

import { existsSync, readFileSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'

/** The version of Vite that plugins are told they run in. */
export const viteVersion = '8.0.0'

export const defaultClientConditions = ['module', 'browser', 'development|production']
export const defaultClientMainFields = ['browser', 'module', 'jsnext:main', 'jsnext']

function* ancestors(dir: string): Generator<string> {
  yield dir
  if (dirname(dir) !== dir) yield* ancestors(dirname(dir))
}

function isWorkspaceRoot(dir: string): boolean {
  if (['pnpm-workspace.yaml', 'lerna.json'].some((name) => existsSync(join(dir, name)))) return true
  try {
    return Boolean((JSON.parse(readFileSync(join(dir, 'package.json'), 'utf8')) as { workspaces?: unknown }).workspaces)
  } catch {
    return false
  }
}

/** The default of `server.fs.allow`. */
export function searchForWorkspaceRoot(start: string, fallback?: string): string {
  const dirs = [...ancestors(resolve(start))]
  return dirs.find(isWorkspaceRoot) ?? fallback ?? dirs.find((dir) => existsSync(join(dir, 'package.json'))) ?? start
}
