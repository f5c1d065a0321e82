// Each @ts-expect-error is itself an error if its line compiles.
/* oxlint-disable import/no-unassigned-import */

import { persist } from 'devserver/hot'
import './app.css'
import styles from './app.module.scss'
import css from './app.css?inline'
import logo from './logo.svg'
import notes from './notes.md?raw'
import link from './notes.md?url'
import Sum from './sum.ts?worker'
import Shared from './sum.ts?sharedworker'
import init from './add.wasm?init'
// @ts-expect-error: there is no such query
import unknown from './notes.md?rare'
// @ts-expect-error: a plain sheet has no names
import { title } from './app.css'

/** Compiles only if the value has exactly this type, and so not `any`. */
declare function exactly<Wanted>(): <Got>(value: Got, ...proof: (<T>() => T extends Got ? 1 : 2) extends <T>() => T extends Wanted ? 1 : 2 ? [] : [never]) => void

exactly<string[]>()([styles['title'], css, logo, notes, link, import.meta.env.MODE, import.meta.env.BASE_URL])
exactly<boolean[]>()([import.meta.env.DEV, import.meta.env.PROD, import.meta.env.SSR])
exactly<Worker>()(new Sum({ name: 'sum' }))
exactly<SharedWorker>()(new Shared())
exactly<Promise<WebAssembly.Instance>>()(init({}))
// @ts-expect-error: `any` does not pass
exactly<string>()(JSON.parse(unknown + title))
// @ts-expect-error: names are read-only
styles['title'] = 'other'

declare global {
  interface ImportMetaEnv {
    readonly VITE_API: string
  }
}
exactly<string>()(import.meta.env.VITE_API)
addEventListener('vite:preloadError', (event) => exactly<Error>()(event.payload))

exactly<Record<string, () => Promise<unknown>>>()(import.meta.glob(['./*.ts', '!./app.ts']))
exactly<Record<string, { title: string }>>()(import.meta.glob<{ title: string }>('./*.ts', { eager: true }))
exactly<Record<string, string>>()(import.meta.glob('./*.md', { as: 'raw', eager: true }))
// @ts-expect-error: a misspelt option
import.meta.glob('./*.ts', { eagre: true })

class Panel {
  open = false
}

// @ts-expect-error: there is none in a build
import.meta.hot.accept()
if (import.meta.hot) {
  const { hot } = import.meta
  hot.accept((next) => next?.['render']())
  hot.accept(['./a', './b'], ([a]) => a?.['render']())
  hot.dispose((data) => (data.count = 1))
  hot.on('vite:beforeUpdate', ({ updates }) => exactly<string>()(updates[0].acceptedPath))
  hot.send('my:event', { count: 1 })
  exactly<WebSocket>()(hot.persist(() => new WebSocket('/'), [link], { key: 'socket', cleanup: (old) => old.close() }))
  exactly<typeof Panel>()(hot.makeHot(Panel, 'panel'))
  // @ts-expect-error: it takes a factory
  hot.persist(new Map())
  // @ts-expect-error: cleanup gets the value
  hot.persist(() => 1, [], { cleanup: (old: string) => old })
  // @ts-expect-error: an ID is a string
  hot.makeHot(Panel, 1)
}
import.meta.webpackHot?.accept('./a', (updated) => exactly<string[]>()(updated))

exactly<Date>()(persist(import.meta)(() => new Date()))
exactly<Date>()(persist(import.meta.hot)(() => new Date(), [], 'date'))
exactly<Date>()(persist(() => import.meta.hot)(() => new Date()))
// @ts-expect-error: the factory goes to the second call
persist(() => new Date())
