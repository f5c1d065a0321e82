// What compiled code calls. A context is the first parameter of each record;
// internal/compiler writes the calls. They reach every layer, so the import of
// this file by modules/link.ts is the one that points upwards.

import { Hot } from './hot/api.ts'
import { type Transformer, transformerOf, type TransformList, untransformed } from './hot/transforms.ts'
import { translationHooks } from './hot/translations.ts'
import { inspect } from './inspector/inspector.ts'
import { bind, namespaceOf, required } from './modules/bindings.ts'
import { evaluate } from './modules/evaluate.ts'
import { announce, loaderHooks } from './modules/hotLoader.ts'
import { addRoot, importFrom } from './modules/loader.ts'
import { type Bindings, type Instance, instanceOf, LINKED, lookup } from './modules/registry.ts'
import { type Description, settleClasses, Version } from './react/classes/version.ts'
import { keepContext } from './react/contexts.ts'
import { familyOf } from './react/families.ts'
import { closures, noteResumed, noteRun } from './react/outdated.ts'
import { setSignature } from './react/signatures.ts'
import { noteWrite, unwatch, watch, writes } from './react/writes.ts'
import { settings, urlOf } from './settings.ts'

export class Context {
  readonly #instance: Instance
  #meta: object | undefined
  /** In an import cycle, a hoisted function may define a component before the transforms are set up. */
  transform: Transformer = untransformed

  constructor(instance: Instance) {
    this.#instance = instance
  }

  export(name: string, get: () => unknown): void {
    bind(this.#instance.bindings, name, get)
  }

  /** Exports a binding that is never assigned to. */
  give(name: string, value?: unknown): void {
    Object.defineProperty(this.#instance.bindings, name, { value, enumerable: true, configurable: true })
  }

  /** Stands for a binding that is not yet initialised. */
  reserve(name: string): void {
    this.export(name, () => {
      throw new ReferenceError(`Cannot access '${name}' before initialization`)
    })
  }

  nameDefault(declaration: object): void {
    Object.defineProperty(declaration, 'name', { value: 'default' })
  }

  namespace(index: number): Bindings {
    return namespaceOf(this.#instance, instanceOf(this.#instance.deps[index]))
  }

  import(specifier: unknown, options?: ImportCallOptions): Promise<unknown> {
    return importFrom(this.#instance, specifier, options)
  }

  get meta(): object {
    return (this.#meta ??= metaOf(this.#instance))
  }

  get module(): object | undefined {
    return this.#instance.commonJS
  }

  /** The `module` of `module.hot`. */
  get hotModule(): object {
    return { id: this.#instance.module.id, hot: (this.#instance.hot ??= new Hot(this.#instance)).webpack }
  }

  setUpTransforms(list: TransformList, components: string): void {
    this.transform = transformerOf(this.#instance, list, JSON.parse(components))
  }

  get require(): (specifier: string) => unknown {
    return (specifier) => requireFrom(this.#instance, specifier)
  }

  register<T>(value: T, name: string): T {
    ;(this.#instance.components ??= []).push([value, name])
    if (this.#instance.status !== LINKED) announce(value, name, this.#instance.module.id)
    return value
  }

  sign<T extends object>(user: T, calls: string, customHooks?: () => unknown[]): T {
    setSignature(untransformed(user), calls, customHooks)
    return user
  }

  inspect(component: unknown, name: string): void {
    inspect(component, name)
  }

  classVersion(description: Description): Version {
    return new Version(description, this.#instance.module.id)
  }

  settleClasses(): void {
    settleClasses()
  }

  keepContext(value: unknown, name: string): unknown {
    return keepContext(this.#instance.module, value, name)
  }

  writes(hash: string, reads: () => unknown[], targets: () => unknown[]): void {
    writes.set(this.#instance, { hash, reads, targets })
  }

  watch(hash: string, reads: () => unknown[], targets?: () => unknown[]): void {
    watch(this.#instance, hash, reads, targets)
  }

  unwatch(): void {
    unwatch()
  }

  wrote(imports?: () => unknown[]): void {
    noteWrite(this.#instance, imports)
  }

  runs(name: string): void {
    noteRun(this.#instance, name)
  }

  closures(hashes: string): void {
    closures.set(this.#instance, hashes)
  }

  resumes(hash: string): void {
    noteResumed(this.#instance, hash)
  }

  resetOnRefresh(): void {
    this.#instance.resetsComponents = true
  }
}

function metaOf(instance: Instance): object {
  const url = urlOf(instance.module.path)
  return {
    url,
    env: settings.env,
    resolve: (specifier: string) => (/^\.{0,2}\//.test(specifier) ? new URL(specifier, url).href : import.meta.resolve(specifier)),
    // Only for the module that exports a worker's URL; see internal/load/worker.go.
    ...(url.includes('?worker_file=') && { pin: () => addRoot(instance.module, 'pinned') }),
    ...(instance.module.id.startsWith('devserver:supplied/') && { runtime: { ...loaderHooks, familyOf } }),
    ...(url.includes('.i18n') && { translations: translationHooks(instance) }),
    get webpackHot() {
      return (instance.hot ??= new Hot(instance)).webpack
    },
    get hot() {
      return (instance.hot ??= new Hot(instance)).api
    },
  }
}

function requireFrom(importer: Instance, specifier: string): unknown {
  const { requires = {} } = importer.record.links
  const id = Object.hasOwn(requires, specifier) && requires[specifier]
  if (!id) {
    const message = `Cannot find module '${specifier}', required by ${importer.module.path}`
    throw Object.assign(new Error(message), { code: 'MODULE_NOT_FOUND' })
  }
  const instance = instanceOf(lookup(id))
  const { body, commonJS } = instance
  let done
  try {
    done = evaluate(instance)
  } catch (error) {
    // As in Node, CommonJS that throws runs afresh when it is next required.
    if (body && commonJS) {
      commonJS.exports = {}
      instance.body = body
      instance.status = LINKED
      instance.failure = undefined
    }
    throw error
  }
  if (done) throw new Error(`${importer.module.path} cannot require ${id}, which uses top-level await`)
  return required(instance)
}
