// "devserver/hot", which also stands in for @dkamyshov/hot-persist.

import type { HotApi } from '../hot/api.ts'

type Persist = HotApi['persist']
type Hot = { persist: Persist } | null | undefined

const justMake: Persist = (factory) => factory()

/** Takes `module`, or a getter such as `() => import.meta.hot`. Where there is no hot object, nothing is kept. */
export function persist(owner: { hot?: Hot } | (() => Hot) | undefined): Persist {
  if (!import.meta.webpackHot) return justMake
  return (typeof owner === 'function' ? owner() : owner?.hot)?.persist ?? justMake
}
