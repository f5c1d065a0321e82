// What the style compilers share: the job, finding imports, and keeping url() right in imported files.

import { existsSync } from 'node:fs'
import { dirname, relative, resolve, sep } from 'node:path'

export interface Imported {
  file: string
  text: string
}

/** One stylesheet on its way through the compilers. Each step replaces `css` and `map`. */
export interface StyleJob {
  file: string
  /** Differs for each style tag of a page, and is otherwise the file. */
  id: string
  css: string
  map: string | undefined
  /** Whether a preprocessor must make a source map, and whether the last step must. */
  wantsMap: boolean
  wantsFinalMap: boolean
  /** The files and folder patterns that went into it, besides those that `find` gave. */
  files: Set<string>
  patterns: { dir: string; glob: string }[]
  /** The files that `find` gave. */
  found: Set<string>
  /** Asks the server, which knows the aliases and watches what it looks at. */
  find(specifier: string, dirs: string[], language: 'css' | 'sass' | 'less'): Promise<Imported | null>
  /** Gives the CSS of a file that plain CSS imports, whatever its language. */
  preprocess(imported: Imported): Promise<string>
}

const urls = /(?<![\w-])(url\(\s*|data-uri\(\s*)(?:"([^"\n]*)"|'([^'\n]*)'|([^\s"'()]+))(?=\s*\))/gi

/** Sass and Less leave these imports in their output. */
const plainImports = /(?<=@import\s+(?:\(css\)\s*)?["'])[^"'\n]+\.css(?=["'])/g

/**
 * Makes the relative URLs in the text of one file mean the same in another. Aliases, packages and variables stay.
 * With `onlyBroken`, so does a URL unless it names a file from the first and none from the second.
 */
export function rebaseURLs(text: string, from: string, to: string, onlyBroken = false): string {
  if (dirname(from) === dirname(to)) return text
  const imported = text.replace(plainImports, (url) => {
    const target = resolve(dirname(from), url)
    return existsSync(target) ? `./${relative(dirname(to), target).replaceAll(sep, '/')}` : url
  })
  return imported.replace(urls, (whole, open: string, double?: string, single?: string, bare?: string) => {
    const url = double ?? single ?? bare ?? ''
    if (/^(?:$|[/#$@~?]|[a-z][\w+.-]*:|[\w-]+\.\$)/i.test(url)) return whole
    const [, path = '', suffix = ''] = /^([^?#]*)(.*)$/s.exec(url) ?? []
    const target = resolve(dirname(from), path)
    if (onlyBroken && (!existsSync(target) || existsSync(resolve(dirname(to), path)))) return whole
    if (!path.startsWith('.') && !/[#@]\{/.test(url) && !existsSync(target) && !existsSync(dirname(target))) return whole
    const quote = single === undefined ? '"' : "'"
    return `${open}${quote}./${relative(dirname(to), target).replaceAll(sep, '/')}${path.endsWith('/') ? '/' : ''}${suffix}${quote}`
  })
}
