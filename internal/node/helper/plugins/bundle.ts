// A build's output in Rollup's shape, and what plugins have changed in it. internal/build/plugins_bundle.go is the other end.

import type { Emitted, Source } from './emitted.ts'
import type { Settings } from './types.ts'

export interface ChunkFacts extends Settings {
  fileName: string
  modules: Record<string, number>
  css: string[]
  assets: string[]
}

export interface OutputFile {
  fileName: string
  text?: string
  /** In base64, for a file that is not text. */
  data?: string
  names?: string[]
  originalFileNames?: string[]
  chunk?: ChunkFacts
  map?: Settings
}

export interface Item extends Settings {
  fileName: string
  code?: string
  source?: Source
}

export function chunkOf({ modules, css, assets, ...facts }: ChunkFacts): Item {
  const rendered = Object.entries(modules).map(([id, renderedLength]) => [id, { renderedLength, code: null, renderedExports: [], removedExports: [] }])
  return {
    ...facts, type: 'chunk', modules: Object.fromEntries(rendered), moduleIds: Object.keys(modules), facadeModuleId: facts['facadeModuleId'] || null,
    isImplicitEntry: false, implicitlyLoadedBefore: [], importedBindings: {}, referencedFiles: [],
    viteMetadata: { importedCss: new Set(css), importedAssets: new Set(assets) },
  }
}

function assetOf(fileName: string, source: Source, names: string[], originalFileNames: string[]): Item {
  return { type: 'asset', fileName, source, names, name: names[0], originalFileNames, originalFileName: originalFileNames[0] ?? null, needsCodeReference: false }
}

export class Bundle {
  readonly items: Record<string, Item> = {}
  /** The content that the server has for each file. */
  #known = new Map<string, Source>()

  add({ fileName, text, data, names, originalFileNames, chunk, map }: OutputFile): void {
    const content = text ?? Buffer.from(data ?? '', 'base64')
    this.#known.set(fileName, content)
    this.items[fileName] = chunk
      ? { ...chunkOf(chunk), code: text ?? '', preliminaryFileName: fileName, map: map ? Object.defineProperty(map, 'toString', { value: () => JSON.stringify(map) }) : null }
      : assetOf(fileName, content, names ?? [], originalFileNames ?? [])
  }

  addEmitted({ type, fileName = '', source = '', name, originalFileName }: Emitted): void {
    this.items[fileName] = type === 'asset'
      ? assetOf(fileName, source, name ? [name] : [], originalFileName ? [originalFileName] : [])
      : { ...chunkOf({ fileName, name: fileName, modules: {}, css: [], assets: [], imports: [], dynamicImports: [], exports: [] }), code: String(source), map: null }
  }

  /** Returns what is new since the last call. As in Rollup, a file goes by its `fileName` and not by its key. */
  changes(): { written: Record<string, string>; deleted: string[] } {
    const before = this.#known
    this.#known = new Map(Object.entries(this.items).map(([key, item]) => [item.fileName ?? key, (item['type'] === 'chunk' ? item.code : item.source) ?? '']))
    const written = [...this.#known].filter(([fileName, content]) => before.get(fileName) !== content)
    return {
      written: Object.fromEntries(written.map(([fileName, content]) => [fileName, Buffer.from(content).toString('base64')])),
      deleted: [...before.keys()].filter((fileName) => !this.#known.has(fileName)),
    }
  }
}
