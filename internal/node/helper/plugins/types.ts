// The parts of Vite's plugin interface that the host reads.

export type Settings = Record<string, unknown>

export interface Plugin extends Settings {
  name: string
  enforce?: 'pre' | 'post'
  apply?: string | ((config: Settings, env: ConfigEnv) => boolean)
  applyToEnvironment?: (environment: Environment) => unknown
}

export interface ConfigEnv {
  command: string
  mode: string
  isSsrBuild: boolean
  isPreview: boolean
}

export interface Logger {
  info(message: string): void
  warn(message: string): void
  warnOnce(message: string): void
  error(message: string): void
}

export interface ResolvedConfig extends Settings {
  root: string
  command: string
  logger: Logger
  plugins: Plugin[]
}

/** The "client" environment, which is the only one. */
export interface Environment extends Settings {
  name: string
  config: ResolvedConfig
  logger: Logger
  plugins: Plugin[]
}
