// React finds a bad element only after the component that made it has returned,
// where no guard can catch the error. This finds it first.

interface Element {
  $$typeof?: symbol
  type?: unknown
  props?: { children?: unknown }
  then?: unknown
  /** Of a portal. */
  children?: unknown
  /** Where it was made. Since React 19. */
  _debugStack?: Error | null
}

const kindOf = (value: unknown): string | undefined => (value as Element | null | undefined)?.$$typeof?.description
const [ELEMENT, OLD_ELEMENT] = [Symbol.for('react.transitional.element'), Symbol.for('react.element')]

function isElement(value: unknown): boolean {
  const tag = (value as Element | null | undefined)?.$$typeof
  return tag === ELEMENT || tag === OLD_ELEMENT
}

/** These may turn an object among their children into text. */
const takesAnyChild = new Set(['textarea', 'option', 'noscript', 'title', 'style', 'script'])

const transparent = new Set<unknown>(['fragment', 'strict_mode', 'suspense', 'profiler'].map((name) => Symbol.for(`react.${name}`)))

/** A component may drop the children that it is given, and so may an Activity. */
function rendersChildren(type: unknown): boolean {
  if (typeof type === 'string') return !takesAnyChild.has(type)
  if (typeof type === 'function') return false
  return transparent.has(type) || kindOf(type) === 'react.provider' || kindOf(type) === 'react.context'
}

function isValidType(type: unknown): boolean {
  return typeof type === 'string' || typeof type === 'function' || typeof type === 'symbol' || (kindOf(type) !== undefined && !isElement(type))
}

function invalidType({ type, _debugStack: origin }: Element): Error {
  const got = isElement(type) ? 'an element' : type && typeof type === 'object' ? 'an object' : String(type)
  const error = new Error(`Element type is invalid: it is ${got}, not a component or a tag name. Check its import and its export.`)
  if (origin?.stack) error.stack = `${String(error)}\n${origin.stack.slice(origin.stack.indexOf('\n') + 1)}`
  return error
}

/** Throws if React is sure to reject what a component has returned. Iterators are left unread. */
export function checkRendered<T>(node: T): T {
  if (typeof node !== 'object' || node === null) return node
  const element = node as Element
  if (Array.isArray(node)) {
    for (let i = 0; i < node.length; i++) checkRendered(node[i])
  } else if (isElement(node)) {
    if (!isValidType(element.type)) throw invalidType(element)
    if (rendersChildren(element.type)) checkRendered(element.props?.children)
  } else if (kindOf(node) === 'react.portal') {
    checkRendered(element.children)
  } else if (!element.$$typeof && !element.then && !(Symbol.iterator in node) && !(Symbol.asyncIterator in node) && !('@@iterator' in node)) {
    throw new Error(`Objects are not valid as a React child: found one with the keys {${Object.keys(node).join(', ')}}`)
  }
  return node
}
