// Any value as a short line of text. It calls no getter of the app's, and ends on cycles.

const mostItems = 6
const mostCharacters = 60

export function preview(value: unknown, depth = 2): string {
  if (typeof value === 'string') return JSON.stringify(value.length > mostCharacters ? `${value.slice(0, mostCharacters)}…` : value)
  if (typeof value === 'function') return `ƒ ${value.name}`
  if (typeof value !== 'object' || value === null) return String(value)
  if (value instanceof Date || value instanceof RegExp || value instanceof Error) return String(value)
  if (value instanceof Node) return `<${value.nodeName.toLowerCase()}>`
  if (value instanceof Map) return `Map(${value.size})`
  if (value instanceof Set) return `Set(${value.size})`
  if (Object.hasOwn(value, '$$typeof') && 'props' in value && 'type' in value) {
    return `<${typeof value.type === 'function' ? value.type.name : typeof value.type === 'string' ? value.type : '…'} />`
  }
  const isList = Array.isArray(value)
  const keys = Object.keys(isList ? value.slice(0, mostItems + 1) : value)
  const items = keys.slice(0, depth > 0 ? mostItems : 0).map((key) => {
    const property = Object.getOwnPropertyDescriptor(value, key)
    return (isList ? '' : `${key}: `) + (property?.get ? '(getter)' : preview(property?.value, depth - 1))
  })
  if (items.length < keys.length) items.push('…')
  return isList ? `[${items.join(', ')}]` : `{${items.join(', ')}}`
}
