// What a config gets when it imports Vite, or a plugin that the server does natively.

import Module from 'node:module'
import { pathToFileURL } from 'node:url'
import { reactCompilerPreset } from './plugins/reactBabel.ts'
import { requireFrom } from './project.ts'
import { vite, vitest } from './vite.ts'

export class NativePlugin {
  /** The plugin's package. */
  readonly name: string
  readonly options: unknown

  constructor(name: string, options: unknown) {
    this.name = name
    this.options = options ?? {}
  }
}

function standIn(name: string): unknown {
  if (name === 'vite' || name === 'devserver') return vite
  if (name === 'vitest/config') return vitest
  const plugin = (options: unknown): NativePlugin[] => [new NativePlugin(name, options)]
  return Object.assign(plugin, { default: plugin, reactCompilerPreset })
}

/** What a file of the bundle has in place of the names that tell a module where it is. */
function placeOf(filename: string, dirname: string): object {
  const url = pathToFileURL(filename).href
  const requireResolve = (id: string, options?: { paths?: string[] }): string => requireFrom(dirname).resolve(id, options)
  const resolve = (id: string): string => (/^[./]|^\w+:/.test(id) ? new URL(id, url) : pathToFileURL(requireResolve(id))).href
  return { filename, dirname, url, resolve, requireResolve }
}

export function provideStandIns(): void {
  // Node gives a script from standard input these as globals, and ES modules that test for them take them for their own.
  for (const name of ['require', 'module', 'exports', '__filename', '__dirname']) Reflect.deleteProperty(globalThis, name)
  Object.assign(globalThis, { [Symbol.for('devserver.standIn')]: standIn, [Symbol.for('devserver.placeOf')]: placeOf })
}

const moduleURL = (code: string): string => `data:text/javascript,${encodeURIComponent(code)}`

/** Lets installed plugins import Vite in a project that no longer has it. */
export function standInForMissingVite(): void {
  const loader = Module as unknown as { _load(id: string, ...rest: unknown[]): unknown }
  const load = loader['_load']
  loader['_load'] = (id, ...rest) => {
    try {
      return load.call(Module, id, ...rest)
    } catch (error) {
      if (id === 'vite') return vite
      throw error
    }
  }
  const url = moduleURL(`const vite = globalThis[Symbol.for("devserver.standIn")]("vite")
    export default vite
    export const { ${Object.keys(vite).join()} } = vite`)
  const hook = `export async function resolve(id, context, next) {
    try { return await next(id, context) } catch (error) {
      if (id === "vite") return { url: ${JSON.stringify(url)}, shortCircuit: true }
      throw error
    }
  }`
  Module.register?.(moduleURL(hook))
}
