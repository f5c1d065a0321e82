// What the server answers with. A test holds these shapes to the Go structs of the same names.

export interface Snapshot {
  revision: number
  entries: Entry[]
}

export interface Entry {
  number: number
  revision: number
  at: number
  took: number
  files?: Link[]
  fileCount: number
  steps?: Step[]
}

export type Kind = 'updated' | 'refused' | 'reloaded' | 'held' | 'skipped' | 'restarted' | 'started'

export interface Step {
  kind: Kind
  reason: string
  paths?: Link[][]
  pathCount: number
  reran: number
  errors?: Fault[]
  tabs: number
}

export interface Link {
  id: string
  name: string
  note?: string
}

export interface Fault {
  file: string
  line: number
  message: string
}

export interface Slowest {
  modules?: Timed[]
  count: number
  plugins?: Cost[]
  problem: string
}

interface Timed {
  id: string
  name: string
  took: number
  plugin: string
  pluginTook: number
}

interface Cost {
  name: string
  took: number
  calls: number
}

interface Matches {
  modules?: Link[]
  count: number
  total: number
}

export interface Detail {
  name: string
  role: string
  took: number
  route?: Link[]
  importers?: Link[]
  imports?: Link[]
}

interface Answers {
  updates: Snapshot
  slowest: Slowest
  search: Matches
  module: Detail | null
}

export async function ask<Name extends keyof Answers>(name: Name, query: Record<string, string>, signal: AbortSignal): Promise<Answers[Name]> {
  const response = await fetch(`dashboard/${name}.json?${new URLSearchParams(query)}`, { signal })
  if (!response.ok) throw new Error(`The server answered ${response.status} ${response.statusText}`)
  return (await response.json()) as Answers[Name]
}
