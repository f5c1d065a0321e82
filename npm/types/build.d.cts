// The config's `build`.

import type { Ignored, OneOrMany } from './config.cjs'
import type { PluginOption } from './plugin.cjs'

export interface BuildOptions extends Ignored<'chunkSizeWarningLimit' | 'commonjsOptions'> {
  /** The default is `dist`. */
  outDir?: string
  /** By default the folder is emptied if it is inside the root. */
  emptyOutDir?: boolean | null
  assetsDir?: string
  /** A smaller asset becomes a data URL. The default is 4096 bytes. */
  assetsInlineLimit?: number | ((file: string, content: string) => boolean | undefined)
  /** Names such as `es2020` and `safari16`. The default is `baseline-widely-available`. */
  target?: OneOrMany<string> | false
  cssTarget?: OneOrMany<string> | false
  /** esbuild minifies, whichever tool is named. */
  minify?: boolean | 'esbuild' | 'oxc' | 'terser'
  cssMinify?: boolean | 'esbuild' | 'lightningcss'
  sourcemap?: boolean | 'inline' | 'hidden'
  /** `true` for `.vite/manifest.json`, or a path. */
  manifest?: boolean | string
  /** `false` puts all imported styles in one file. */
  cssCodeSplit?: boolean
  modulePreload?: boolean | Ignored<'polyfill'>
  copyPublicDir?: boolean
  reportCompressedSize?: boolean
  /** An object builds again on each change, as `--watch` does. */
  watch?: object | boolean | null
  rollupOptions?: LinkerOptions
  /** The same as `rollupOptions`. */
  rolldownOptions?: LinkerOptions
}

interface LinkerOptions extends Ignored<'onwarn'> {
  /** Pages, scripts and stylesheets. The default is `index.html`. */
  input?: OneOrMany<string> | Record<string, string>
  /** Imports that are left to the browser. */
  external?: OneOrMany<string | RegExp> | ((specifier: string, importer: string | undefined, isResolved: boolean) => boolean | null | undefined)
  output?: OneOrMany<OutputOptions>
  plugins?: PluginOption
  /** `inject` gives a global name an import: a module, or a module and one of its exports. */
  transform?: { inject?: Record<string, string | readonly [string, string]> }
}

/** The names are patterns with `[name]`, `[hash]`, `[ext]` and `[extname]`, all in one folder. */
interface OutputOptions {
  entryFileNames?: string
  chunkFileNames?: string
  assetFileNames?: string
  plugins?: PluginOption
}
