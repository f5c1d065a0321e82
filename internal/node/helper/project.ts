// What the helper knows of the project, and the way to its packages.

import { createRequire } from 'node:module'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'

/** node.go has the same shape. */
export interface Project {
  dir: string
  root: string
  binary: string
  nodeEnv: string
  config: ConfigFile | null
  settled: object | null
}

export interface ConfigFile {
  file: string
  code: string
  isCommonJS: boolean
  lacksVite: boolean
  command: string
  mode: string
}

export let project: Project

export function setProject(next: Project): void {
  project = next
  if (next.nodeEnv) process.env['NODE_ENV'] = next.nodeEnv
}

/** Imports a file that the server has resolved, as an ES module or CommonJS. */
export function importFile<Exports>(file: string): Promise<Exports> {
  return import(pathToFileURL(file).href) as Promise<Exports>
}

/** The `require` of a file in the folder, the project's root by default. */
export function requireFrom(dir = project.root): NodeJS.Require {
  return createRequire(join(dir, 'index.js'))
}
