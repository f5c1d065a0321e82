// The config, but for its `server`, `build` and `plugins`.

import type { BuildOptions } from './build.cjs'
import type { PluginOption } from './plugin.cjs'
import type { PreviewOptions, ServerOptions } from './server.cjs'

export type OneOrMany<T> = T | readonly T[]
export type Awaitable<T> = T | Promise<T>
/** Globs and regular expressions. */
export type Patterns = OneOrMany<string | RegExp>
/** Keys that are accepted and have no effect. */
export type Ignored<Key extends string> = { [K in Key]?: unknown }
export type LogLevel = 'info' | 'warn' | 'error' | 'silent'

export interface ConfigEnv {
  command: 'serve' | 'build'
  mode: string
  isPreview?: boolean
  isSsrBuild?: boolean
}

export interface UserConfig extends Ignored<'test' | 'optimizeDeps' | 'worker' | 'ssr' | 'json'> {
  /** Where `index.html` is. */
  root?: string
  /** The path that the app is served under. In a build, also a URL or `./`. */
  base?: string
  /** Chooses the env files, and is `import.meta.env.MODE`. */
  mode?: string
  /** Replaces global names. A string is code; any other value stands for itself. */
  define?: Record<string, unknown>
  /** Files that are served as they are. The default is `public`. */
  publicDir?: string | false
  cacheDir?: string
  /** More files to import as URLs. */
  assetsInclude?: Patterns
  envDir?: string | false
  /** Only variables that start with this reach the browser. The default is `VITE_`. */
  envPrefix?: string | string[]
  logLevel?: LogLevel
  clearScreen?: boolean
  /** `spa` answers an unknown route with `index.html`, `mpa` serves only pages that exist, `custom` none. */
  appType?: 'spa' | 'mpa' | 'custom'
  plugins?: PluginOption[]
  server?: ServerOptions
  preview?: PreviewOptions
  build?: BuildOptions
  resolve?: ResolveOptions
  css?: CSSOptions
  esbuild?: EsbuildOptions | false
  oxc?: OxcOptions | false
  /** The options that Vite does not have. */
  devserver?: DevserverOptions
}

export interface DevserverOptions {
  /** `false` hides the badge that tells of updates and reloads. */
  status?: boolean
  /** Gives the scripts and styles of a built page an `integrity` attribute. */
  integrity?: boolean
  /** The limits that `devserver check` holds a build to. */
  budgets?: OneOrMany<Budget>
  i18n?: I18nOptions
  /** Modules that wrap each React component in dev. The last is outermost. */
  componentTransforms?: OneOrMany<ComponentTransform>
  /** Functions that make a component of an object. The default is `React.createClass` and `createReactClass`. */
  factoryMethods?: OneOrMany<string>
}

/** A number of bytes, or text such as `150 kB`. The units are B, kB, MB, KiB and MiB. */
type Size = number | string

/** Either globs from the output folder or a page with all that it loads up front, and at least one limit. */
export type Budget = ({ files: OneOrMany<string>; initial?: never } | { initial: string; files?: never }) &
  ({ raw: Size; gzip?: Size } | { gzip: Size; raw?: Size })

export interface I18nOptions {
  /** Where each language is served and emitted. The default is `/locales/{{lng}}/{{ns}}.json`. */
  localeFilesPattern?: string
  /** A folder to leave out of namespaces. */
  basePath?: string
  /** Ends each namespace with a hash of its file. It is on in a build. */
  addContentHash?: boolean
}

export interface ComponentTransform {
  /** A package, or a path from the root. */
  transform: string
  /** Modules to hand to it. */
  imports?: OneOrMany<string>
  /** Names to read at the top of each file, such as `module`. */
  locals?: OneOrMany<string>
}

export type Aliases = Record<string, string> | readonly { find: string | RegExp; replacement: string }[]

export interface ResolveOptions extends Ignored<'externalConditions' | 'external' | 'noExternal' | 'builtins'> {
  /** The first match wins. */
  alias?: Aliases
  conditions?: readonly string[]
  mainFields?: readonly string[]
  extensions?: readonly string[]
  /** Packages that always come from the root. */
  dedupe?: readonly string[]
  preserveSymlinks?: boolean
  /** `true` tries the tsconfig's `paths` before packages, and `false` never. By default they are tried after. */
  tsconfigPaths?: boolean
}

export interface CSSOptions extends Ignored<'preprocessorMaxWorkers'> {
  modules?: CSSModulesOptions | false
  preprocessorOptions?: { [Language in 'scss' | 'sass' | 'less' | 'styl' | 'stylus']?: PreprocessorOptions }
  /** A PostCSS config, or where to look for one. */
  postcss?: string | { plugins?: readonly unknown[]; [option: string]: unknown }
  devSourcemap?: boolean
  transformer?: 'postcss'
}

interface CSSModulesOptions {
  localsConvention?: 'camelCase' | 'camelCaseOnly' | 'dashes' | 'dashesOnly' | ((name: string, scoped: string, file: string) => string)
  /** A function, or a pattern such as `[name]_[local]_[hash:base64:5]`. */
  generateScopedName?: string | ((name: string, file: string, css: string) => string)
  scopeBehaviour?: 'local' | 'global'
  globalModulePaths?: readonly RegExp[]
  exportGlobals?: boolean
  hashPrefix?: string
  getJSON?: (file: string, names: Record<string, string>, output: string) => unknown
}

interface PreprocessorOptions {
  additionalData?: string | ((source: string, file: string) => Awaitable<string | { content: string; map?: unknown }>)
  /** The rest go to the compiler. */
  [option: string]: unknown
}

interface TransformOptions extends Ignored<'target' | 'sourcemap'> {
  /** Code to put at the top of each file with JSX. */
  jsxInject?: string
  include?: Patterns
  exclude?: Patterns
}

type IgnoredByEsbuild = 'jsxDev' | 'jsxSideEffects' | 'charset' | 'keepNames' | 'legalComments' | 'logLevel' | 'logOverride' | 'supported' | 'treeShaking' | 'minifyIdentifiers' | 'minifySyntax' | 'minifyWhitespace'

interface EsbuildOptions extends TransformOptions, Ignored<IgnoredByEsbuild> {
  jsx?: 'automatic' | 'transform' | 'preserve'
  jsxImportSource?: string
  jsxFactory?: string
  jsxFragment?: string
  loader?: 'js' | 'jsx' | 'ts' | 'tsx'
  tsconfigRaw?: string | { compilerOptions?: { experimentalDecorators?: boolean; useDefineForClassFields?: boolean; verbatimModuleSyntax?: boolean } }
}

interface OxcOptions extends TransformOptions {
  jsx?: 'preserve' | OxcJSXOptions
  decorator?: { legacy?: boolean }
  typescript?: { onlyRemoveTypeImports?: boolean }
}

interface OxcJSXOptions extends Ignored<'development' | 'pure' | 'refresh' | 'throwIfNamespace'> {
  runtime?: 'automatic' | 'classic'
  importSource?: string
  pragma?: string
  pragmaFrag?: string
}
