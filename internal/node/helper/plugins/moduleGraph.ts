// `server.moduleGraph`: a copy of the server's graph, since plugins read it without waiting.

import { command } from './commands.ts'

/** Module in internal/plugin/feed.go has the same shape. */
export interface ModuleFacts {
  key: string
  id: string
  url: string
  file: string
  type: string
  isSelfAccepting: boolean
  files: string[] | null
  deps: string[] | null
}

export interface ModuleNode extends Omit<ModuleFacts, 'deps'> {
  importers: Set<ModuleNode>
  importedModules: Set<ModuleNode>
  clientImportedModules: Set<ModuleNode>
}

const byKey = new Map<string, ModuleNode>()
const idToModuleMap = new Map<string, ModuleNode>()
const urlToModuleMap = new Map<string, ModuleNode>()
const fileToModulesMap = new Map<string, Set<ModuleNode>>()

function nodeOf(key: string): ModuleNode {
  const importedModules = new Set<ModuleNode>()
  const node = byKey.get(key) ?? {
    key, id: key, url: key, file: '', type: 'js', isSelfAccepting: false, files: null,
    importers: new Set(), importedModules, clientImportedModules: importedModules,
  }
  byKey.set(key, node)
  return node
}

export function noteModules(modules: ModuleFacts[]): void {
  for (const { deps, ...facts } of modules) {
    const node = nodeOf(facts.key)
    for (const file of [node.file, ...(node.files ?? [])]) fileToModulesMap.get(file)?.delete(node)
    for (const dep of node.importedModules) dep.importers.delete(node)
    node.importedModules.clear()
    Object.assign(node, facts)
    idToModuleMap.set(node.id, node)
    urlToModuleMap.set(node.url, node).set(node.key, node)
    for (const file of [node.file, ...(node.files ?? [])]) fileToModulesMap.set(file, (fileToModulesMap.get(file) ?? new Set()).add(node))
    for (const dep of (deps ?? []).map(nodeOf)) {
      node.importedModules.add(dep)
      dep.importers.add(node)
    }
  }
}

const invalidate = (nodes: Iterable<ModuleNode>): void => command('invalidate', [...nodes].map(({ key }) => key))

export const moduleGraph = {
  idToModuleMap,
  urlToModuleMap,
  fileToModulesMap,
  getModuleById: (id: string) => idToModuleMap.get(id),
  getModuleByUrl: async (url: string) => urlToModuleMap.get(url) ?? idToModuleMap.get(url) ?? idToModuleMap.get(`\0${url}`),
  getModulesByFile: (file: string) => fileToModulesMap.get(file),
  invalidateModule: (node: ModuleNode) => invalidate([node]),
  invalidateAll: () => invalidate(byKey.values()),
  onFileChange: (file: string) => invalidate(fileToModulesMap.get(file) ?? []),
}
