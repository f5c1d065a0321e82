// The modules that this tab has, and the state of each run of one.

import type { Hot } from '../hot/api.ts'
import type { Persisted } from '../hot/persist.ts'
import { type Chunk, type Code, ESM, type Links } from '../protocol.ts'

/** One version of a module, as the server sent it. */
export interface ModuleRecord {
  version: string
  flags: number
  /** The IDs of its static imports, in order. */
  deps: string[]
  links: Links
  code?: Code
  /** The text of a style, or null for a stylesheet that the page links. */
  css?: string | null
  /** Whether that text may share an element with others. */
  canJoin?: boolean | undefined
}

/** A module, through all of its versions. */
export class Module {
  readonly id: string
  /** The newest record, which `instance` may not have caught up with. */
  record: ModuleRecord
  instance: Instance | undefined
  /** The last instance that ran to its end, while an update is replacing it. */
  previous: Instance | undefined
  /** The replaced instance that importers go on seeing until all that follows from an edit has run. */
  visible: Instance | undefined
  /**
   * What retired bindings read, even for a while after pruning. It is held here,
   * since a link from each version to the next would keep all of them alive.
   */
  forwarded: Instance | undefined
  /** Its place in the order of a fresh load; see order.ts. */
  place = 0
  data: Record<string, unknown> | undefined
  persisted: Persisted | undefined

  constructor(id: string, record: ModuleRecord) {
    this.id = id
    this.record = record
  }

  get path(): string {
    return this.record.links.path ?? this.id
  }
}

/** An object with a read-only property for each export. Compiled code reads its imports from these. */
export type Bindings = Record<string, unknown>

export const LINKED = 0
export const EVALUATING = 1
export const EVALUATING_ASYNC = 2
export const EVALUATED = 3

/** One run of one record. */
export class Instance {
  readonly module: Module
  readonly record: ModuleRecord
  deps: Module[] = []
  readonly bindings: Bindings = Object.create(null) as Bindings
  /** For CommonJS: the bindings seen by importers that follow Node's default-import rule. */
  nodeBindings: Bindings | undefined
  namespace: Bindings | undefined
  commonJS: { exports: unknown } | undefined
  /** Runs the module's statements. It returns a promise if the module has top-level await. */
  body: (() => unknown) | undefined

  status = LINKED
  failure: { error: unknown } | undefined
  // The specification's bookkeeping; see evaluate.ts.
  index = 0
  ancestorIndex = 0
  stack: Instance[] | undefined
  cycleRoot: Instance = this
  waiting: Waiting | undefined

  hot: Hot | undefined
  /** Each value that may be a component, with its name. */
  components: [value: unknown, name: string][] | undefined
  resetsComponents = false
  /** Where React has rendered those components, or null once that is too many places to keep. */
  fibers: object[] | null | undefined

  constructor(module: Module) {
    this.module = module
    this.record = module.record
  }
}

/** The state of a module that has top-level await, or waits for one that has. */
export interface Waiting {
  order: number
  pendingDeps: number
  parents: Instance[]
  done: Promise<void> | undefined
  settle: ((failure: Instance['failure']) => void) | undefined
}

export const modules = new Map<string, Module>()

/** The modules that the tab asked for itself, in order. A lazy one lives only while something names it. */
export const roots = new Map<Module, 'entry' | 'pinned' | 'lazy'>()

export function lookup(id: string): Module {
  const module = modules.get(id)
  if (!module) throw new Error(`[devserver] The module ${id} is not loaded`)
  return module
}

/** The instance of a module that is known to be linked. */
export function instanceOf(module: Module | undefined): Instance {
  if (!module?.instance) throw new Error(`[devserver] The module ${module?.id} is no longer part of the app`)
  return module.instance
}

/** The IDs of all that must be in the tab before a record can run. */
export function needs(record: ModuleRecord): string[] {
  const { requires } = record.links
  return requires ? record.deps.concat(Object.values(requires).filter(Boolean)) : record.deps
}

/** An update that is on its way may count on a module that was just pruned, so records outlast this many prunings. */
const keptPrunings = 64
const prunings: Map<string, ModuleRecord>[] = []

export function discardLater(pruned: Module[]): void {
  if (pruned.length === 0) return
  for (const earlier of prunings) for (const { id } of pruned) earlier.delete(id)
  if (prunings.push(new Map(pruned.map(({ id, record }) => [id, record]))) <= keptPrunings) return
  for (const [id, record] of prunings.shift() ?? []) {
    const module = modules.get(id)
    if (module?.record !== record || module.instance) continue
    modules.delete(id)
    // Its last run leads to what it imported, and so to modules that are pruned later, without end.
    module.forwarded = undefined
  }
}

const noLinks: Links = {}

/** Takes a chunk's records. Only an update replaces that of a running module. */
export function define(chunk: Chunk, isUpdate: boolean): void {
  function add(id: string, record: ModuleRecord): void {
    const module = modules.get(id)
    if (!module) modules.set(id, new Module(id, record))
    else if (isUpdate || !module.instance) module.record = record
  }
  chunk(
    (id, version, flags, deps, code, links = noLinks) => add(id, { version, flags, deps, links, code }),
    (id, version, css, canJoin) => add(id, { version, flags: ESM, deps: [], links: noLinks, css, canJoin }),
  )
}
