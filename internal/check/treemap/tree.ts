// The build as a tree: files, then packages and folders, then modules.

/** What treemap.go writes into the page. */
export interface Data {
  project: string
  files: { path: string; bytes: number; gzip: number; modules: [index: number, bytes: number][] }[]
  modules: Module[]
}

export interface Module {
  id: string
  package?: string
  /** The index of the module that brought it in, or -1. */
  importer: number
}

export interface Item {
  name: string
  bytes: number
  /** The largest first. */
  children: Item[]
  parent?: Item
  /** Only of a file, and of the whole. */
  gzip?: number
  module?: Module
  package?: string | undefined
}

export function treeOf(data: Data): Item {
  const root: Item = { name: data.project, bytes: 0, children: [] }
  for (const file of data.files) {
    const item = add(root, { name: file.path, bytes: file.bytes, gzip: file.gzip, children: [] })
    root.bytes += file.bytes
    root.gzip = (root.gzip ?? 0) + file.gzip
    const groups = new Map<string, Item>()
    for (const [index, bytes] of file.modules) {
      const module = data.modules[index]!
      const names = placeOf(module)
      let parent = item
      for (const [depth, name] of names.slice(0, -1).entries()) {
        const key = names.slice(0, depth + 1).join('\n')
        parent = groups.get(key) ?? add(parent, { name, bytes: 0, children: [], package: module.package })
        groups.set(key, parent)
        parent.bytes += bytes
      }
      add(parent, { name: names.at(-1)!, bytes, children: [], module, package: module.package })
    }
    item.children.forEach(joinLoneChildren)
  }
  sort(root)
  return root
}

function add(parent: Item, item: Item): Item {
  item.parent = parent
  parent.children.push(item)
  return item
}

function placeOf({ id, package: name }: Module): string[] {
  const folder = `node_modules/${name}/`
  const at = id.lastIndexOf(folder)
  return name && at >= 0 ? [name, ...id.slice(at + folder.length).split('/')] : id.split('/')
}

/** A folder that holds only one thing would spend a box on nothing. */
function joinLoneChildren(item: Item): void {
  while (item.children.length === 1) {
    const child = item.children[0]!
    Object.assign(item, child, { name: `${item.name}/${child.name}`, parent: item.parent })
  }
  for (const child of item.children) {
    child.parent = item
    joinLoneChildren(child)
  }
}

function sort(item: Item): void {
  item.children.sort((a, b) => b.bytes - a.bytes)
  item.children.forEach(sort)
}

export function leavesOf(item: Item): Item[] {
  return item.children.length > 0 ? item.children.flatMap(leavesOf) : [item]
}

/** The items from the root down to this one. */
export function trailOf(item: Item): Item[] {
  return item.parent ? [...trailOf(item.parent), item] : [item]
}

/** The modules from an input down to this one. */
export function chainOf(module: Module, data: Data): string[] {
  const chain = []
  for (let link: Module | undefined = module; link; link = data.modules[link.importer]) chain.unshift(link.id)
  return chain
}
