// transformIndexHtml. internal/plugin/pages.go is the other end.

import { pageOutput } from './build.ts'
import { container } from './container.ts'
import { devServer } from './devServer.ts'
import type { Stage } from './hooks.ts'
import type { Settings } from './types.ts'

type Place = 'head' | 'body' | 'head-prepend' | 'body-prepend'

interface Tag {
  tag: string
  attrs?: Record<string, string | boolean | null | undefined>
  children?: string | Tag[]
  injectTo?: Place
}

type Output = string | Tag[] | { html?: string; tags?: Tag[] } | null | undefined

const voidTags = new Set(['link', 'meta', 'base'])

function write({ tag, attrs, children = '' }: Tag): string {
  const attributes = Object.entries(attrs ?? {}).map(([name, value]) => {
    if (value === false || value == null) return ''
    return value === true ? ` ${name}` : ` ${name}="${String(value).replaceAll('&', '&amp;').replaceAll('"', '&quot;')}"`
  })
  const start = `<${tag}${attributes.join('')}>`
  return voidTags.has(tag) ? start : `${start}${Array.isArray(children) ? children.map(write).join('') : children}</${tag}>`
}

function offsetOf(html: string, place: Place): number {
  const visible = html.replaceAll(/<!--.*?-->/gs, (comment) => ' '.repeat(comment.length))
  const find = (name: string): RegExpExecArray | null => new RegExp(`<${name}(?:\\s[^>]*)?>`, 'i').exec(visible)
  const before = (name: string): number | undefined => find(name)?.index
  const after = (name: string): number | undefined => {
    const found = find(name)
    return found ? found.index + found[0].length : undefined
  }
  const top = after('html') ?? after('!doctype') ?? 0
  if (place === 'head') return before('/head') ?? before('body') ?? top
  if (place === 'body') return before('/body') ?? before('/html') ?? html.length
  return (place === 'body-prepend' ? (after('body') ?? after('/head')) : after('head')) ?? top
}

/** Tags bring no line breaks of their own, so errors in the page keep their lines. */
function inject(html: string, tags: Tag[]): string {
  for (const place of ['head-prepend', 'head', 'body-prepend', 'body'] as const) {
    const text = tags.filter(({ injectTo }) => (injectTo ?? 'head-prepend') === place).map(write).join('')
    if (!text) continue
    const offset = offsetOf(html, place)
    html = html.slice(0, offset) + text + html.slice(offset)
  }
  return html
}

/** `context` is what the hooks get: `path` and `filename`. A build adds `bundle` and `chunk`. */
export async function transformPage({ html, stages, context }: { html: string; stages: Stage[]; context: Settings }): Promise<string> {
  const plugins = await container()
  const server = plugins.config.command === 'serve' ? await devServer() : undefined
  // For this hook `enforce` sorts the plugins, but only `order` picks the stage.
  for (const hook of plugins.hooks('transformIndexHtml').filter(({ order }) => stages.includes(order))) {
    // oxlint-disable-next-line no-await-in-loop -- each hook sees what the one before it gave
    const output = await plugins.call<Output>(hook, [html, { ...context, ...pageOutput(context['filename']), server }])
    if (typeof output === 'string') html = output || html
    else if (Array.isArray(output)) html = inject(html, output)
    else if (output) html = inject(output.html || html, output.tags ?? [])
  }
  return html
}
