// Vite's rules for laying one config over another.

import type { Settings } from './types.ts'

function isPlain(value: unknown): value is Settings {
  return Object.prototype.toString.call(value) === '[object Object]'
}

export function mergeConfig(base: Settings, overrides: Settings): Settings {
  if (typeof base === 'function' || typeof overrides === 'function') {
    throw new TypeError('mergeConfig takes objects; call a config that is a function first')
  }
  return merge(base, overrides, '') as Settings
}

/** Lists for which `true` means "all". */
const allOrList = new Set(['.server.allowedHosts', '.ssr.external', '.ssr.noExternal'])

function merge(under: unknown, over: unknown, path: string): unknown {
  if (under == null || over == null) return over ?? under
  if (path === '.resolve.alias') return mergeAlias(under, over)
  if (allOrList.has(path) && (under === true || over === true)) return true
  if (path === '.assetsInclude' || Array.isArray(under) || Array.isArray(over)) return [under, over].flat()
  if (!isPlain(under) || !isPlain(over)) return over
  const merged = { ...under }
  for (const [key, value] of Object.entries(over)) {
    if (value != null) merged[key] = merge(under[key], value, `${path}.${key}`)
  }
  return merged
}

/** The first alias that matches wins, so the overriding ones go first. */
export function mergeAlias(under: unknown, over: unknown): unknown {
  if (!under || !over) return over ?? under
  if (isPlain(under) && isPlain(over)) return { ...under, ...over }
  return [over, under].flatMap((aliases) =>
    isPlain(aliases) ? Object.entries(aliases).map(([find, replacement]) => ({ find, replacement })) : aliases,
  )
}
