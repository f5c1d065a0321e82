// A config as JSON, keeping the order of keys and what JSON has no form for.
// internal/config/value.go reads it.

export interface Tree {
  kind: string
  value?: unknown
  flags?: string
  keys?: string[]
  items?: Tree[]
}

export function describe(value: unknown, above: unknown[] = []): Tree {
  if (value === null) return { kind: 'null' }
  if (typeof value === 'function' || typeof value === 'bigint') return { kind: typeof value, value: String(value) }
  if (typeof value !== 'object') return { kind: typeof value, value }
  if (value instanceof RegExp) return { kind: 'regexp', value: value.source, flags: value.flags }
  if (value instanceof URL || Buffer.isBuffer(value)) return { kind: 'string', value: value.toString() }

  const inner = (item: unknown): Tree => describe(item, [...above, value])
  const isPlain = [Object.prototype, null].includes(Object.getPrototypeOf(value) as object | null)
  if (above.includes(value) || !(isPlain || Array.isArray(value))) return { kind: 'instance' }
  if (Array.isArray(value)) return { kind: 'array', items: Array.from(value, inner) }
  return { kind: 'object', keys: Object.keys(value), items: Object.values(value).map(inner) }
}
