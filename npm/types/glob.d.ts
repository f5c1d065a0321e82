// import.meta.glob

interface GlobOptions {
  /** Modules in place of functions that import them. */
  eager?: boolean
  /** One export in place of the module. */
  import?: string
  /** Added to each import. */
  query?: string | Record<string, string | number | boolean>
  /** @deprecated Use `query`. */
  as?: string
  /** The folder that relative patterns and the keys start from. */
  base?: string
  /** Wildcards also match `node_modules` and names that start with a dot. */
  exhaustive?: boolean
  caseSensitive?: boolean
}

type Patterns = string | readonly string[]
type Text = { as: 'raw' | 'url' } | { query: '?raw' | '?url' | '?inline'; import: 'default' }

/** All arguments must be literals. The keys of the result are paths. */
export interface Glob {
  <Module = string>(patterns: Patterns, options: GlobOptions & Text & { eager: true }): Record<string, Module>
  <Module = string>(patterns: Patterns, options: GlobOptions & Text): Record<string, () => Promise<Module>>
  <Module = unknown>(patterns: Patterns, options: GlobOptions & { eager: true }): Record<string, Module>
  <Module = unknown>(patterns: Patterns, options?: GlobOptions): Record<string, () => Promise<Module>>
}
