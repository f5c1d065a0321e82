// What plugins hear of changed files, and their say in the update.

import { readFile } from 'node:fs/promises'
import { container } from './container.ts'
import { devServer, watcher } from './devServer.ts'
import { hooksOf } from './hooks.ts'
import { moduleGraph, type ModuleNode } from './moduleGraph.ts'

interface FileEvent {
  file: string
  event: 'add' | 'change' | 'unlink' | 'addDir' | 'unlinkDir'
}

const types: Record<string, string> = { add: 'create', change: 'update', unlink: 'delete' }

/** Steering in internal/plugin/server.go has the shape of the answer. */
export async function filesChanged(events: FileEvent[]): Promise<object> {
  const [plugins, server] = await Promise.all([container(), devServer()])
  const either = plugins.config.plugins.map((plugin) => {
    const isModern = plugin['hotUpdate'] && plugins.environment.plugins.includes(plugin)
    return { ...plugin, either: isModern ? plugin['hotUpdate'] : plugin['handleHotUpdate'], isModern }
  })
  const [dropped, added, kept] = [new Set<ModuleNode>(), new Set<ModuleNode>(), new Set<ModuleNode>()]
  /* oxlint-disable no-await-in-loop -- each hook sees what the one before it gave */
  for (const { file, event } of events) {
    const type = types[event]
    if (type) await plugins.run('watchChange', [file, { event: type }])
    watcher.emit(event, file)
    watcher.emit('all', event, file)
    if (!type) continue
    const affected = [...(moduleGraph.getModulesByFile(file) ?? [])]
    const context = { type, file, timestamp: Date.now(), modules: [...affected], server, read: () => readFile(file, 'utf8') }
    for (const hook of hooksOf(either, 'either')) {
      if (type !== 'update' && !hook.plugin['isModern']) continue
      const chosen = await plugins.call<Iterable<ModuleNode> | undefined>(hook, [context])
      if (chosen) context.modules = [...chosen].filter(Boolean)
    }
    const more = context.modules.filter((node) => !affected.includes(node))
    for (const node of more) added.add(node)
    // Modules that run again in place of the edited ones must not import old code.
    for (const node of affected) (more.length > 0 || context.modules.includes(node) ? kept : dropped).add(node)
  }
  /* oxlint-enable no-await-in-loop */
  return { muted: [...dropped].filter((node) => !kept.has(node)).map(({ key }) => key), rerun: [...added].map(({ key }) => key) }
}
