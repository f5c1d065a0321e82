// Globs and filters. They all become regular expressions here, so the server matches as the helper does.

import { isAbsolute, posix, resolve, sep } from 'node:path'

type Patterns = string | RegExp | readonly (string | RegExp)[] | null | undefined

export type StringFilter = Patterns | { include?: Patterns; exclude?: Patterns }

export interface Matcher {
  include: RegExp[]
  exclude: RegExp[]
}

export const slashed = (path: string): string => path.replaceAll(sep, '/')

const literal = (text: string): string => text.replaceAll(/[$()*+.?[\\\]^{|}]/g, '\\$&')

const wildcards: Record<string, string> = { '**/': '(?:.*/)?', '/**': '(?:/.*)?', '**': '.*', '*': '[^/]*', '?': '[^/]' }
const groupEnds: Record<string, string> = { '{': ')', '(': ')', '@(': ')', '?(': ')?', '+(': ')+', '*(': ')*', '!(': ')(?:[./]|$))[^/]*' }

function globSource(glob: string): string {
  const open: string[] = []
  const source = glob.replaceAll(/\\.|\[[^\]]+\]|[@?+*!]\(|\*\*\/|\/\*\*$|\*\*|./gs, (token) => {
    if (token.length > 1 && token[0] === '\\') return literal(token.slice(1))
    if (token.length > 1 && token[0] === '[') return token.replace('[!', '[^')
    if (token in groupEnds) {
      open.push(token)
      return token === '!(' ? '(?!(?:' : '(?:'
    }
    const inBraces = open.at(-1) === '{'
    if (open.length > 0 && token === (inBraces ? ',' : '|')) return '|'
    if (open.length > 0 && token === (inBraces ? '}' : ')')) return groupEnds[open.pop() ?? ''] ?? ''
    return wildcards[token] ?? literal(token)
  })
  return open.length > 0 ? literal(glob) : source
}

/** A glob is relative to `dir`, unless that is false. */
export function fromGlob(glob: string, dir: string | false): RegExp {
  const standsAlone = dir === false || glob.startsWith('**') || isAbsolute(glob)
  const whole = standsAlone ? slashed(glob) : posix.join(literal(slashed(resolve(dir))), slashed(glob))
  return new RegExp(`^${globSource(whole)}$`)
}

export const fromText = (text: string): RegExp => new RegExp(literal(text))

export function matcherOf(filter: StringFilter, fromString: (text: string) => RegExp): Matcher {
  const isPair = filter && typeof filter === 'object' && !Array.isArray(filter) && !(filter instanceof RegExp)
  const { include, exclude } = (isPair ? filter : { include: filter }) as { include?: Patterns; exclude?: Patterns }
  const compile = (patterns: Patterns): RegExp[] =>
    [patterns ?? []].flat().map((pattern) => (typeof pattern === 'string' ? fromString(pattern) : pattern))
  return { include: compile(include), exclude: compile(exclude) }
}

export function matches({ include, exclude }: Matcher, text: string): boolean {
  const isFound = (pattern: RegExp): boolean => text.search(pattern) >= 0 // `test` would depend on lastIndex
  return !exclude.some(isFound) && (include.length === 0 || include.some(isFound))
}

export function createFilter(include?: Patterns, exclude?: Patterns, options?: { resolve?: string | false | null }): (id: unknown) => boolean {
  const matcher = matcherOf({ include, exclude }, (glob) => fromGlob(glob, options?.resolve ?? ''))
  return (id) => typeof id === 'string' && !id.includes('\0') && matches(matcher, slashed(id))
}
