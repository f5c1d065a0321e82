// What the server and a tab say to each other. internal/hmr/protocol.go has the
// same shapes and explains each field; a test holds the two together.

export interface Page {
  id: string
  version: string
  sheets: Record<string, string>
  blocked: boolean
  server: string
  token: string
}

export interface Load {
  id: string
  have: string[]
}

export interface Loaded {
  id: string
  chunks: string[]
  blocked: boolean
}

export interface OpenInEditor {
  token: string
  file: string
  line: number
  column: number
}

export interface Thrown {
  token: string
  message: string
  file: string
  note: string
  stack: StackFrame[]
  components: StackFrame[]
}

export interface StackFrame {
  name: string
  chunk: string
  line: number
  column: number
}

export type ServerMessage = Update | Reload | Diagnostics | Custom
export type TabMessage = Hello | Report | Invalidate | Reloading | Custom

export interface Update {
  type: 'update'
  number: number
  chunk: string
  code: string
  stale: string[] | null
  boundaries: Boundary[] | null
  refusals: Refusal[] | null
  files: string[] | null
  took: number
}

export interface Boundary {
  id: string
  accepted: string
}

export interface Reload {
  type: 'reload'
  reason: string
  file: string
}

export interface Diagnostics {
  type: 'diagnostics'
  list: Diagnostic[] | null
}

export interface Diagnostic {
  file: string
  line: number
  column: number
  message: string
  notes?: string[]
  frame?: FrameLine[]
}

export interface FrameLine {
  number: number
  text: string
  start: number
  length: number
}

export interface Custom {
  type: 'custom'
  event: string
  data: unknown
}

export interface Hello {
  type: 'hello'
  id: string
  version: string
  blocked: boolean
}

export interface Report {
  type: 'report'
  running: string[]
  pruned: string[]
  pinned: string[]
  accepts: Record<string, Accepts>
}

export interface Accepts {
  self: boolean
  deps: string[]
  exports: string[] | null
  declines?: string[]
}

export interface Invalidate {
  type: 'invalidate'
  refusals: Refusal[]
  earlier: Refusal[]
  fresh: string[]
}

export interface Reloading {
  type: 'reloading'
  reason: string
  file: string
}

export interface Refusal {
  id: string
  exports: string[] | null
  message: string
}

// A chunk is a function that hands over its records; internal/bundler/chunk.go writes it.

export type Chunk = (
  script: (id: string, version: string, flags: number, deps: string[], code: Code, links?: Links) => void,
  style: (id: string, version: string, css: string | null, canJoin?: boolean) => void,
) => void

export type Code = (this: unknown, context: object, ...imports: object[]) => unknown

export interface Links {
  path?: string
  requires?: Record<string, string>
  imports?: Record<string, string>
  accepts?: Record<string, string>
  reexports?: [name: string, dep: number, from: string][]
  stars?: number[]
}

export const FORMAT = 3
export const ESM = 0
export const COMMON_JS = 1
export const VALUE = 2
export const NAMESPACE = 3
export const ASYNC = 4
export const NODE_INTEROP = 8
export const USES_META = 16
export const SELF = -1
export const WHOLE_MODULE = '*'
