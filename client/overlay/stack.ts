// Reading the stack of an error, as Chrome, Firefox and Safari write it.

import type { StackFrame } from '../protocol.ts'
import { route } from '../settings.ts'

export interface Call extends StackFrame {
  url: string
}

const located = /^\s*(?:at (?:async |new )?(?:(.*?) \()?|(.*?)@)(\S+?):(\d+):(\d+)\)?$/
const named = /^\s*(?:at|in) (\S+)/

/** The calls of a stack, innermost first. One that is in none of the server's chunks has no chunk. */
export function parseStack(stack: string): Call[] {
  const chunks = route('chunks/')
  return stack.split('\n').flatMap((text) => {
    const [, chromeName, otherName, url = '', line = 0, column = 0] = located.exec(text) ?? named.exec(text) ?? []
    const name = chromeName ?? otherName ?? ''
    const chunk = url.startsWith(chunks) ? url.slice(chunks.length, -'.js'.length) : ''
    return url || name ? { name, url, chunk, line: Number(line), column: Number(column) } : []
  })
}

/** Where an error was made. Its message may quote another stack, which is left out. */
export function callsOf(error: unknown): Call[] {
  try {
    const { stack, message } = Object(error) as Partial<Error>
    if (typeof stack !== 'string') return []
    const start = message && /^\s*at /m.test(stack) ? stack.indexOf(message) : -1
    return parseStack(start < 0 ? stack : stack.slice(start + String(message).length)).filter(({ url }) => url.includes('://'))
  } catch {
    return [] // anything can be thrown, even a revoked proxy
  }
}

export function messageOf(error: unknown): string {
  try {
    const text = String(error)
    return text === '[object Object]' ? JSON.stringify(error) : text
  } catch {
    return 'A value that cannot be shown was thrown'
  }
}
