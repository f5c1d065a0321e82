// The files that plugins add to a build with `this.emitFile`.

import { createHash } from 'node:crypto'
import { posix } from 'node:path'

export type Source = string | Uint8Array

export interface Emitted {
  type: 'asset' | 'chunk' | 'prebuilt-chunk'
  plugin: string
  name?: string
  fileName?: string
  originalFileName?: string
  source?: Source
  code?: string
  id?: string
  importer?: string
}

export class EmittedFiles {
  readonly byReference = new Map<string, Emitted>()
  /** Chunks can be added until the last module is loaded. */
  takesChunks = true
  /** Is told of each file but a chunk, once it has its content. */
  onReady: (file: Emitted) => void = () => {}
  readonly #assetsDir: string

  constructor(assetsDir: string) {
    this.#assetsDir = assetsDir
  }

  emit(file: Emitted): string {
    const { type, fileName, name, id, source = file.code } = file
    if (!['asset', 'chunk', 'prebuilt-chunk'].includes(type)) throw new Error(`emitFile has no type "${type}"`)
    if (fileName !== undefined && (/^(?:$|[/\\]|\w:)/.test(fileName) || fileName.split(/[/\\]/).includes('..'))) {
      throw new Error(`emitFile needs a fileName inside the output folder, not "${fileName}"`)
    }
    if (type === 'chunk' && !(id && this.takesChunks)) throw new Error('emitFile needs an id for a chunk, and takes none from buildEnd on')
    // Modules load in any order, so a reference comes from what is emitted and not from a count.
    let reference = digest(JSON.stringify([type, fileName, name, id, file.importer, source === undefined ? null : digest(source)]))
    if (type !== 'chunk' && source === undefined) {
      while (this.byReference.has(reference)) reference = digest(reference)
    }
    this.byReference.set(reference, file)
    if (type !== 'chunk' && source !== undefined) this.setSource(reference, source)
    return reference
  }

  setSource(reference: string, source: Source): void {
    if (typeof source !== 'string' && !(source instanceof Uint8Array)) throw new Error("An asset's source must be a string or a Uint8Array")
    const file = this.#get(reference)
    const { name, ext } = posix.parse(file.name ?? 'asset')
    file.source = source
    file.fileName ??= posix.join(this.#assetsDir, `${name.replaceAll(/[^\w.-]/g, '_')}-${digest(source).slice(0, 8)}${ext}`)
    this.onReady(file)
  }

  fileName(reference: string): string {
    const { fileName, name, id } = this.#get(reference)
    if (!fileName) throw new Error(`The emitted file "${name ?? id}" has no name yet: an asset needs its source, and a chunk needs linking`)
    return fileName
  }

  #get(reference: string): Emitted {
    const file = this.byReference.get(reference)
    if (!file) throw new Error(`No file was emitted as "${reference}"`)
    return file
  }
}

const digest = (data: Source): string => createHash('sha256').update(data).digest('hex').slice(0, 16)
