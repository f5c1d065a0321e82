// The globals and file types of a project without Vite. client.d.ts says when this is read.

/** Add your own variables by merging with this interface. */
interface ImportMetaEnv {
  // oxlint-disable-next-line typescript/no-explicit-any -- `define` can add a value of any type
  [name: string]: any
  MODE: string
  BASE_URL: string
  DEV: boolean
  PROD: boolean
  SSR: boolean
}

interface ImportMeta {
  url: string
  /** Undefined in a build. */
  readonly hot?: import('./hot.cjs').HotContext
  readonly env: ImportMetaEnv
  glob: import('./glob.js').Glob
}

interface WindowEventMap {
  /** A chunk of a build failed to load. Cancel the event to keep the error from being thrown. */
  'vite:preloadError': Event & { payload: Error }
}

// Of two patterns that match, the first wins, so CSS modules come before plain sheets.
declare module '*.module.css' { const names: Readonly<Record<string, string>>; export default names }
declare module '*.module.scss' { const names: Readonly<Record<string, string>>; export default names }
declare module '*.module.sass' { const names: Readonly<Record<string, string>>; export default names }
declare module '*.module.less' { const names: Readonly<Record<string, string>>; export default names }
declare module '*.module.styl' { const names: Readonly<Record<string, string>>; export default names }
declare module '*.module.stylus' { const names: Readonly<Record<string, string>>; export default names }
declare module '*.module.pcss' { const names: Readonly<Record<string, string>>; export default names }
declare module '*.module.postcss' { const names: Readonly<Record<string, string>>; export default names }
declare module '*.module.sss' { const names: Readonly<Record<string, string>>; export default names }

declare module '*.css' {}
declare module '*.scss' {}
declare module '*.sass' {}
declare module '*.less' {}
declare module '*.styl' {}
declare module '*.stylus' {}
declare module '*.pcss' {}
declare module '*.postcss' {}
declare module '*.sss' {}

// Assets
declare module '*.apng' { const url: string; export default url }
declare module '*.avif' { const url: string; export default url }
declare module '*.bmp' { const url: string; export default url }
declare module '*.cur' { const url: string; export default url }
declare module '*.gif' { const url: string; export default url }
declare module '*.ico' { const url: string; export default url }
declare module '*.jfif' { const url: string; export default url }
declare module '*.jpeg' { const url: string; export default url }
declare module '*.jpg' { const url: string; export default url }
declare module '*.jxl' { const url: string; export default url }
declare module '*.pjp' { const url: string; export default url }
declare module '*.pjpeg' { const url: string; export default url }
declare module '*.png' { const url: string; export default url }
declare module '*.svg' { const url: string; export default url }
declare module '*.webp' { const url: string; export default url }
declare module '*.aac' { const url: string; export default url }
declare module '*.flac' { const url: string; export default url }
declare module '*.m4a' { const url: string; export default url }
declare module '*.mov' { const url: string; export default url }
declare module '*.mp3' { const url: string; export default url }
declare module '*.mp4' { const url: string; export default url }
declare module '*.ogg' { const url: string; export default url }
declare module '*.opus' { const url: string; export default url }
declare module '*.vtt' { const url: string; export default url }
declare module '*.wav' { const url: string; export default url }
declare module '*.webm' { const url: string; export default url }
declare module '*.eot' { const url: string; export default url }
declare module '*.otf' { const url: string; export default url }
declare module '*.ttf' { const url: string; export default url }
declare module '*.woff' { const url: string; export default url }
declare module '*.woff2' { const url: string; export default url }
declare module '*.pdf' { const url: string; export default url }
declare module '*.txt' { const url: string; export default url }
declare module '*.webmanifest' { const url: string; export default url }

// Queries
declare module '*?raw' { const text: string; export default text }
declare module '*?inline' { const text: string; export default text }
declare module '*?url' { const url: string; export default url }
declare module '*?no-inline' { const url: string; export default url }
declare module '*?url&inline' { const url: string; export default url }
declare module '*?url&no-inline' { const url: string; export default url }
declare module '*?worker&url' { const url: string; export default url }
declare module '*?sharedworker&url' { const url: string; export default url }
declare module '*?worker' { const Start: new (options?: { name?: string }) => Worker; export default Start }
declare module '*?worker&inline' { const Start: new (options?: { name?: string }) => Worker; export default Start }
declare module '*?sharedworker' { const Start: new (options?: { name?: string }) => SharedWorker; export default Start }
declare module '*?sharedworker&inline' { const Start: new (options?: { name?: string }) => SharedWorker; export default Start }
declare module '*.wasm?init' { const init: (imports?: WebAssembly.Imports) => Promise<WebAssembly.Instance>; export default init }
