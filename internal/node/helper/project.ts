// What the helper knows of the project, and the way to its packages.

import { existsSync, realpathSync } from 'node:fs'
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

/** Finds a package from the first of the folders that can see it. */
export function locate(name: string, dirs: (string | undefined)[]): string | undefined {
  for (const dir of dirs) {
    try {
      return requireFrom(dir).resolve(name)
    } catch {
      continue
    }
  }
  return undefined
}

/** The real folder of a package, from which its own dependencies can be found. */
export function folderOf(name: string): string | undefined {
  const folder = requireFrom().resolve.paths(name)?.map((modules) => join(modules, name)).find(existsSync)
  return folder && realpathSync(folder)
}

/** Loads the first of the packages that is installed. */
export function requireTool<Tool>(names: string[], purpose: string, dirs: (string | undefined)[]): Tool {
  const entry = names.map((name) => locate(name, dirs)).find(Boolean)
  if (!entry) throw new Error(`${purpose} needs the package ${names.at(-1)}. Install it: npm install -D ${names.at(-1)}`)
  return requireFrom()(entry) as Tool
}
