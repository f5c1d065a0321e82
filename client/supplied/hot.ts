// "devserver/hot", which also stands in for @dkamyshov/hot-persist.

import type { HotApi } from '../hot/api.ts'

type Persist = HotApi['persist']
type Hot = { persist: Persist } | null | undefined
type Owner = { hot?: Hot; webpackHot?: Hot } | Hot

const justMake: Persist = (factory) => factory()

function hotOf(owner: Owner | (() => Hot)): Hot {
  if (typeof owner === 'function') return owner()
  return !owner || 'persist' in owner ? owner : (owner.hot ?? owner.webpackHot)
}

/** Takes a hot object, what has one (`module`, `import.meta`) or a getter of one. Where there is none, nothing is kept. */
export function persist(owner: Owner | (() => Hot)): Persist {
  if (!import.meta.webpackHot) return justMake
  return (factory, deps, options) => (hotOf(owner)?.persist ?? justMake)(factory, deps, options)
}
