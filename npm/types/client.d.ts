// "devserver/client": what an app's own modules can use.
//
// TypeScript lets nothing declare "*.png" or import.meta.hot twice. So "#globals" in
// package.json is "vite/client" where Vite is installed, and globals.d.ts where it is not.

// oxlint-disable-next-line import/no-unassigned-import -- it declares globals
import '#globals'
import type { HotAdditions, WebpackHot } from './hot.cjs'

// In a declaration file, this does nothing when there is no such module.
declare module 'vite/types/hot.js' {
  interface ViteHotContext extends HotAdditions {}
}

declare global {
  interface ImportMeta {
    /** The same as `module.hot`. It is undefined in a build. */
    readonly webpackHot?: WebpackHot
  }
}
