// Linking: every module gets its bindings before any of them runs, which is
// what lets a function be called across an import cycle.

import { Context } from '../context.ts'
import { ASYNC, type Code, ESM, FORMAT } from '../protocol.ts'
import { bindReexports, bindStars, fillNamespaces, importedBy, mirrorExports } from './bindings.ts'
import { announce } from './hotLoader.ts'
import { type Bindings, Instance, instanceOf, lookup, type Module, needs } from './registry.ts'
import { reportRunning } from './report.ts'
import { applyStyle } from './styles.ts'

interface Linked {
  instances: Instance[]
  /** Set when a module has top-level await. Nothing may run until it settles. */
  ready: Promise<unknown> | undefined
}

/** Gives a new instance to each of `modules`, and to all they need that has none. */
export function link(modules: Iterable<Module>): Linked {
  const instances: Instance[] = []
  function renew(module: Module): void {
    if (!module.instance) reportRunning(module)
    instances.push((module.instance = new Instance(module)))
  }
  for (const module of modules) renew(module)
  for (const instance of instances) {
    instance.deps = instance.record.deps.map(lookup)
    for (const module of instance.record.links.requires ? needs(instance.record).map(lookup) : instance.deps) {
      if (!module.instance) renew(module)
    }
  }

  const pending: Promise<unknown>[] = []
  const starred: Instance[] = []
  for (const instance of instances) {
    declare(instance, pending)
    if (instance.record.links.stars) starred.push(instance)
  }
  starred.forEach(bindStars)
  fillNamespaces()
  return { instances, ready: pending.length > 0 ? Promise.all(pending) : undefined }
}

function declare(instance: Instance, pending: Promise<unknown>[]): void {
  const { code, css, flags } = instance.record
  if (!code) {
    instance.body = applyStyle.bind(undefined, instance.module, css ?? null)
    return
  }
  const context = new Context(instance)
  const imports: Bindings[] = []
  for (const dep of instance.deps) imports.push(importedBy(instance, instanceOf(dep)))
  if ((flags & FORMAT) === ESM) {
    const steps = code(context, ...imports) as (() => void) | Iterator<unknown> | AsyncIterator<unknown> | undefined
    if (!steps) {
      instance.body = announceComponents.bind(instance)
    } else if (typeof steps === 'function') {
      instance.body = steps
    } else {
      const declared = steps.next()
      if (flags & ASYNC) pending.push(declared as Promise<unknown>)
      instance.body = steps.next.bind(steps)
    }
    return bindReexports(instance)
  }
  instance.body = commonJSBody(instance, code, context, imports)
}

/** All that is left to do for a module that only declares functions. */
function announceComponents(this: Instance): void {
  for (const [value, name] of this.components ?? []) announce(value, name, this.module.id)
}

function commonJSBody(instance: Instance, code: Code, context: Context, imports: Bindings[]): () => unknown {
  const module = (instance.commonJS = { exports: {} })
  return () => {
    const result = code.call(module.exports, context, ...imports)
    return instance.record.flags & ASYNC ? (result as Promise<void>).then(() => mirrorExports(instance)) : mirrorExports(instance)
  }
}
